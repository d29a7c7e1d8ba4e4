package web

import (
	"errors"
	"io"
	"net/http"
	"path"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const largestUploadMiB = 32

// A checker validates uploaded files in memory, two at a time, so that a crowd cannot take all of it.
type checker struct{ turns chan struct{} }

func newChecker() checker { return checker{make(chan struct{}, 2)} }

// A checked file has the path that it would have in the source.
type checked struct {
	path     string
	findings submissions.Findings
	rows     int
	// late is set if the file is valid, but would arrive after its deadline.
	late bool
}

func checkFormPage(v *visit) (response, error) {
	return response{title: v.T("check.title"), body: checkView(v, nil)}, nil
}

func (c checker) page(v *visit) (response, error) {
	name, content, err := v.upload()
	if err != nil {
		return response{}, err
	}
	select {
	case c.turns <- struct{}{}:
		defer func() { <-c.turns }()
	case <-v.request.Context().Done():
		return response{}, v.request.Context().Err()
	}
	return response{title: v.T("check.title"), body: checkView(v, v.check(name, content))}, nil
}

// upload reads the form's file without the temporary files that ParseMultipartForm may write.
func (v *visit) upload() (name string, content []byte, err error) {
	v.request.Body = http.MaxBytesReader(nil, v.request.Body, largestUploadMiB<<20)
	parts, err := v.request.MultipartReader()
	for err == nil && name == "" {
		part, failure := parts.NextPart()
		if err = failure; err == nil && part.FormName() == "file" {
			name = path.Base(strings.ReplaceAll(part.FileName(), `\`, "/"))
			content, err = io.ReadAll(part)
		}
	}
	if tooLarge, is := errors.AsType[*http.MaxBytesError](err); is {
		return "", nil, refusal{http.StatusRequestEntityTooLarge, v.T("check.too_large", "size", v.Integer(int(tooLarge.Limit>>20)))}
	} else if err != nil || name == "." {
		return "", nil, v.badRequest("check.no_file")
	}
	return name, content, nil
}

func (v *visit) check(fileName string, content []byte) *checked {
	result := &checked{path: fileName}
	name, findings := v.Hub.Spec.ParseName(fileName)
	if name.Model == "" || name.Round == 0 {
		result.findings = findings
		return result
	}
	result.path = path.Join(path.Dir(v.Hub.Spec.Path(name)), fileName)
	validator := v.Hub.Validator()
	table, findings := validator.Validate(result.path, v.Hub.Prepare(result.path, content))
	if result.findings = append(round.CheckID(v.Hub, name.Model), findings...); result.findings.Valid() {
		tardiness := validator.CheckArrival(name.Round, v.now, v.Deadline(name.Round))
		result.rows, result.late, result.findings = table.Rows(), len(tardiness) > 0, append(tardiness, result.findings...)
	}
	return result
}

func (c *checked) verdict(v *visit) (headline, lead string) {
	switch {
	case c.late:
		return v.T("check.late"), v.T("check.late_text")
	case !c.findings.Valid():
		return v.T("check.invalid"), v.T("check.invalid_text", "findings", v.findingCounts(c.findings))
	}
	return v.T("check.valid"), v.N("check.valid_text", c.rows, "path", c.path)
}
