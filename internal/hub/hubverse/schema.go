package hubverse

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/submissions"
)

var errNoSchema = errors.New("the hub has no " + SchemaFile + " to check metadata against; ask its maintainers to add one")

// noLoader keeps a schema from reaching any file or host. The drafts of JSON Schema itself are built into the library.
type noLoader struct{}

func (noLoader) Load(string) (any, error) {
	return nil, errors.New("references outside the file are never followed; put the definition into the file")
}

// compileOnce spares the time of compiling where no metadata are checked.
func compileOnce(file File, exists bool) func() (*jsonschema.Schema, error) {
	return sync.OnceValues(func() (*jsonschema.Schema, error) {
		if !exists {
			return nil, errNoSchema
		}
		text, err := decodeJSON[json.RawMessage](file)
		if err != nil {
			return nil, err
		}
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(string(text)))
		if err != nil {
			return nil, err
		}
		const address = "hub:///" + SchemaFile
		compiler := jsonschema.NewCompiler()
		compiler.UseLoader(noLoader{})
		compiler.UseRegexpEngine(compilePattern)
		compiler.AssertFormat()
		if err := compiler.AddResource(address, document); err != nil {
			return nil, err
		}
		schema, err := compiler.Compile(address)
		if err != nil {
			return nil, fmt.Errorf("%s cannot be used: %s", SchemaFile, strings.Join(strings.Fields(err.Error()), " "))
		}
		return schema, nil
	})
}

// compilePattern lets everything pass a pattern that looks ahead or back, which JavaScript can and Go cannot.
func compilePattern(pattern string) (jsonschema.Regexp, error) {
	compiled, err := regexp.Compile(pattern)
	if err != nil && strings.Contains(pattern, "(?") {
		return regexp.MustCompile(""), nil
	}
	return compiled, err
}

func (h *Hub) checkSchema(root *yaml.Node, found *submissions.Faults) {
	schema, err := h.schema()
	if err != nil {
		found.Addf("metadata_schema_exists", 0, "%v", err)
		return
	}
	invalid, is := errors.AsType[*jsonschema.ValidationError](schema.Validate(jsonValue(root)))
	if !is {
		return
	}
	type fault struct {
		line int
		text string
	}
	var faults []fault
	printer := message.NewPrinter(language.English)
	var visit func(e *jsonschema.ValidationError)
	visit = func(e *jsonschema.ValidationError) {
		for _, cause := range e.Causes {
			visit(cause)
		}
		if len(e.Causes) > 0 {
			return
		}
		node, text := locate(root, e.InstanceLocation), e.ErrorKind.LocalizedString(printer)
		if names, is := e.ErrorKind.(*kind.AdditionalProperties); is {
			slices.Sort(names.Properties)
			node, text = yamlfile.Child(node, names.Properties[0]), "the hub knows no key "+words.List(names.Properties, 8)
		}
		if len(e.InstanceLocation) > 0 {
			text = strings.Join(e.InstanceLocation, ".") + ": " + text
		}
		if wrong, is := e.ErrorKind.(*kind.Type); is && node.Kind == yaml.ScalarNode && slices.Contains(wrong.Want, "string") {
			text += " (put quotes around " + words.Quote(node.Value) + ")"
		}
		faults = append(faults, fault{node.Line, text})
	}
	visit(invalid)
	slices.SortFunc(faults, func(a, b fault) int { return strings.Compare(a.text, b.text) }) // the library goes through maps
	for _, f := range faults {
		found.Addf("metadata_matches_schema", f.line, "%s; see %s", f.text, SchemaFile)
	}
}

func locate(node *yaml.Node, steps []string) *yaml.Node {
	for _, step := range steps {
		if i, err := strconv.Atoi(step); err == nil && node.Kind == yaml.SequenceNode {
			node = node.Content[i]
		} else if next := yamlfile.Child(node, step); next != nil {
			node = next
		}
	}
	return node
}

// jsonValue returns what a JSON schema is held against. As in R, which reads YAML 1.1, a bare yes or no is a boolean.
func jsonValue(node *yaml.Node) any {
	switch node.Kind {
	case yaml.MappingNode:
		object := map[string]any{}
		for key, value := range yamlfile.Pairs(node) {
			object[key.Value] = jsonValue(value)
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
