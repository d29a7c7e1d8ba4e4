package web

import (
	"encoding/json"
	"net/http"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// siteFile returns one of the files that the settings name for the website, or nil.
func (v *visit) siteFile(name string) ([]byte, error) {
	document, _ := v.Document(hub.SiteDocument)
	return v.DocumentFile(document, name)
}

func readJSON[T any](v *visit, document store.Document, name string) (value T, err error) {
	content, err := v.DocumentFile(document, name)
	if err == nil {
		err = json.Unmarshal(content, &value)
	}
	return value, err
}

// download answers file=NAME with that file of a document, and puts a prefix before its name.
func (v *visit) download(document store.Document, prefix string) (response, error) {
	asked := v.param("file")
	if document.Blob(asked) == "" {
		var names []string
		for _, file := range document.Files {
			names = append(names, file.Name)
		}
		return response{}, refusal{http.StatusNotFound, v.unknown("file", asked, names)}
	}
	content, err := v.DocumentFile(document, asked)
	return response{fileName: prefix + asked, file: content}, err
}
