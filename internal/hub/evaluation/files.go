package evaluation

import (
	"encoding/json"
	"fmt"
	"slices"
)

// The files of a report, besides its tables.
const (
	ReportFile   = "report.json"
	PageFile     = "report.html"
	manifestFile = "manifest.json"
	protocolFile = "protocol.yaml"
)

// A File is one of a report's files. Its name has no folder.
type File struct {
	Name    string
	Content []byte
}

// A Renderer turns a report into one page that needs nothing else.
type Renderer func(*Report) ([]byte, error)

// Files returns all of a report's files. Without a renderer there is no page.
func (r *Report) Files(render Renderer) ([]File, error) {
	whole, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return nil, err
	}
	manifest, err := json.MarshalIndent(r.Manifest, "", "  ")
	if err != nil {
		return nil, err
	}
	files := append(r.tables(), File{manifestFile, append(manifest, '\n')}, File{ReportFile, append(whole, '\n')},
		File{protocolFile, r.Registration.Versions[r.Registration.Current].Content})
	for _, attachment := range r.attachments {
		if !slices.ContainsFunc(files, func(f File) bool { return f.Name == attachment.Name }) {
			files = append(files, attachment)
		}
	}
	if render == nil {
		return files, nil
	}
	page, err := render(r)
	return append(files, File{PageFile, page}), err
}

// ReadReport reads a [ReportFile].
func ReadReport(content []byte) (*Report, error) {
	r := &Report{}
	if err := json.Unmarshal(content, r); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", ReportFile, err)
	}
	if r.Format > reportFormat {
		return nil, fmt.Errorf("%s has the format %d, and this release knows only up to %d; use a newer release", ReportFile, r.Format, reportFormat)
	}
	versions := r.Registration.Versions
	isVersion := func(i int) bool { return i >= 0 && i < len(versions) && !versions[i].Deleted() }
	if !isVersion(0) || !isVersion(r.Registration.Current) || !isVersion(r.Registration.Registered) || !r.Current.isWhole() ||
		r.Registered != nil && !r.Registered.isWhole() {
		return nil, fmt.Errorf("%s is not a report: it has no protocol or no findings", ReportFile)
	}
	return r, nil
}
