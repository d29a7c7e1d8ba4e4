package yamlfile

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A reader's work grows with the number of values, and with the length of the keys above each.
const mostNodes, longestKey = 30_000, 256

// A resolver replaces aliases by the nodes that they name. It copies nothing, but counts what a reader of the result will meet.
type resolver struct {
	parser
	anchored map[*yaml.Node]extent
	aliased  extent
	nodes    int
}

// An extent counts the values in a node, their bytes, and its lists and sections from the outermost to the deepest.
type extent struct{ values, bytes, levels int }

func (r *resolver) resolve(node *yaml.Node, depth int) (extent, error) {
	whole := extent{values: 1, bytes: len(node.Value)}
	if depth > r.most.YAMLDepth {
		return whole, r.tooDeep(node.Line)
	}
	if r.nodes += len(node.Content); r.nodes > mostNodes {
		return whole, r.errorf(0, "it has more than %s keys and values, which no settings or metadata need; shorten it", words.Integer(mostNodes))
	}
	if err := r.checkKeys(node); err != nil {
		return whole, err
	}
	for i, child := range node.Content {
		visit := r.resolve
		if child.Kind == yaml.AliasNode {
			visit, node.Content[i] = r.follow, child.Alias
		}
		part, err := visit(child, depth+1)
		if err != nil {
			return whole, err
		}
		if node.Kind != yaml.MappingNode || i%2 == 1 {
			whole.values += part.values
		}
		whole.bytes, whole.levels = whole.bytes+part.bytes, max(whole.levels, part.levels+1)
	}
	if node.Anchor != "" {
		r.anchored[node] = whole
	}
	return whole, r.merge(node)
}

func (r *resolver) checkKeys(node *yaml.Node) error {
	seen := map[string]bool{}
	for key := range Pairs(node) {
		switch {
		case key.Kind != yaml.ScalarNode:
			return r.errorf(key.Line, "a key is an alias, a list or a section; write a name, in quotes if need be")
		case len(key.Value) > longestKey:
			return r.errorf(key.Line, "the key %s is longer than %d characters; put quotes around text that has a colon", words.Quote(key.Value), longestKey)
		case seen[key.Value]:
			return r.errorf(key.Line, "the key %s appears twice; keep one", words.Quote(key.Value))
		}
		seen[key.Value] = true
	}
	return nil
}

func (r *resolver) follow(alias *yaml.Node, depth int) (extent, error) {
	target, known := r.anchored[alias.Alias]
	r.aliased.values, r.aliased.bytes = r.aliased.values+target.values, r.aliased.bytes+target.bytes
	switch {
	case !known:
		return target, r.unknownAnchor(alias.Line, alias.Value)
	case r.aliased.values > r.most.YAMLAliases:
		return target, r.exceeded(alias.Line, "its aliases stand for", r.most.YAMLAliases, "values", "use fewer", "yaml_aliases")
	case r.aliased.bytes > largestFile:
		return target, r.errorf(alias.Line, "its aliases stand for more than 1 MiB of text; use fewer")
	case depth+target.levels > r.most.YAMLDepth:
		return target, r.tooDeep(alias.Line)
	}
	return target, nil
}

// merge replaces "<<: *other" in a section by the pairs of that other whose keys it lacks.
func (r *resolver) merge(section *yaml.Node) error {
	var mergeKey *yaml.Node
	var others []*yaml.Node
	taken := map[string]bool{}
	for key, value := range Pairs(section) {
		if taken[key.Value] = true; key.ShortTag() == "!!merge" {
			mergeKey, others = key, items(value)
		}
	}
	if mergeKey == nil {
		return nil
	}
	at := slices.Index(section.Content, mergeKey)
	section.Content = slices.Delete(section.Content, at, at+2)
	for _, other := range others {
		if other.Kind != yaml.MappingNode {
			return r.errorf(mergeKey.Line, "<< takes sections only; give the alias of one")
		}
		for key, value := range Pairs(other) {
			if !taken[key.Value] {
				taken[key.Value], section.Content = true, append(section.Content, key, value)
			}
		}
	}
	return nil
}
