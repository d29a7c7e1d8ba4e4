package main

import (
	"log/slog"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/web"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

var (
	groupOfLevel = map[string]string{"national": "total", "states": "location", "age": "age_group"}
	hubEnsembles = map[ensemble.Method]string{ensemble.Mean: "NowcastHub-MeanEnsemble", ensemble.Median: "NowcastHub-MedianEnsemble"}
)

func checkGermanScores(t *testing.T, expected []sharedtest.Row, tolerance float64, flags ...string) {
	t.Helper()
	_, folder := sharedtest.GermanHub(t)
	got := map[string]sharedtest.Row{}
	for _, rule := range []string{"as-of:2022-08-08", "maturity:40"} {
		args := append([]string{"score", "--source", folder, "--truth", rule, "--by", "group,model", "--baseline", "frozen", "--format", "csv"}, flags...)
		for _, row := range sharedtest.ParseRows(t, succeed(t, args...)) {
			got[row.Key("truth", "group", "model")] = row
		}
	}
	for _, want := range expected {
		want["group"] = groupOfLevel[want["level"]]
		key := want.Key("truth", "group", "model")
		for column := range want {
			if value := got[key].Number(column); !math.IsNaN(want.Number(column)) && !sharedtest.Close(value, want.Number(column), tolerance) {
				t.Errorf("%s %s = %v, want %s", key, column, value, want[column])
			}
		}
	}
}

func TestGermanScores(t *testing.T) {
	t.Parallel()
	checkGermanScores(t, sharedtest.Rows(t, "germany/expected/scores-real-time.csv"), 1e-5)
}

func TestGermanPublishedScores(t *testing.T) {
	t.Parallel()
	expected := slices.DeleteFunc(sharedtest.Rows(t, "germany/expected/scores-published.csv"), func(r sharedtest.Row) bool { return r["reproducible"] != "yes" })
	checkGermanScores(t, expected, 1e-6, "--retrospective", "--exclude", sharedtest.Path(t, "germany/exclusions.csv"))
}

// values returns a table's values of one stratum.
func values(t *testing.T, spec submissions.Spec, table *submissions.Table, stratum truth.Stratum) map[[2]float64]float64 {
	t.Helper()
	tasks, err := spec.Tasks(table)
	if err != nil {
		t.Fatal(err)
	}
	found := map[[2]float64]float64{}
	for i, task := range tasks {
		for output, value := range table.Forecast(i).All() {
			if task.Stratum == stratum {
				found[[2]float64{float64(task.Horizon), output.Level}] = value
			}
		}
	}
	return found
}

// A germanRound compares ensembles with those that the real hub published.
type germanRound struct {
	source *offline.Source
	theirs map[ensemble.Method]*submissions.Table
}

func (g germanRound) check(t *testing.T, method ensemble.Method, ours *submissions.Table, row sharedtest.Row) {
	t.Helper()
	stratum := truth.NewStratum(row["location"], row["age_group"])
	got, want := values(t, g.source.Hub.Spec, ours, stratum), values(t, g.source.Hub.Spec, g.theirs[method], stratum)
	if len(want) == 0 {
		t.Errorf("%v: the hub has no %s ensemble", row, method)
	}
	for key, value := range want {
		if math.Abs(got[key]-value) > 0.5+1e-6 {
			t.Fatalf("%v, %s at %v: %v, want %v", row, method, key, got[key], value)
		}
	}
}

func openGermanRound(t *testing.T, source *offline.Source, date calendar.Date) germanRound {
	t.Helper()
	g := germanRound{source, map[ensemble.Method]*submissions.Table{}}
	for method, model := range hubEnsembles {
		_, folder := sharedtest.GermanHub(t)
		content, err := os.ReadFile(filepath.Join(folder, submissions.Name{Model: model, Round: date}.Path()))
		if g.theirs[method], _ = source.Hub.Spec.Read(content); err != nil || g.theirs[method] == nil {
			t.Fatalf("%s on %s: %v", model, date, err)
		}
	}
	return g
}

func recordedMembers(t *testing.T) (*offline.Source, map[calendar.Date][]sharedtest.Row) {
	t.Helper()
	_, folder := sharedtest.GermanHub(t)
	source, err := offline.Open(folder, config.Config{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = source.Close() })
	byDate := map[calendar.Date][]sharedtest.Row{}
	for _, row := range sharedtest.Rows(t, "germany/expected/ensemble-members.csv") {
		date, _ := calendar.Parse(row["forecast_date"])
		byDate[date] = append(byDate[date], row)
	}
	return source, byDate
}

func TestGermanEnsemblesFromTheRecordedMembers(t *testing.T) {
	t.Parallel()
	source, byDate := recordedMembers(t)
	checked := 0
	for date, rows := range byDate {
		g, built := openGermanRound(t, source, date), map[string]*submissions.Table{}
		members := map[string]ensemble.Member{}
		for _, row := range slices.DeleteFunc(rows, func(r sharedtest.Row) bool { return r["reproducible"] != "yes" }) {
			var named []ensemble.Member
			for model := range strings.SplitSeq(row["members"], ";") {
				if members[model].Table == nil {
					found, err := source.NamedMembers(date, []string{model})
					if err != nil {
						t.Fatal(err)
					}
					members[model] = found[0]
				}
				named = append(named, members[model])
			}
			for method := range hubEnsembles {
				key := row["members"] + string(method)
				if built[key] == nil {
					built[key], _ = ensemble.Combine(method, named)
				}
				g.check(t, method, built[key], row)
			}
			checked++
		}
	}
	if t.Logf("%d rows reproduced", checked); checked < 115*23 {
		t.Errorf("only %d rows were checked", checked)
	}
}

func TestGermanMembershipRule(t *testing.T) {
	t.Parallel()
	source, byDate := recordedMembers(t)
	var agreed, all float64
	for date, rows := range byDate {
		if date < calendar.New(2022, 1, 5) {
			continue
		}
		selection, err := source.Select(t.Context(), date)
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows {
			recorded := slices.Sorted(strings.SplitSeq(row["members"], ";"))
			if all++; slices.ContainsFunc(selection.Rosters, func(r ensemble.Roster) bool {
				return r.Stratum == truth.NewStratum(row["location"], row["age_group"]) && slices.Equal(r.Members, recorded)
			}) {
				agreed++
			}
		}
	}
	if t.Logf("the recorded members on %v of %v rows: %.1f%%", agreed, all, 100*agreed/all); !(agreed/all >= 0.96) {
		t.Fail()
	}
	_, folder := sharedtest.GermanHub(t)
	date := calendar.New(2022, 2, 15)
	g := openGermanRound(t, source, date)
	for method := range hubEnsembles {
		ours, findings := source.Hub.Spec.Read(succeed(t, "ensemble", "--source", folder, "--date", date.String(), "--method", string(method)))
		if ours == nil || ours.Rows() != g.theirs[method].Rows() {
			t.Fatalf("%s: %v", method, findings)
		}
		for _, row := range byDate[date] {
			g.check(t, method, ours, row)
		}
	}
}

// backtest scores a model over the study with the independent script, and returns its rows: national, states and age.
func backtest(t *testing.T, flags ...string) []sharedtest.Row {
	t.Helper()
	_, folder := sharedtest.GermanHub(t)
	out := t.TempDir()
	succeed(t, append([]string{"nowcast", "--source", folder, "--date", "2021-11-22", "--to", "2022-04-29", "--out", out}, flags...)...)
	scores, err := sharedtest.Tool(t.Context(), t, "check-wis", out, "--maturity", "40").Output()
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("\n%s", scores)
	rows := sharedtest.ParseRows(t, scores)
	if len(rows) != 3 || rows[0]["n"] != "4611" || rows[1]["n"] != "73776" || rows[2]["n"] != "27666" {
		t.Fatal("some nowcasts are missing")
	}
	return rows
}

func TestGermanChainladderIsNoWorseThanTheOriginal(t *testing.T) {
	t.Parallel()
	for i, row := range backtest(t, "--model", "chainladder") {
		if original := []float64{130.1, 12.83, 23.31}[i]; !(row.Number("wis") <= original) {
			t.Errorf("%s: WIS %s, the original has %v", row["level"], row["wis"], original)
		}
	}
}

func TestGermanPooledBeatsTheRealEnsembles(t *testing.T) {
	t.Parallel()
	for i, row := range backtest(t, "--model", "pooled") {
		half, most := row.Number("coverage_50"), row.Number("coverage_95")
		if !(row.Number("wis") < []float64{90.1, 10.89, 17.20}[i] && half >= 0.42 && half <= 0.6 && most >= 0.9 && most <= 0.98) {
			t.Error(row)
		}
	}
}

func TestPooledBeatsChainladderOnWeeklyData(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"icosari-sari", "survstat-rsv"} {
		content, source, out := sharedtest.Read(t, "weekly/reporting_triangle-"+name+".csv"), t.TempDir(), t.TempDir()
		counts, err := truth.Read(name, content)
		if err != nil || os.WriteFile(filepath.Join(source, "truth.csv"), content, 0o600) != nil {
			t.Fatal(err)
		}
		first, last := calendar.Weekly.Add(counts.FirstReference(), 26), calendar.Weekly.Add(counts.Date(), -4)
		for _, model := range []string{"chainladder", "pooled"} {
			succeed(t, "nowcast", "--source", source, "--model", model, "--date", first.String(), "--to", last.String(), "--out", out)
		}
		rows := sharedtest.ParseRows(t, succeed(t, "score", "--source", source, "--truth", "maturity:4", "--format", "csv", out))
		ladder, pooled := rows[0], rows[1]
		t.Logf("%s: WIS %.3f against %.3f, 95%% coverage %.3f, %s forecasts", name, pooled.Number("wis"), ladder.Number("wis"), pooled.Number("coverage_95"), pooled["n"])
		if !(pooled["n"] == ladder["n"] && pooled.Number("wis") < ladder.Number("wis") && pooled.Number("coverage_95") >= 0.88 && pooled.Number("coverage_95") <= 0.98) {
			t.Fail()
		}
	}
}

