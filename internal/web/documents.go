package web

import (
	"github.com/nowcasthub/nowcasthub/internal/hub"
)

// siteFile returns one of the files that the settings name for the website, or nil.
func (v *visit) siteFile(name string) ([]byte, error) {
	document, _ := v.Document(hub.SiteDocument)
	return v.DocumentFile(v.request.Context(), document, name)
}
