package endtoend

import (
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/web"
	"github.com/nowcasthub/nowcasthub/submissions"
)

var (
	siteLinks = regexp.MustCompile(`<(?:a|link|script|form)\b[^>]* (?:href|src|action)="([^"]*)"`)
	// Neither a number that is not finite, nor a message that is missing or half filled in, may reach a reader.
	siteBlemishes = regexp.MustCompile(`[>\s="]NaN[<\s%]|[+-]Inf\b|⟦|no value&gt;|\x{E000}`)
	quietLog      = slog.New(slog.DiscardHandler)
)

func ask(t *testing.T, site http.Handler, address string, headers ...string) *httptest.ResponseRecorder {
	t.Helper()
	request, response := httptest.NewRequestWithContext(t.Context(), http.MethodGet, address, nil), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	site.ServeHTTP(response, request)
	return response
}

// linksOf returns the links of a page that stay on its host, as a browser would resolve them.
func linksOf(t *testing.T, address, body string) (links []string) {
	t.Helper()
	base := &url.URL{}
	base, _ = base.Parse(address)
	for _, match := range siteLinks.FindAllStringSubmatch(body, -1) {
		link, err := base.Parse(html.UnescapeString(match[1]))
		if err != nil {
			t.Fatalf("%s: %v", address, err)
		}
		if link.Host == "" && link.Scheme == "" {
			links = append(links, link.RequestURI())
		}
	}
	return links
}

// crawlSite follows links, but only the first of those that differ in nothing but the values of their choices.
func crawlSite(t *testing.T, site http.Handler, start string, depth int, inspect func(address string, response *httptest.ResponseRecorder)) {
	t.Helper()
	values := regexp.MustCompile(`\b(date|stratum|model|sort|page)=[^&]*`)
	seen, level := map[string]bool{}, []string{start}
	for ; len(level) > 0; depth-- {
		var next []string
		for _, address := range level {
			response := ask(t, site, address)
			body := response.Body.String()
			if blemish := siteBlemishes.FindString(body); response.Code != http.StatusOK || blemish != "" && !strings.Contains(address, ".zip") {
				t.Errorf("%s: status %d, or %q", address, response.Code, blemish)
			}
			inspect(address, response)
			for _, link := range linksOf(t, address, body) {
				if kind := values.ReplaceAllString(link, "$1"); depth > 0 && !seen[kind] {
					seen[kind], next = true, append(next, link)
				}
			}
		}
		level = next
	}
}

const markup, formulaModel = `<script>alert("x")`, `=1+<script>&?#"`

// hostileWorld has markup or a formula in each text that users can give.
func hostileWorld(t *testing.T) *world {
	t.Helper()
	w := newWorld(t)
	w.push(config.SettingsFile, settings+strings.ReplaceAll(`title: X
quantity: X
credit: X
labels: {north: X, south: "=cmd|' /C calc'!A0"}
models: [{model: chainladder}]
ensemble: {methods: [median]}
site: {about: about.md, map: tiles.csv, licence: X, citation: X, notices: [{text: X}], translations: {de: {title: X}}}
`, "X", "'"+markup+"'"))
	w.push("about.md", "# Us\n\n"+markup+"</script>\n\n[link](javascript:alert(1)) ![picture](https://example.org/a.png)\n")
	w.push("tiles.csv", "location,row,column\nnorth,0,0\nsouth,1,0\n")
	w.push(pathOf(formulaModel), nowcastAround(100))
	w.push(pathOf("team-a"), strings.ReplaceAll(nowcastAround(100), "south", "<script>"))
	w.push(submissions.MetadataPath(formulaModel), "methods: "+markup+"\nwebsite_url: javascript:alert(1)\n")
	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.cycle()
	return w
}

var runsAsFormula, runsAsMarkup = regexp.MustCompile(`(^|[,\n])"?=`), regexp.MustCompile(`<script>|="javascript:|<img`)

