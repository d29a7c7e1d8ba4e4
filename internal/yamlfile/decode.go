// Package yamlfile is the one reader of users' YAML. It decodes into structs strictly, so that every error names the field, the line and the value.
//
// Scalars are read from their spelling, so that 06 and 23:59 stay text where text is wanted. Keys that a file leaves out
// keep the value they had, which lets one file refine another. Number fields may have the tags min and max.
package yamlfile

import (
	"encoding"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Checker is a type that has rules beyond those of its parts. Its error is placed at the value's line.
type Checker interface{ Check() error }

// A Node is a part of a file. As the type of a field, it keeps that part to be decoded later. The zero Node is empty.
type Node struct {
	file, dir, field string
	syntax           *yaml.Node
}

// Decode sets the fields of target that the node has.
func Decode[T any](node Node, target *T) error {
	return node.decode(reflect.ValueOf(target).Elem(), "")
}

func (n Node) errorf(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if n.field != "" {
		message = n.field + ": " + message
	}
	return &table.Error{File: n.file, Line: n.syntax.Line, Message: message}
}

func (n Node) child(name string, syntax *yaml.Node) Node {
	return Node{n.file, n.dir, strings.TrimPrefix(n.field+name, "."), syntax}
}

func (n Node) decode(target reflect.Value, tag reflect.StructTag) (err error) {
	if isNull(n.syntax) {
		return nil
	}
	if n.syntax.Style&yaml.TaggedStyle != 0 {
		return n.errorf("tags are not read; put %s in quotes, or write the value out", words.Quote(n.syntax.Tag+" "+spell(n.syntax)))
	}
	switch pointer := target.Addr().Interface().(type) {
	case *Node:
		*pointer = n
		return nil
	case placed:
		return pointer.decodeAt(n, tag)
	case *calendar.Date:
		err = n.withText(func(text string) (err error) {
			*pointer, err = table.ParseDate(text)
			return err
		})
	case encoding.TextUnmarshaler:
		err = n.withText(func(text string) error { return pointer.UnmarshalText([]byte(text)) })
	default:
		err = n.decodeKind(target, tag)
	}
	if checker, isChecker := reflect.TypeAssert[Checker](target.Addr()); err == nil && isChecker {
		if err := checker.Check(); err != nil {
			return n.errorf("%v", err)
		}
	}
	return err
}

func (n Node) decodeKind(target reflect.Value, tag reflect.StructTag) error {
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return n.decode(target.Elem(), tag)
	case reflect.Struct:
		return n.decodeStruct(target)
	case reflect.Map:
		return n.decodeMap(target)
	case reflect.Slice:
		return n.decodeSlice(target, tag)
	default:
		return n.withText(func(text string) error { return setScalar(target, text, tag) })
	}
}

func (n Node) withText(use func(string) error) error {
	if n.syntax.Kind != yaml.ScalarNode {
		return n.errorf("%s is a list or a section; give a single value", words.Quote(spell(n.syntax)))
	}
	text := n.syntax.Value
	if n.syntax.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 {
		text = strings.TrimSpace(text)
	}
	if err := use(text); err != nil {
		return n.errorf("%v", err)
	}
	return nil
}

func setScalar(target reflect.Value, text string, tag reflect.StructTag) error {
	switch target.Kind() {
	case reflect.String:
		target.SetString(text)
		return nil
	case reflect.Bool:
		target.SetBool(slices.Contains([]string{"true", "yes", "on"}, strings.ToLower(text)))
		if !target.Bool() && !slices.Contains([]string{"false", "no", "off"}, strings.ToLower(text)) {
			return fmt.Errorf("%s is not a switch; write true or false", words.Quote(text))
		}
		return nil
	default:
		return setNumber(target, text, tag)
	}
}

func setNumber(target reflect.Value, text string, tag reflect.StructTag) error {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(number) < 1<<53) {
		return fmt.Errorf("%s is not a number; write one such as 7 or 1234.5, with a decimal point and no thousands separator", words.Quote(text))
	}
	if least, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil && number < least {
		return fmt.Errorf("%s is too small; give at least %v", text, least)
	}
	if most, err := strconv.ParseFloat(tag.Get("max"), 64); err == nil && number > most {
		return fmt.Errorf("%s is too large; give at most %v", text, most)
	}
	if !target.CanFloat() && strings.HasSuffix(text, ".000") {
		return fmt.Errorf("%s may have a decimal mark or a thousands separator; write it without either", text)
	}
	if !target.CanFloat() && number != math.Trunc(number) {
		return fmt.Errorf("%s is not a whole number; round it", text)
	}
	target.Set(reflect.ValueOf(number).Convert(target.Type()))
	return nil
}

func (n Node) eachPair(visit func(key, value Node) error) error {
	if n.syntax.Kind != yaml.MappingNode {
		return n.errorf(`%s is not a section; give lines of "key: value"`, words.Quote(spell(n.syntax)))
	}
	for key, value := range Pairs(n.syntax) {
		if err := visit(n.child("", key), n.child("."+key.Value, value)); err != nil {
			return err
		}
	}
	return nil
}

func (n Node) decodeStruct(target reflect.Value) error {
	fields := map[string]reflect.StructField{}
	for _, field := range reflect.VisibleFields(target.Type()) {
		if name := field.Tag.Get("yaml"); name != "" {
			fields[name] = field
		}
	}
	return n.eachPair(func(key, value Node) error {
		name := key.syntax.Value
		field, known := fields[name]
		if !known {
			return key.errorf("%s is not a setting; %s", words.Quote(name), words.Choose(name, slices.Sorted(maps.Keys(fields))))
		}
		return value.decode(target.FieldByIndex(field.Index), field.Tag)
	})
}

func (n Node) decodeMap(target reflect.Value) error {
	if target.IsNil() {
		target.Set(reflect.MakeMap(target.Type()))
	}
	return n.eachPair(func(key, value Node) error {
		k, v := reflect.New(target.Type().Key()).Elem(), reflect.New(target.Type().Elem()).Elem()
		if err := key.decode(k, ""); err != nil {
			return err
		}
		err := value.decode(v, "")
		target.SetMapIndex(k, v)
		return err
	})
}

func (n Node) decodeSlice(target reflect.Value, tag reflect.StructTag) error {
	list := items(n.syntax)
	target.Set(reflect.MakeSlice(target.Type(), len(list), len(list)))
	for i, item := range list {
		if isNull(item) {
			return n.errorf("item %d is empty; fill it in or remove it", i+1)
		}
		if err := n.child(fmt.Sprintf("[%d]", i+1), item).decode(target.Index(i), tag); err != nil {
			return err
		}
	}
	return nil
}
