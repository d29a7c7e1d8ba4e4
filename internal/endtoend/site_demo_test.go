package endtoend

import (
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/web"
)

// The browser's tests are part of this one, since a demo takes seconds to make.
func TestTheDemo(t *testing.T) {
	t.Parallel()
	now := time.Date(2031, time.March, 30, 0, 5, 0, 0, time.UTC)
	daemon, err := hub.Open(t.Context(), hub.Options{Config: config.Config{State: t.TempDir()}, Now: func() time.Time { return now }, Publish: true})
	if err != nil {
		t.Fatal(err)
	}
	defer daemon.Close()
	if summary, err := daemon.Cycle(t.Context(), 0); err != nil || len(summary.Problems)+len(summary.Failed) > 0 {
		t.Fatal(summary, err)
	}
	expect(t, daemon, "/", "30 March 2031", "The median of 4 models")
	expect(t, daemon, "/overview", "The estimates on the map")
	expect(t, daemon, "/submissions", "Late 1", "Invalid 1", `did you mean "highlands"?`)
	site := web.New(daemon, quietLog)
	t.Run("says that it is simulated", func(t *testing.T) {
		crawlSite(t, site, "/?lang=de", 1, func(address string, response *httptest.ResponseRecorder) {
			if body := strings.ToLower(response.Body.String()); !strings.HasPrefix(address, "/static/") && !strings.Contains(body, "simulated") &&
				!strings.Contains(body, "simuliert") && address != "/api/v1/" {
				t.Errorf("%s does not", address)
			}
		})
	})
	t.Run("in a browser", func(t *testing.T) { browseTheDemo(t, site) })
	now = now.Add(49 * time.Hour)
	if _, err := daemon.Cycle(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	expect(t, daemon, "/", "1 April 2031", "The median of 5 models")
	expect(t, daemon, "/submissions", "Late 1", "Invalid 1")
}