func TestUsersTextStaysText(t *testing.T) {
	w := hostileWorld(t)
	w.expect("/models/"+url.PathEscape(formulaModel), formulaModel, markup)
	w.expect("/about", "Us", "link picture", markup)
	shown := map[string]bool{}
	crawlSite(t, web.New(w.daemon, quietLog), "/", 3, func(address string, response *httptest.ResponseRecorder) {
		kind, _, _ := strings.Cut(response.Header().Get("Content-Type"), ";")
		body := response.Body.String()
		if kind == "text/csv" && runsAsFormula.MatchString(body) || strings.HasSuffix(kind, "ml") && runsAsMarkup.MatchString(body) {
			t.Errorf("%s runs users' text:\n%s", address, body)
		}
		for name, values := range response.Header() {
			if strings.ContainsAny(strings.Join(values, ""), "<\r\n") {
				t.Errorf("%s has users' text in the header %s: %q", address, name, values)
			}
		}
		shown[kind] = shown[kind] || strings.Contains(body, "&lt;script&gt;") || strings.Contains(body, "'=1+")
	})
	if !shown["text/html"] || !shown["image/svg+xml"] || !shown["text/csv"] || !shown["application/atom+xml"] {
		t.Errorf("the crawl did not meet the text everywhere: %v", shown)
	}
}

func TestAnExportHasEveryFileThatItLinksTo(t *testing.T) {
	w, files := hostileWorld(t), map[string]string{}
	w.must(web.Export(t.Context(), w.daemon, quietLog, func(name string, content []byte) error {
		if !regexp.MustCompile(`^[\w./-]+$`).MatchString(name) || strings.Contains(name, "..") {
			t.Errorf("%q is no safe name", name)
		}
		files[name] = string(content)
		return nil
	}))
	for name, content := range files {
		if isPage := strings.HasPrefix(content, "<!doctype"); isPage != (path.Ext(name) == ".html") || strings.Contains(content, "<form") {
			t.Errorf("%s has the wrong kind of content, or a form: %.60s", name, content)
		}
		for _, link := range linksOf(t, "/any/prefix/"+name, content) {
			target, _, _ := strings.Cut(strings.TrimPrefix(link, "/any/prefix/"), "?")
			if _, has := files[target]; !has {
				t.Errorf("%s links to %s, which was not written", name, link)
			}
		}
	}
	for name, phrase := range map[string]string{
		"index.html": "Reported so far", "de/index.html": "Bisher gemeldet", "stratum-south.nowcast.csv": "2022-02-03,50,",
		"overview/index.map.svg": "Data of 3 February 2022", "date-2022-02-01.nowcast.embed.html": "iframe",
	} {
		if !strings.Contains(files[name], phrase) {
			t.Errorf("%s lacks %q: %.300s", name, phrase, files[name])
		}
	}
}

func TestTheFrontPagesChoices(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+`models: [{model: frozen}]
site: {notices: [{text: Offices are closed, translations: {de: Ämter geschlossen}, until: 2022-02-01}]}
`)
	w.push("other_data/population_sizes.csv", "location,population\nnorth,8000\nsouth,8000\n")
	w.submitThree()
	w.cycle()
	w.expect("/", "Offices are closed", "data of today", "95% interval 101 to 107", "Reported so far 50 48% of the estimate")
	w.expect("/?lang=de&unit=rate", "Ämter geschlossen", "Etwa 1.300,0 Fälle je 100.000 Menschen werden für den 1. Februar 2022 erwartet")
	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.cycle()
	w.expect("/?model=team-c", "!Offices", "team-c has no nowcast for 3 February 2022. Shown is its newest, of 1 February 2022", "About 111 cases")
	// The reports are 50, 30 and 20 at delays 0, 1 and 2.
	file := get(t, w.daemon, "/?date=2022-02-01&model=team-a&model=team-c&bands=50&frozen=show&format=csv").Body.String()
	header := "target_end_date,first_reported,reported,known_now,team-a,team-a_50_lower,team-a_50_upper,team-c,team-c_50_lower,team-c_50_upper\n"
	if !strings.HasPrefix(file, header) || !strings.HasSuffix(file, "2022-01-31,50,80,100,100,99,101,111,110,112\n2022-02-01,50,50,100,100,99,101,111,110,112\n") {
		t.Error(file)
	}
	w.expect("/data", "first report holds 50% of its final count", "Delay until 90% is known 2 days")
	w.at(day+9, 6)
	w.report(day+9, "north", "south")
	w.cycle()
	w.expect("/?model=team-c", "team-c has no nowcast of North for 10 February 2022", "50 cases reported")
}

