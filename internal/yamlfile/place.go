package yamlfile

import (
	"errors"
	"reflect"
)

// A placed type remembers where in its file it stood.
type placed interface {
	decodeAt(n Node, tag reflect.StructTag) error
}

// A Path names another file.
type Path struct {
	Name string
	// Dir is the folder of the file that gave the name, if [Node.In] has told it.
	Dir string `json:"-"`
}

func (p *Path) decodeAt(n Node, _ reflect.StructTag) error {
	return n.withText(func(text string) error {
		*p = Path{text, n.dir}
		return nil
	})
}

// In returns the node with the folder that its [Path]s start from.
func (n Node) In(dir string) Node {
	n.dir = dir
	return n
}

// At is a value with its place, for faults that show only once the value is held against other data.
type At[T any] struct {
	Value T
	node  Node
}

func (a *At[T]) decodeAt(n Node, tag reflect.StructTag) error {
	a.node = n
	return n.decode(reflect.ValueOf(&a.Value).Elem(), tag)
}

// Given reports whether the file had the value.
func (a At[T]) Given() bool { return a.node.syntax != nil }

// Fault places a message at the value's line.
func (a At[T]) Fault(message string) error {
	if !a.Given() {
		return errors.New(message)
	}
	return a.node.errorf("%s", message)
}
