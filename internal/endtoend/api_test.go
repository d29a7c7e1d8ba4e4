package endtoend

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/web/api"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func newAPIWorld(t *testing.T) *world {
	t.Helper()
	w := &world{t: t, source: t.TempDir(), state: t.TempDir()}
	w.open(day)
	w.submitThree()
	w.push(submissions.MetadataPath("team-a"), "team_name: =HYPERLINK(\"x\")\nmodel_name: <b>A</b>\n")
	w.push(pathOf("team-d"), "not a nowcast")
	w.cycle()
	w.passTo(day + 1)
	w.push(pathOf("team-e"), nowcastAround(90))
	w.passTo(day + 2)
	return w
}

func (w *world) ask(method, address string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	api.New(w.daemon, quietLog).ServeHTTP(response, httptest.NewRequestWithContext(w.t.Context(), method, "/api/v1/"+address, nil))
	return response
}

func (w *world) rowsOf(address string) []sharedtest.Row {
	w.t.Helper()
	return sharedtest.ParseRows(w.t, w.ask(http.MethodGet, address+"&format=csv").Body.Bytes())
}

type describedSchema struct {
	Type       []string
	Format     string
	Enum       []string
	Items      *describedSchema
	Properties map[string]describedSchema
}

// trials are values that the schema of a parameter allows. Free text has none of its own.
func (s describedSchema) trials(name string) []string {
	switch {
	case s.Items != nil:
		return s.Items.trials(name)
	case s.Enum != nil:
		return s.Enum
	case name == "horizon":
		return []string{"-1"}
	case s.Format == "date":
		return []string{(day - 1).String(), (day + 1).String()}
	}
	return map[string][]string{"integer": {"1"}, "number": {"0.5"}, "boolean": {"true"}, "string": map[string][]string{"truth": {"latest"}}[name]}[s.Type[0]]
}

func TestTheAPIIsAsItsDescriptionSays(t *testing.T) {
	w := newAPIWorld(t)
	raw := w.ask(http.MethodGet, "openapi.json").Body.Bytes()
	var description struct {
		Paths map[string]struct {
			Get struct {
				Parameters []struct {
					Name   string
					Schema describedSchema
				}
				Responses map[string]struct {
					Content map[string]struct{ Schema describedSchema }
				}
			}
		}
	}
	w.must(json.Unmarshal(raw, &description))
	if got := strings.Join(slices.Sorted(maps.Keys(description.Paths)), " "); got != "/models /nowcasts /scores /status /submissions /truth" {
		t.Errorf("it describes %s", got)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(raw))
	w.must(err)
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	w.must(compiler.AddResource("urn:api", document))
	for path, item := range description.Paths {
		name := path[1:]
		fetch := func(query, status string) string {
			t.Helper()
			schema, err := compiler.Compile("urn:api#/paths/~1" + name + "/get/responses/" + status + "/content/application~1json/schema")
			w.must(err)
			response := w.ask(http.MethodGet, name+"?"+query)
			if strings.HasPrefix(response.Header().Get("Content-Type"), "text/csv") {
				return response.Body.String()
			}
			body, err := jsonschema.UnmarshalJSON(bytes.NewReader(response.Body.Bytes()))
			if w.must(err); schema.Validate(body) != nil || (response.Code == http.StatusOK) != (status == "200") || response.Code >= 500 {
				t.Errorf("%s?%s gives %d: %v\n%.300s", name, query, response.Code, schema.Validate(body), response.Body)
			}
			return response.Body.String()
		}
		plain := fetch("", "200")
		fetch("colour=red", "default")
		fields := item.Get.Responses["200"].Content["application/json"].Schema.Properties
		if data, isTable := fields["data"]; isTable {
			fields = data.Items.Properties
		}
		if got, want := slices.Sorted(maps.Keys(w.rowsOf(name + "?")[0])), slices.Sorted(maps.Keys(fields)); !slices.Equal(got, want) {
			t.Errorf("%s has the columns %v, but describes %v", name, got, want)
		}
		for _, p := range item.Get.Parameters {
			fetch(p.Name+"=%00%FF", "default")
			changes := false
			for _, value := range p.Schema.trials(p.Name) {
				changes = fetch(p.Name+"="+url.QueryEscape(value), "200") != plain || changes
			}
			// The cursor has a test of its own, and this hub has one group.
			if !changes && p.Name != "cursor" && p.Name != "group" {
				t.Errorf("%s of %s changes nothing", p.Name, name)
			}
		}
	}
}

func TestTheAPIsPagesAddUpToTheWhole(t *testing.T) {
	w := newAPIWorld(t)
	for _, first := range []string{"nowcasts?from=2022-01-01&location=north", "truth?versions=true", "submissions?", "scores?"} {
		var paged []sharedtest.Row
		for address := first + "&format=csv&limit=4"; address != ""; {
			response := w.ask(http.MethodGet, address)
			paged = append(paged, sharedtest.ParseRows(t, response.Body.Bytes())...)
			address = strings.TrimSuffix(strings.TrimPrefix(response.Header().Get("Link"), "<"), `>; rel="next"`)
		}
		if whole := w.rowsOf(first); len(whole) <= 4 || !slices.EqualFunc(paged, whole, maps.Equal) {
			t.Errorf("%s has %d rows, and its pages %d", first, len(whole), len(paged))
		}
	}
}

func TestTheAPIGivesTheHubsNumbers(t *testing.T) {
	w := newAPIWorld(t)
	for _, c := range []struct{ address, column, want string }{
		{"nowcasts?date=2022-02-01&model=ensemble-median,team-e&location=north&horizon=0&quantile=0.50", "value", "104 90"},
		{"nowcasts?date=2022-02-01&model=ensemble-median&model=team-e&location=north&horizon=0&quantile=0.5", "status", "final retrospective"},
		{"truth?location=north&from=2022-01-31&as_of=2022-02-01", "count", "80 50"},
		{"truth?location=north&from=2022-02-01&to=2022-02-01&versions=true", "count", "50 80 100"},
		{"scores?model=team-b,team-c&from=2022-02-01&to=2022-02-01", "ae_median", "4 11"},
		{"submissions?status=invalid,retrospective", "model", "team-d team-e"},
		{"models?model=team-a", "team", `'=HYPERLINK("x")`},
	} {
		var got []string
		for _, row := range w.rowsOf(c.address) {
			got = append(got, row[c.column])
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s has the %s %q, want %s", c.address, c.column, got, c.want)
		}
	}
	for method, want := range map[string]int{http.MethodOptions: http.StatusNoContent, http.MethodPost: http.StatusMethodNotAllowed, http.MethodGet: http.StatusOK} {
		if response := w.ask(method, "models"); response.Code != want || response.Header().Get("Access-Control-Allow-Origin") != "*" {
			t.Errorf("%s gives %d with %v", method, response.Code, response.Header())
		}
	}
	if response := w.ask(http.MethodGet, "nowcast"); response.Code != http.StatusNotFound || !strings.Contains(response.Body.String(), "did you mean") {
		t.Errorf("a slip gives %d: %s", response.Code, response.Body)
	}
}
