package web

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"fmt"
	"net/http"
	"sync"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

var (
	//go:embed static/icon.svg
	icon string
	//go:embed static/site.js
	script string
)

// assets are the files under /static. The theme has the hub's own colour, and a lighter one of the same hue for the dark.
func assets(snapshot *hub.Snapshot) map[string]string {
	files := map[string]string{"site.css": ui.Stylesheet(), "site.js": script, "icon.svg": icon}
	if snapshot != nil && snapshot.Hub.Settings.Site.Colours.Accent != "" {
		files["theme.css"] = fmt.Sprintf(":root { --accent: light-dark(%s, color-mix(in oklab, %[1]s 45%%, #fff)); }\n", snapshot.Hub.Settings.Site.Colours.Accent)
	}
	return files
}

// assetVersion stands in the addresses of the embedded assets, so that browsers can keep them for good.
var assetVersion = sync.OnceValue(func() string {
	sum := sha256.Sum256([]byte(ui.Stylesheet() + script + icon))
	return hex.EncodeToString(sum[:5])
})

func (v *visit) assetLink(name string) string {
	return v.root + "static/" + name + "?v=" + assetVersion()
}

func (s server) asset(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	content, has := assets(s.daemon.Snapshot())[name]
	if !has {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentType(name))
	if w.Header().Set("Cache-Control", "no-cache"); r.URL.Query().Get("v") == assetVersion() {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	_, _ = w.Write([]byte(content)) // the reader has left
}
