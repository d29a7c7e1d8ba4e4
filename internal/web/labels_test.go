package web

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestGermanPlacesHaveNamesUnlessTheHubGivesItsOwn(t *testing.T) {
	for _, c := range []struct {
		language          *locale.Locale
		other, code, want string
	}{
		{locale.English, "DE-BY", "DE-BY", "Bavaria"},
		{locale.German, "DE-BY", "DE-BY", "Bayern"},
		{locale.German, "DE-BY", "DE", "Deutschland"},
		{locale.English, "DE-NW", "DE-NW", "NRW"},
		{locale.English, "NY", "DE", "DE"},
	} {
		h := &definition.Hub{Main: []truth.Stratum{truth.NewStratum("DE", "00+"), truth.NewStratum(c.other, "00+")}}
		h.Settings.Labels = map[string]string{"DE-NW": "NRW"}
		v := visit{Snapshot: &hub.Snapshot{Hub: h}, Locale: c.language}
		if got := v.label(c.code); got != c.want {
			t.Errorf("beside %s, %s is %q in %s, want %q", c.other, c.code, got, c.language.Name, c.want)
		}
	}
}