func TestEveryModelNowcastsAGermanDayWithoutAReport(t *testing.T) {
	t.Parallel()
	for _, model := range builtin.Names() {
		file := succeed(t, "nowcast", "--truth", sharedtest.Path(t, "germany/reports-long.csv.gz"), "--model", model, "--date", "2022-07-17",
			"--where", "location=DE,DE-HB", "--where", "age_group=00+")
		if rows := sharedtest.ParseRows(t, file); len(rows) != 2*29*8 {
			t.Errorf("%s gives %d rows", model, len(rows))
		}
	}
}

func TestGermanRepositoryOnTheSite(t *testing.T) {
	t.Parallel()
	options := hub.Options{Config: config.Default(), Publish: true}
	options.Config.Source, _ = sharedtest.GermanHub(t)
	options.Config.State = t.TempDir()
	daemon, err := hub.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	defer daemon.Close()
	if _, err := daemon.Cycle(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	site := web.New(daemon, slog.New(slog.DiscardHandler))
	for _, c := range []struct {
		path, text string
		times      int
	}{
		{"/submissions?status=late", `<span class="warn strong">late</span>`, 6},
		{"/api/v1/submissions?status=retrospective&format=csv", ",retrospective,true,", 6},
		{"/models", `href="./models/`, 17},
		{"/scores?format=csv", ",130.12", 1},
		{"/", "Its last round, of 29 April 2022", 1},
	} {
		response := httptest.NewRecorder()
		site.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, c.path, nil))
		if got := strings.Count(response.Body.String(), c.text); got != c.times {
			t.Errorf("%s has %q %d times, want %d", c.path, c.text, got, c.times)
		}
	}
}
