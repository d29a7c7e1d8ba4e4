package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// The parser's work grows with the square of a section's keys, and with the length of the keys above each value.
const (
	largestFile = 1 << 20
	mostTokens  = 30_000
	longestKey  = 256
)

// bounds are the limits on one file.
type bounds struct {
	limits.Input
	// fixed is set if the operator's limits do not apply to the file, so that a refusal must not point to them.
	fixed bool
}

func (b bounds) exceeded(subject string, limit int, unit, remedy, key string) error {
	if b.fixed {
		return limits.ExceededFixed(subject, limit, unit, remedy)
	}
	return limits.Exceeded(subject, limit, unit, remedy, key)
}

func (b bounds) tooDeep() error {
	return b.exceeded("it is nested", b.YAMLDepth, "levels deep", "flatten it", "yaml_depth")
}

// Parse reads a file's syntax within the default limits, and puts the values that its aliases stand for in their place.
func Parse(file string, content []byte) (Node, error) {
	return parse(file, content, bounds{limits.Input{}.OrDefault(), true})
}

// ParseWithin is [Parse] within the operator's limits.
func ParseWithin(file string, content []byte, most limits.Input) (Node, error) {
	return parse(file, content, bounds{most.OrDefault(), false})
}

func parse(file string, content []byte, most bounds) (Node, error) {
	text, err := table.Text(content)
	if err == nil && len(text) > largestFile {
		err = errors.New("it is larger than 1 MiB, which no settings need; shorten it")
	}
	if err != nil {
		return Node{}, &table.Error{File: file, Message: err.Error()}
	}
	text = strings.Clone(strings.ReplaceAll(text, "\r\n", "\n"))
	tokens := lexer.Tokenize(text)
	if deep := firstTooDeep(tokens, most.YAMLDepth); deep != nil {
		return Node{}, &table.Error{File: file, Line: deep.Position.Line, Message: most.tooDeep().Error()}
	}
	if len(tokens) > mostTokens {
		return Node{}, &table.Error{File: file, Message: fmt.Sprintf(
			"it has more than %s keys, values and signs, which no settings need; shorten it", words.Integer(mostTokens))}
	}
	for _, t := range tokens {
		if len(t.Value) > longestKey && t.NextType() == token.MappingValueType {
			return Node{}, &table.Error{File: file, Line: t.Position.Line, Message: fmt.Sprintf(
				"the key %s is longer than %d characters; put quotes around text that has a colon", words.Quote(t.Value), longestKey)}
		}
	}
	parsed, err := parser.Parse(tokens, 0)
	if err != nil {
		return Node{}, syntaxError(file, text, err)
	}
	node := Node{file: file}
	for _, document := range parsed.Docs {
		if _, isDirective := document.Body.(*ast.DirectiveNode); isDirective || document.Body == nil {
			continue
		}
		if node.syntax != nil {
			return Node{}, Node{file: file, syntax: document.Body}.errorf("a second document begins; remove the --- above it")
		}
		node.syntax = document.Body
	}
	r := resolver{file: file, most: most, anchors: map[string]resolved{}}
	root, err := r.resolve(node.syntax, 0)
	node.syntax = root.syntax
	return node, err
}

// firstTooDeep spares the parser, whose time and memory grow with the square of the depth. It may count too few levels, never too many.
func firstTooDeep(tokens token.Tokens, most int) *token.Token {
	brackets := 0
	var indents []int // of the open lists and sections
	for _, t := range tokens {
		column := t.Position.Column
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.MappingValueType, token.SequenceEntryType, token.MappingKeyType:
			if t.Type == token.MappingValueType && t.Prev != nil {
				column = t.Prev.Position.Column
			}
			for brackets == 0 && len(indents) > 0 && indents[len(indents)-1] >= column {
				indents = indents[:len(indents)-1]
			}
			if brackets == 0 {
				indents = append(indents, column)
			}
		default:
		}
		if brackets+len(indents) > most {
			return t
		}
	}
	return nil
}

func syntaxError(file, text string, err error) error {
	placed, isPlaced := errors.AsType[yaml.Error](err)
	if !isPlaced || placed.GetToken() == nil {
		return &table.Error{File: file, Message: "this is not YAML: " + err.Error()}
	}
	lines := strings.Split(text, "\n")
	line := min(max(placed.GetToken().Position.Line, 1), len(lines))
	return &table.Error{File: file, Line: line, Message: fmt.Sprintf(
		"%s is not YAML (%s); indent with spaces, and put quotes around text that has a colon or starts with *",
		words.Quote(strings.TrimSpace(lines[line-1])), placed.GetMessage())}
}
