package submissions

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Metadata describe a model, in the order of their file.
type Metadata []MetadataField

// A MetadataField is one "key: value" of a metadata file.
type MetadataField struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Get returns the value of a key, or "".
func (m Metadata) Get(key string) string {
	for _, field := range m {
		if field.Key == key {
			return field.Value
		}
	}
	return ""
}

// Marshal writes the metadata as a file, with one line for each field.
func (m Metadata) Marshal() []byte {
	var file []byte
	for _, field := range m {
		value := strings.Join(strings.Fields(field.Value), " ")
		if withoutComment(value) != value {
			value = `"` + value + `"`
		}
		file = append(file, field.Key+": "+value+"\n"...)
	}
	return file
}

// MetadataPath returns where a model's metadata belong, relative to the hub's root.
func MetadataPath(model string) string { return path.Join(Folder, model, "metadata-"+model+".txt") }

// IsMetadata reports whether a path is that of a metadata file, even a misspelled one, and whose it is.
func IsMetadata(file string) (model string, is bool) {
	parts := strings.Split(file, "/")
	if len(parts) != 3 || parts[0] != Folder && parts[0] != RetrospectiveFolder ||
		!strings.HasPrefix(strings.ToLower(parts[2]), "metadata") {
		return "", false
	}
	return parts[1], true
}

var (
	metadataLine = regexp.MustCompile(`^([A-Za-z][\w-]*) *:(?:\s(.*)|([^/].*))?$`)
	// A comment has space on both sides of its mark, unlike the # of an address or a number.
	comment      = regexp.MustCompile(`(?:^|\s+)#\s.*$`)
	requiredKeys = []string{"team_name", "model_name", "methods", "license"}
)

// ReadMetadata reads "key: value" by line, since real files are often not YAML ("citation: doi: 10.1097/…").
// A line that does not start with a key continues the value above it.
func ReadMetadata(file string, content []byte, rules Rules) (Metadata, Findings) {
	var found Faults
	if model, _ := IsMetadata(file); model != "" && path.Base(file) != path.Base(MetadataPath(model)) {
		found.Addf(checkMetadataName, 0, "%s is not named after its folder; rename it to %s",
			words.Quote(path.Base(file)), path.Base(MetadataPath(model)))
	}
	text, err := table.Text(content)
	if err != nil {
		found.AddError(checkFileRead, err)
		return nil, found.Findings(rules, 0)
	}
	var metadata Metadata
	for i, line := range strings.Split(strings.Clone(text), "\n") {
		line = strings.TrimRight(line, " \t\r")
		switch parts := metadataLine.FindStringSubmatch(line); {
		case line == "" || line == "---" || strings.HasPrefix(line, "#") || strings.HasPrefix(line, "```"):
		case parts != nil:
			metadata = append(metadata, MetadataField{strings.ToLower(parts[1]), withoutComment(strings.TrimSpace(cmp.Or(parts[2], parts[3])))})
		case len(metadata) > 0:
			last := &metadata[len(metadata)-1]
			last.Value = strings.TrimRight(last.Value, ` \`) + " " + strings.TrimLeft(line, " \t\\")
		default:
			found.Add(checkMetadataKeys, "line", i+1, func() string { return words.Quote(line) + ` has no key; write "key: value"` })
		}
	}
	for i := range metadata {
		metadata[i].Value = unquote(metadata[i].Value)
	}
	if missing := slices.DeleteFunc(slices.Clone(requiredKeys), func(key string) bool { return metadata.Get(key) != "" }); len(missing) > 0 {
		found.Addf(checkMetadataKeys, 0, `the metadata lack %s; add a line such as "%s: …"`, words.List(missing, 4), missing[0])
	}
	return metadata, found.Findings(rules, 0)
}

// withoutComment leaves alone what is in quotes, also if they go on in the next line.
func withoutComment(value string) string {
	quoted := 0
	if strings.HasPrefix(value, `"`) || strings.HasPrefix(value, "'") {
		if quoted = strings.LastIndexByte(value, value[0]); quoted == 0 {
			return value
		}
	}
	return value[:quoted] + comment.ReplaceAllString(value[quoted:], "")
}

// unquote removes what YAML would: quotes around the value, or the mark of a block.
func unquote(value string) string {
	for _, mark := range []string{">- ", "> ", "|- ", "| "} {
		value = strings.TrimPrefix(value, mark)
	}
	value = strings.TrimSpace(value)
	if n := len(value); n >= 2 && value[0] == value[n-1] && (value[0] == '"' || value[0] == '\'') {
		return value[1 : n-1]
	}
	return value
}