func TestTheFeedHasAnEntryForEachRound(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+"site: {url: https://example.org/hub}\n")
	w.submitThree()
	w.cycle()
	w.at(day+1, 6)
	w.report(day+1, "north", "south")
	w.cycle()
	var feed struct {
		XMLName xml.Name `xml:"http://www.w3.org/2005/Atom feed"`
		Updated string   `xml:"updated"`
		Entries []struct {
			ID    string `xml:"id"`
			Title string `xml:"title"`
			Link  struct {
				Href string `xml:"href,attr"`
			} `xml:"link"`
		} `xml:"entry"`
	}
	w.must(xml.Unmarshal(get(t, w.daemon, "/feed.atom?lang=de").Body.Bytes(), &feed))
	if e := feed.Entries; len(e) != 2 || e[0].ID == e[1].ID || feed.Updated != "2022-02-02T06:00:00Z" ||
		!strings.HasPrefix(e[1].Title, "Etwa 104 Fälle") || e[1].Link.Href != "https://example.org/hub/?date=2022-02-01&lang=de" {
		t.Errorf("%+v", feed)
	}
}

func TestTheOverviewSortsAndJudgesTrendAndThreshold(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+"models: [{model: frozen}]\nensemble: {minimum: 1}\nthreshold: {per_100000: 1000}\nsite: {map: map.json}\n")
	w.push("map.json", "{\n\"features\": [,]}")
	w.push("other_data/population_sizes.csv", "location,population\nnorth,20000\nsouth,10000\n")
	north, _, _ := strings.Cut(nowcastAround(90), "south")
	_, south, _ := strings.Cut(nowcastAround(102), "south")
	w.push(pathOf("team-a"), north+"south"+south)
	w.cycle()
	w.expect("/overview", "rising in 1 of 2 places and groups, and falling in 1", "The map cannot be drawn: map.json:2: this is not JSON")
	want := "location,model,target_end_date,estimate,side_of_week_before,change,lower_95,upper_95,share_reported,side_of_threshold\n" +
		"south,ensemble-median,2022-02-01,1020,probably_above,0.02,990,1050,0.4901960784,probably_above\n" +
		"north,ensemble-median,2022-02-01,450,below,-0.1,435,465,0.5555555556,below\n"
	if got := get(t, w.daemon, "/overview?sort=estimate&figure=strata").Body.String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheCheckFormExplainsAndStoresNothing(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	check := func(name, content string, status int, phrase string) {
		t.Helper()
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		file, _ := form.CreateFormFile("file", name)
		_, _ = io.WriteString(file, content)
		w.must(form.Close())
		request, response := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/submissions/check", &body), httptest.NewRecorder()
		request.Header.Set("Content-Type", form.FormDataContentType())
		if web.New(w.daemon, quietLog).ServeHTTP(response, request); response.Code != status || !strings.Contains(html.UnescapeString(response.Body.String()), phrase) {
			t.Errorf("%s: status %d, or no %q in\n%s", name, response.Code, phrase, response.Body)
		}
	}
	const name = "2022-02-01-team-z.csv"
	check(name, nowcastAround(100), 200, "Its 28 rows are valid. Push it as data-processed/team-z/"+name)
	check(name, strings.ReplaceAll(nowcastAround(100), "south", "suoth"), 200, `did you mean "south"?`)
	check("nowcast.csv", nowcastAround(100), 200, "name it YYYY-MM-DD-MODEL.csv")
	check("", "", 400, "No file came")
	check(name, strings.Repeat("x", 32<<20), 413, "up to 32 MiB")
	w.at(day+1, 6)
	check(name, nowcastAround(100), 200, "valid, but would be late")
	w.cycle()
	w.expect("/submissions", "!team-z")
}

func TestAnswersAreCompressedTaggedAndNeverOutliveTheirCycle(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	site := web.New(w.daemon, quietLog)
	plain, packed := ask(t, site, "/", "Accept-Encoding", "gzip;q=0"), ask(t, site, "/", "Accept-Encoding", "br, gzip")
	unpacker, err := gzip.NewReader(packed.Body)
	w.must(err)
	if unpacked, _ := io.ReadAll(unpacker); string(unpacked) != plain.Body.String() || plain.Header().Get("Set-Cookie") != "" {
		t.Error("the two encodings differ, or there is a cookie")
	}
	for address, framed := range map[string]bool{"/": false, "/?format=embed": true} {
		policy := ask(t, site, address).Header().Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") || strings.Contains(policy, "frame-ancestors") == framed {
			t.Errorf("%s has the policy %s", address, policy)
		}
	}
	tag := plain.Header().Get("ETag")
	if again := ask(t, site, "/", "If-None-Match", tag); again.Code != http.StatusNotModified || again.Body.Len() > 0 {
		t.Errorf("status %d for a page that is unchanged", again.Code)
	}
	w.submitThree()
	w.cycle()
	if after := ask(t, site, "/", "If-None-Match", tag); !strings.Contains(after.Body.String(), "About 104 cases") {
		t.Errorf("status %d, and not the new cycle's page", after.Code)
	}
}

