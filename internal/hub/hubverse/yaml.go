package hubverse

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A hub's YAML files have passed libyaml, under R. This parser is a port of that one, so it takes the same files.

const largestYAML = 1 << 20

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// parseYAML returns the root of a file, with its aliases resolved. Its error is a [*table.Error].
func parseYAML(file File, most limits.Input) (*yaml.Node, error) {
	text, err := table.Text(file.Content)
	if err == nil && len(text) > largestYAML {
		err = errors.New("it is larger than 1 MiB; shorten it")
	}
	if err != nil {
		return nil, &table.Error{File: file.Path, Message: err.Error()}
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		fault := &table.Error{File: file.Path, Message: err.Error()}
		if parts := yamlError.FindStringSubmatch(err.Error()); parts != nil {
			fault.Line, _ = strconv.Atoi(parts[1])
			fault.Message = "this is not YAML (" + parts[2] + "); indent with spaces, and put quotes around a text that holds a colon"
		}
		return nil, fault
	}
	if len(document.Content) == 0 {
		return &yaml.Node{Kind: yaml.MappingNode}, nil
	}
	r := resolver{file: file.Path, most: most.OrDefault()}
	return document.Content[0], r.resolve(document.Content[0], 0, false)
}

type resolver struct {
	file    string
	most    limits.Input
	aliased int
}

func (r *resolver) resolve(node *yaml.Node, depth int, inAlias bool) error {
	fail := func(line int, err error) error { return &table.Error{File: r.file, Line: line, Message: err.Error()} }
	if inAlias {
		r.aliased++
	}
	switch {
	case depth > r.most.YAMLDepth:
		return fail(node.Line, limits.Exceeded("the file nests", r.most.YAMLDepth, "levels", "flatten it", "yaml_depth"))
	case r.aliased > r.most.YAMLAliases:
		return fail(node.Line, limits.Exceeded("its aliases stand for", r.most.YAMLAliases, "values", "use fewer", "yaml_aliases"))
	}
	keys := map[string]bool{}
	for i, child := range node.Content {
		if child.Kind == yaml.AliasNode {
			node.Content[i] = child.Alias
		}
		if node.Kind == yaml.MappingNode && i%2 == 0 {
			if keys[child.Value] {
				return fail(child.Line, fmt.Errorf("the key %s appears twice; keep one", words.Quote(child.Value)))
			}
			keys[child.Value] = true
		}
		if err := r.resolve(node.Content[i], depth+1, inAlias || child.Kind == yaml.AliasNode || child.Anchor != ""); err != nil {
			return err
		}
	}
	return nil
}

// entries yields the keys and values of a mapping. Anything else, nil included, has none.
func entries(node *yaml.Node) func(yield func(string, *yaml.Node) bool) {
	return func(yield func(string, *yaml.Node) bool) {
		for i := 0; node != nil && node.Kind == yaml.MappingNode && i+1 < len(node.Content); i += 2 {
			if !yield(node.Content[i].Value, node.Content[i+1]) {
				return
			}
		}
	}
}

// child returns the value of a key, or nil.
func child(node *yaml.Node, key string) *yaml.Node {
	for name, value := range entries(node) {
		if name == key {
			return value
		}
	}
	return nil
}

// textOf returns the text of a key's value, or "".
func textOf(node *yaml.Node, key string) string {
	if value := child(node, key); value != nil {
		return value.Value
	}
	return ""
}

// jsonValue returns what a JSON schema is held against. As in R, which reads YAML 1.1, a bare yes or no is a boolean.
func jsonValue(node *yaml.Node) any {
	switch node.Kind {
	case yaml.MappingNode:
		object := map[string]any{}
		for key, value := range entries(node) {
			object[key] = jsonValue(value)
		}
		return object
	case yaml.SequenceNode:
		list := []any{}
		for _, item := range node.Content {
			list = append(list, jsonValue(item))
		}
		return list
	default:
	}
	word, bare := strings.ToLower(node.Value), node.Style == 0
	var number float64
	switch tag := node.ShortTag(); {
	case tag == "!!null":
		return nil
	case bare && slices.Contains([]string{"true", "yes", "on", "y"}, word):
		return true
	case bare && slices.Contains([]string{"false", "no", "off", "n"}, word):
		return false
	case (tag == "!!int" || tag == "!!float") && node.Decode(&number) == nil && !math.IsNaN(number) && !math.IsInf(number, 0):
		return number
	}
	return node.Value
}
