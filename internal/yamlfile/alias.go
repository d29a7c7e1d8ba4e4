package yamlfile

import (
	"fmt"
	"slices"

	"github.com/goccy/go-yaml/ast"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A resolver replaces aliases by the nodes that they name. It copies nothing, but counts what a reader of the result will meet.
type resolver struct {
	file    string
	most    bounds
	anchors map[string]resolved
	aliased int
}

type resolved struct {
	syntax ast.Node
	// values counts those in the node, and levels its lists and sections from the outermost to the deepest.
	values, levels int
}

func (r *resolver) fault(at ast.Node, err error) error {
	return Node{file: r.file, syntax: at}.errorf("%v", err)
}

func (r *resolver) resolve(syntax ast.Node, depth int) (whole resolved, err error) {
	whole = resolved{syntax: syntax, values: 1}
	inner := func(child *ast.Node) {
		if err == nil {
			var part resolved
			part, err = r.resolve(*child, depth+1)
			*child, whole.values, whole.levels = part.syntax, whole.values+part.values, max(whole.levels, part.levels+1)
		}
	}
	if depth > r.most.YAMLDepth && syntax != nil {
		return whole, r.fault(syntax, r.most.tooDeep())
	}
	switch node := syntax.(type) {
	case *ast.AnchorNode:
		whole, err = r.resolve(node.Value, depth)
		r.anchors[node.Name.GetToken().Value] = whole
	case *ast.AliasNode:
		return r.follow(node, depth)
	case *ast.TagNode:
		inner(&node.Value)
	case *ast.SequenceNode:
		for i := range node.Values {
			inner(&node.Values[i])
		}
	case *ast.MappingNode:
		for _, pair := range node.Values {
			switch pair.Key.(type) {
			case *ast.AnchorNode, *ast.AliasNode, *ast.TagNode, *ast.MappingKeyNode:
				return whole, r.fault(pair.Key, fmt.Errorf("%s is not a plain key; write a name, in quotes if need be", words.Quote(pair.Key.GetToken().Value)))
			}
			inner(&pair.Value)
		}
		if err == nil {
			err = r.merge(node)
		}
	}
	return whole, err
}

func (r *resolver) follow(alias *ast.AliasNode, depth int) (resolved, error) {
	name := alias.Value.GetToken().Value
	target, known := r.anchors[name]
	switch r.aliased += target.values; {
	case !known:
		return target, r.fault(alias, fmt.Errorf("%s names no anchor above it; put quotes around text that starts with *", words.Quote("*"+name)))
	case r.aliased > r.most.YAMLAliases:
		return target, r.fault(alias, r.most.exceeded("its aliases stand for", r.most.YAMLAliases, "values", "use fewer", "yaml_aliases"))
	case depth+target.levels > r.most.YAMLDepth:
		return target, r.fault(alias, r.most.tooDeep())
	}
	return target, nil
}

// merge replaces "<<: *other" by the pairs of that section whose keys this one lacks.
func (r *resolver) merge(section *ast.MappingNode) error {
	i := slices.IndexFunc(section.Values, func(pair *ast.MappingValueNode) bool { return pair.Key.IsMergeKey() })
	if i < 0 {
		return nil
	}
	merged := section.Values[i]
	others := []ast.Node{merged.Value}
	if list, isList := merged.Value.(*ast.SequenceNode); isList {
		others = list.Values
	}
	section.Values = slices.Delete(section.Values, i, i+1)
	taken := map[string]bool{}
	for _, pair := range section.Values {
		taken[pair.Key.GetToken().Value] = true
	}
	for _, other := range others {
		pairs, isSection := other.(*ast.MappingNode)
		if !isSection {
			return r.fault(merged.Key, fmt.Errorf("%s takes sections only; give the alias of one", merged.Key))
		}
		for _, pair := range pairs.Values {
			if key := pair.Key.GetToken().Value; !taken[key] {
				taken[key], section.Values = true, append(section.Values, pair)
			}
		}
	}
	return nil
}