func TestTheSiteWorksBelowAPrefixInItsOwnLanguageAndColour(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+`site: {url: "https://example.org/our/hub/", language: de, colours: {accent: "#7a1f5c"}}`)
	w.cycle()
	site, stripped := web.New(w.daemon, quietLog), 0
	crawlSite(t, site, "/our/hub/models/pooled", 1, func(address string, response *httptest.ResponseRecorder) {
		if rest, isBelow := strings.CutPrefix(address, "/our/hub"); isBelow && ask(t, site, rest).Body.String() == response.Body.String() {
			stripped++
		} else {
			t.Errorf("%s leaves the prefix, or differs without it", address)
		}
	})
	if moved := ask(t, site, "/our/hub?lang=en"); stripped < 10 || moved.Header().Get("Location") != "/our/hub/?lang=en" {
		t.Errorf("%d links, and a redirect to %q", stripped, moved.Header().Get("Location"))
	}
	w.expect("/?format=embed", "https://example.org/our/hub/?figure=nowcast&format=embed", "Diese Grafik einbetten")
	w.expect("/static/theme.css", "#7a1f5c")
}

func TestBadParametersAreExplained(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	for path, want := range map[string]struct {
		status int
		phrase string
	}{
		"/?date=yesterday":          {400, "Write it as YYYY-MM-DD"},
		"/?date=yesterday&lang=de":  {400, "JJJJ-MM-TT"},
		"/?date=1999-01-01":         {404, "They run from 12 January 2022"},
		"/?date=2022-01-12":         {200, "neither an ensemble nor a built-in nowcast"},
		"/?stratum=nort":            {404, `did you mean "north"?`},
		"/?model=frozn":             {404, `did you mean "frozen"?`},
		"/?lang=french":             {400, "en and de"},
		"/?figure=pie":              {404, "nowcast"},
		"/?format=spreadsheet":      {400, "csv, svg and embed"},
		"/overview?sort=height":     {400, "estimate"},
		"/submissions?page=9":       {404, "This list has 1 page"},
		"/submissions?status=great": {400, "counted"},
		"/models/nobody":            {404, "There is no model"},
		"/nowhere":                  {404, "no page at this address"},
		"/mortality":                {200, "not set up on this hub"},
	} {
		if status := get(t, w.daemon, path).Code; status != want.status {
			t.Errorf("%s: status %d, want %d", path, status, want.status)
		}
		w.expect(path, want.phrase)
	}
	site := web.New(w.daemon, quietLog)
	for _, page := range []string{"/", "/overview", "/data", "/models/pooled", "/scores", "/reports", "/submissions", "/about", "/feed.atom"} {
		for name := range strings.FieldsSeq("date stratum model unit bands sort target page status figure format lang truth from horizon") {
			for _, value := range []string{"%00", "-1", "9999-12-31", ","} {
				if address := page + "?" + name + "=" + value; ask(t, site, address).Code >= http.StatusInternalServerError {
					t.Errorf("%s fails", address)
				}
			}
		}
	}
}

func TestATrendDoesNotCompareWithAnIncompleteCount(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, "tasks: {window: 1, horizons: 1, maturity: 20}\nmodels: [{model: frozen}]\n")
	// Of each date's 100 cases, 90 come after 10 days, and no nowcast reaches a week back.
	file := "reference_date,report_date,location,count\n"
	for _, place := range []string{"north", "south"} {
		for reference := day - 40; reference <= day; reference++ {
			if file += fmt.Sprintf("%s,%[1]s,%s,10\n", reference, place); reference+10 <= day {
				file += fmt.Sprintf("%s,%s,%s,90\n", reference, reference+10, place)
			}
		}
	}
	w.push("data-truth/cases.csv", file)
	w.submitThree()
	w.cycle()
	w.expect("/", "+4% on 2 weeks before", "!+940%")
	w.expect("/overview", "On 2 weeks before", "+4%", "!+940%")
	w.expect("/overview?figure=strata", "change,weeks_before", ",0.04,2,")
}
