package endtoend

import (
	"html"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/submissions"
)

var links = regexp.MustCompile(`(?:href|src)="\.\.?(/[^"]*)"`)

// crawl follows the links of the main pages, two deep, and shows each body to inspect.
func crawl(t *testing.T, daemon *hub.Daemon, inspect func(path, body string)) {
	t.Helper()
	depth := map[string]int{"/": 0, "/models": 0, "/scores": 0, "/submissions": 0}
	for queue := []string{"/", "/models", "/scores", "/submissions"}; len(queue) > 0; queue = queue[1:] {
		response := get(t, daemon, queue[0])
		body := response.Body.String()
		if response.Code != http.StatusOK || strings.Contains(body, "+Inf") || !strings.Contains(queue[0], "csv") && strings.Contains(body, "NaN") {
			t.Errorf("%s: status %d, or a number that is not finite", queue[0], response.Code)
		}
		inspect(queue[0], body)
		for _, match := range links.FindAllStringSubmatch(body, -1) {
			if path := html.UnescapeString(match[1]); depth[queue[0]] < 2 && depth[path] == 0 {
				depth[path], queue = depth[queue[0]]+1, append(queue, path)
			}
		}
	}
}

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
	expect(t, daemon, "/submissions", "Late 1", "Invalid 1", `did you mean "highlands"?`)
	crawl(t, daemon, func(path, body string) {
		if !strings.HasPrefix(path, "/static/") && !strings.Contains(strings.ToLower(body), "simulated") {
			t.Errorf("%s does not say that it is simulated", path)
		}
	})
	now = now.Add(49 * time.Hour)
	if _, err := daemon.Cycle(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	expect(t, daemon, "/", "1 April 2031", "The median of 5 models")
	expect(t, daemon, "/submissions", "Late 1", "Invalid 1")
}

func TestUsersTextStaysText(t *testing.T) {
	w := newWorld(t)
	const markup, model = `<script>alert("x")`, `=1+<script>&?#"`
	w.push(config.SettingsFile, settings+"title: '"+markup+"'\nquantity: '"+markup+"'\nlabels: {north: '"+markup+"'}\n")
	w.push(pathOf(model), nowcastAround(100))
	w.push(pathOf("team-a"), strings.ReplaceAll(nowcastAround(100), "south", "<script>"))
	w.push(submissions.MetadataPath(model), "methods: "+markup+"\nwebsite_url: javascript:alert(1)\n")
	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.cycle()
	w.expect("/scores", model+" leads")
	crawl(t, w.daemon, func(path, body string) {
		isFile := strings.Contains(path, "format=csv")
		if isFile && regexp.MustCompile(`(^|[,\n])"?=`).MatchString(body) ||
			!isFile && (strings.Contains(body, "<script>") || strings.Contains(body, `="javascript:`)) {
			t.Errorf("%s runs users' text:\n%s", path, body)
		}
	})
}

func TestBadParametersAreExplained(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	for path, want := range map[string]struct {
		status int
		phrase string
	}{
		"/?date=yesterday":          {400, "Write it as YYYY-MM-DD"},
		"/?date=1999-01-01":         {404, "They run from 12 January 2022"},
		"/?date=2022-01-12":         {200, "neither an ensemble nor a built-in nowcast"},
		"/?stratum=nort":            {404, `did you mean "north"?`},
		"/?model=frozn":             {404, `did you mean "frozen"?`},
		"/scores?scale=cubic":       {400, "natural and log"},
		"/submissions?page=9":       {404, "This list has 1 page"},
		"/submissions?status=great": {400, "counted"},
		"/models/nobody":            {404, "There is no model"},
		"/nowhere":                  {404, "no page at this address"},
	} {
		if status := get(t, w.daemon, path).Code; status != want.status {
			t.Errorf("%s: status %d, want %d", path, status, want.status)
		}
		w.expect(path, want.phrase)
	}
}
