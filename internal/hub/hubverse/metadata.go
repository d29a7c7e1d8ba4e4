package hubverse

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// MetadataPath returns where a model's metadata belong, relative to the hub's root.
func MetadataPath(model string) string { return path.Join(MetadataFolder, ModelID(model)+".yml") }

func isYAML(file string) bool { return path.Ext(file) == ".yml" || path.Ext(file) == ".yaml" }

// IsMetadata reports whether a file was meant as a model's metadata, even if its extension or its folder is wrong, and whose it is.
// It is in place if it counts as that model's.
func (h *Hub) IsMetadata(file string) (model string, is, inPlace bool) {
	base := path.Base(file)
	model = strings.TrimSuffix(base, path.Ext(base))
	if _, _, inside := h.within(file); inside {
		return model, isYAML(file), false
	}
	lower := strings.ToLower(base)
	is = strings.HasPrefix(file, MetadataFolder+"/") && !strings.HasPrefix(lower, "readme") && path.Ext(lower) != ".md" && !h.IsSubmission(file)
	return model, is, is && isYAML(file) && path.Dir(file) == MetadataFolder
}

// ReadMetadata reads a model's metadata as text, and checks them. The models are the ids of all that have metadata.
func (h *Hub) ReadMetadata(file File, models []string, rules submissions.Rules) (submissions.Metadata, submissions.Findings) {
	found := submissions.Faults{Strict: true}
	model, _, _ := h.IsMetadata(file.Path)
	if !isYAML(file.Path) {
		found.Addf("metadata_file_ext", 0, "metadata must be in YAML; name the file %s.yml", model)
	}
	if path.Dir(file.Path) != MetadataFolder {
		found.Addf("metadata_file_location", 0, "the file is not in %s; move it there", MetadataFolder)
	}
	root, err := yamlfile.Tree(file.Path, file.Content, h.limits)
	if err != nil {
		found.AddError("metadata_matches_schema", err)
		return nil, found.Findings(rules, 0)
	}
	h.checkSchema(root, &found)
	team, id := yamlfile.TextOf(root, "team_abbr"), yamlfile.TextOf(root, "model_id")
	if abbreviation := yamlfile.TextOf(root, "model_abbr"); id == "" && team != "" && abbreviation != "" {
		id = team + "-" + abbreviation
	}
	if id != "" && id != model {
		found.Addf("metadata_file_name", 0, "the file is named for %s, but describes %s; make its name and its ids agree", words.Quote(model), words.Quote(id))
	} else if id == "" && found.Findings(nil, 0).Valid() {
		found.Addf("metadata_file_name", 0, "the file does not say which model it describes; add team_abbr and model_abbr, or model_id")
	}
	h.checkTeamSize(model, models, &found)
	var metadata submissions.Metadata
	for key, value := range yamlfile.Pairs(root) {
		metadata = append(metadata, submissions.MetadataField{Key: key.Value, Value: flatten(value)})
	}
	return metadata, found.Findings(rules, 0)
}

func (h *Hub) checkTeamSize(model string, models []string, found *submissions.Faults) {
	team, _, _ := strings.Cut(model, "-")
	others := slices.DeleteFunc(slices.Clone(models), func(id string) bool { return id == model || !strings.HasPrefix(id, team+"-") })
	for _, check := range h.optional {
		if check.mostModels > 0 && len(others) >= check.mostModels {
			found.Addf(check.name, 0, "the hub allows a team %s, and %s already has %s; withdraw one",
				words.Count(check.mostModels, "model"), team, words.List(others, 5))
		}
	}
}

// listSeparator joins the items of a list in metadata.
const listSeparator = "; "

// flatten writes a value as one text. It leaves out mail addresses, which were given to the hub and not to a website's crawlers.
func flatten(node *yaml.Node) string {
	var parts []string
	switch node.Kind {
	case yaml.SequenceNode:
		for _, item := range node.Content {
			parts = append(parts, flatten(item))
		}
		return strings.Join(parts, listSeparator)
	case yaml.MappingNode:
		for key, value := range yamlfile.Pairs(node) {
			if key.Value != "email" {
				parts = append(parts, flatten(value))
			}
		}
		return strings.Join(parts, ", ")
	default:
	}
	if value, isBoolean := jsonValue(node).(bool); isBoolean {
		return fmt.Sprint(value)
	}
	return strings.TrimSpace(node.Value)
}
