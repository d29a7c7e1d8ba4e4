package definition

import (
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// IsMetadata reports whether a file was meant as a model's metadata, even if its name is wrong.
func (h *Hub) IsMetadata(file string) bool {
	_, is := submissions.IsMetadata(file)
	if h.Hubverse != nil {
		_, is, _ = h.Hubverse.IsMetadata(file)
	}
	return is
}

// ReadMetadata reads and checks a metadata file.
func (h *Hub) ReadMetadata(file string, content []byte) (submissions.Metadata, submissions.Findings) {
	content = h.Settings.Tables.Apply(file, content)
	if h.Hubverse != nil {
		return h.Hubverse.ReadMetadata(hubverse.File{Path: file, Content: content}, slices.Sorted(maps.Keys(h.Metadata)), h.Settings.Rules())
	}
	return submissions.ReadMetadata(file, content, h.Settings.Rules())
}

// listMetadata finds each model's file, without reading it.
func (l *loader) listMetadata() {
	h := &l.hub
	h.Metadata = map[string]Metadata{}
	for _, file := range l.paths {
		model, counts := submissions.IsMetadata(file)
		if h.Hubverse != nil {
			model, _, counts = h.Hubverse.IsMetadata(file)
		}
		if counts && (h.Metadata[model].Path == "" || file == submissions.MetadataPath(model)) {
			h.Metadata[model] = Metadata{Path: file}
		}
	}
}

func (l *loader) loadMetadata() {
	h := &l.hub
	l.listMetadata()
	for _, model := range slices.Sorted(maps.Keys(h.Metadata)) {
		err := l.use(MetadataRole, h.Metadata[model].Path, func(in Input) error {
			fields, findings := h.ReadMetadata(in.Path, in.Content)
			h.Metadata[model] = Metadata{in.Path, fields, findings}
			return nil
		})
		if err != nil {
			delete(h.Metadata, model)
			h.Problems = append(h.Problems, err.Error()+".")
		}
	}
}
