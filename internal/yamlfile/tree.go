package yamlfile

import (
	"iter"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Pairs yields the keys and values of a mapping. Anything else, nil included, has none.
func Pairs(node *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; node != nil && node.Kind == yaml.MappingNode && i+1 < len(node.Content); i += 2 {
			if !yield(node.Content[i], node.Content[i+1]) {
				return
			}
		}
	}
}

// Child returns the value of a key, or nil.
func Child(node *yaml.Node, name string) *yaml.Node {
	for key, value := range Pairs(node) {
		if key.Value == name {
			return value
		}
	}
	return nil
}

// TextOf returns the text of a key's value, or "".
func TextOf(node *yaml.Node, name string) string {
	if value := Child(node, name); value != nil {
		return value.Value
	}
	return ""
}

// items takes a single value as a list of one.
func items(node *yaml.Node) []*yaml.Node {
	if node.Kind == yaml.SequenceNode {
		return node.Content
	}
	return []*yaml.Node{node}
}

func isNull(node *yaml.Node) bool { return node == nil || node.ShortTag() == "!!null" }

// spell writes a node on one line, for messages.
func spell(node *yaml.Node) string {
	var parts []string
	switch node.Kind {
	case yaml.SequenceNode:
		for _, item := range node.Content {
			parts = append(parts, spell(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case yaml.MappingNode:
		for key, value := range Pairs(node) {
			parts = append(parts, key.Value+": "+spell(value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	default:
		return node.Value
	}
}
