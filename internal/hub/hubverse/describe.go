package hubverse

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Description is what we can say of one of our own models.
type Description struct {
	Model      string
	Fields     submissions.Metadata
	IsEnsemble bool
}

const projectURL = "https://github.com/nowcasthub/nowcasthub"

// MarshalMetadata writes the metadata of one of our own models, with each key that the hub's schema requires.
func (h *Hub) MarshalMetadata(d Description) ([]byte, error) {
	id := ModelID(d.Model)
	team, model, _ := strings.Cut(id, "-")
	known := map[string]string{
		"team_abbr": team, "model_abbr": model, "model_id": id, "model_version": "1", "website_url": projectURL, "repo_url": projectURL,
		"name": cmp.Or(h.Contact.Name, h.Maintainer), "affiliation": cmp.Or(h.Maintainer, h.Name), "email": h.Contact.Email,
		"data_inputs": "The hub's target data", "methods_long": d.Fields.Get("methods"), "license": "CC-BY-4.0", "team_model_designation": "other",
		"ensemble_of_models": fmt.Sprint(d.IsEnsemble), "ensemble_of_hub_models": fmt.Sprint(d.IsEnsemble),
	}
	if d.IsEnsemble {
		known["data_inputs"] = "The forecasts of the hub's designated models"
	}
	wanted := []string{"team_abbr", "model_abbr"}
	for _, field := range d.Fields {
		known[field.Key], wanted = field.Value, append(wanted, field.Key)
	}
	schema, err := h.schema()
	if err != nil {
		schema = &jsonschema.Schema{}
	}
	return yaml.Marshal(fillObject(schema, known, wanted))
}

// resolved follows a schema's references, and takes the first of its alternatives where it has no type of its own.
func resolved(s *jsonschema.Schema) *jsonschema.Schema {
	for range 16 {
		switch alternatives := slices.Concat(s.OneOf, s.AnyOf); {
		case s.Ref != nil:
			s = s.Ref
		case s.Types == nil && len(alternatives) > 0:
			s = alternatives[0]
		}
	}
	return s
}

func fillObject(s *jsonschema.Schema, known map[string]string, wanted []string) *yaml.Node {
	required := slices.Clone(s.Required)
	if alternatives := slices.Concat(s.OneOf, s.AnyOf); len(alternatives) > 0 {
		required = append(required, alternatives[0].Required...)
	}
	if slices.Contains(required, "model_id") && !slices.Contains(required, "model_abbr") {
		wanted = slices.DeleteFunc(wanted, func(key string) bool { return strings.HasSuffix(key, "_abbr") })
	}
	values, object := map[string]*yaml.Node{}, &yaml.Node{Kind: yaml.MappingNode}
	for _, key := range slices.Concat(wanted, required) {
		if property := s.Properties[key]; property != nil {
			values[key] = fill(resolved(property), known[key], known)
		} else if s.AdditionalProperties != false || slices.Contains(required, key) {
			values[key] = quoted(known[key])
		}
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		object.Content = append(object.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, values[key])
	}
	return object
}

func quoted(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Value: text}
}

// kindOf returns the type to write: text where the schema allows it.
func kindOf(s *jsonschema.Schema) string {
	if s.Types == nil || slices.Contains(s.Types.ToStrings(), "string") {
		return "string"
	}
	kinds := s.Types.ToStrings()
	return kinds[len(kinds)-1]
}

// fill returns the value that comes nearest to a text within a schema.
func fill(s *jsonschema.Schema, text string, known map[string]string) *yaml.Node {
	switch kindOf(s) {
	case "boolean":
		return &yaml.Node{Kind: yaml.ScalarNode, Value: fmt.Sprint(text == "true")}
	case "number", "integer":
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "1"}
	case "object":
		// No key is handed down, so a schema that requires itself comes to an end.
		if known == nil {
			return &yaml.Node{Kind: yaml.MappingNode}
		}
		object := &yaml.Node{Kind: yaml.MappingNode}
		for _, key := range append(slices.Clone(s.Required), "name") {
			if property := s.Properties[key]; property != nil && yamlfile.Child(object, key) == nil {
				object.Content = append(object.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, fill(resolved(property), known[key], nil))
			}
		}
		return object
	case "array":
		list, item := &yaml.Node{Kind: yaml.SequenceNode}, s.Items2020
		if older, is := s.Items.(*jsonschema.Schema); is {
			item = older
		}
		// A list of lists stays empty, since such a schema need not come to an end.
		if item != nil && known != nil && kindOf(resolved(item)) != "array" {
			list.Content = append(list.Content, fill(resolved(item), text, known))
		}
		return list
	}
	if s.Enum != nil && len(s.Enum.Values) > 0 {
		at := slices.IndexFunc(s.Enum.Values, func(value any) bool { return strings.EqualFold(fmt.Sprint(value), text) })
		text = fmt.Sprint(s.Enum.Values[max(at, 0)])
	}
	if letters := []rune(text); s.MaxLength != nil && len(letters) > *s.MaxLength {
		text = string(letters[:*s.MaxLength])
		if end := strings.LastIndex(text, ". "); end > 0 {
			text = text[:end+1]
		}
	}
	return quoted(cmp.Or(text, "none"))
}
