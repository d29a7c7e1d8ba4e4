package offline

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func unpack(t testing.TB, hub string) string {
	t.Helper()
	archive, dir := sharedtest.Path(t, "hubverse/"+hub+".tar.gz"), t.TempDir()
	if _, err := exec.LookPath("tar"); err != nil {
		sharedtest.Missing(t, "tar")
	}
	if output, err := exec.CommandContext(t.Context(), "tar", "xzf", archive, "-C", dir).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return filepath.Join(dir, hub)
}

func openHub(t testing.TB, dir string) *Source {
	t.Helper()
	s := must(Open(dir, config.Config{}))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func TestTheVerdictsOfHubValidations(t *testing.T) {
	for _, c := range sharedtest.Rows(t, "hubverse/validation/cases.csv") {
		s := must(OpenRules(sharedtest.Path(t, "hubverse/validation/"+c["hub"]), config.Config{}))
		var now time.Time
		if c["now"] != "" {
			now = must(time.Parse(time.RFC3339, c["now"]))
		}
		findings := must(s.Validate(t.Context(), []string{c["file"]}, now))[0].Findings
		var failing []string
		for _, finding := range findings {
			if finding.Severity == submissions.Error && (c["scope"] == "all" || string(finding.Check) == c["check"]) {
				failing = append(failing, string(finding.Check))
			}
		}
		slices.Sort(failing)
		if got := strings.Join(slices.Compact(failing), ";"); got != c["failing_checks"] {
			t.Errorf("%s: %q fail, want %q: %v", c["hub"], got, c["failing_checks"], findings)
		}
		_ = s.Close()
	}
}

// valuesOf has each value of a CSV file by the rest of its row.
func valuesOf(t *testing.T, file []byte) map[string]float64 {
	t.Helper()
	rows, values := sharedtest.ParseRows(t, file), map[string]float64{}
	columns := slices.DeleteFunc(slices.Sorted(maps.Keys(rows[0])), func(column string) bool { return column == "value" })
	for _, row := range rows {
		values[row.Key(columns...)] = row.Number("value")
	}
	return values
}

func TestTheRSVHub(t *testing.T) {
	dir := unpack(t, "rsv-forecast-hub")
	s := openHub(t, dir)
	t.Run("scores", func(t *testing.T) {
		for _, c := range []struct {
			file string
			by   []string
		}{{"scores-by-model", []string{"target", "model"}}, {"scores-by-model-horizon", []string{"target", "model", "horizon"}}} {
			for _, scale := range []scoring.Scale{scoring.Natural, scoring.Log} {
				expected := slices.DeleteFunc(sharedtest.Rows(t, "hubverse/rsv-expected/"+c.file+".csv"), func(r sharedtest.Row) bool { return r["scale"] != string(scale) })
				compareScores(t, s, ScoreQuery{Scale: scale, By: c.by}, expected, c.by)
			}
		}
		compareScores(t, s, ScoreQuery{
			Scale: scoring.Natural, By: []string{"target", "model", "forecast_date", "horizon", "location"},
			Where: []Condition{{Column: "location", Values: []string{"US", "06"}}},
		}, sharedtest.Rows(t, "hubverse/rsv-expected/scores-per-forecast-US-06.csv"), []string{"target", "model", "reference_date", "horizon", "location"})
	})
	t.Run("the median of the designated models is the hub's ensemble", func(t *testing.T) { compareEnsembles(t, s, dir) })
	t.Run("snapshots", func(t *testing.T) {
		us := truth.NewStratum("US", "wk inc rsv hosp")
		for _, row := range sharedtest.Rows(t, "hubverse/rsv-expected/parquet-as-csv/time-series-US-hosp.csv") {
			rule := must(truth.ParseRule("as-of:" + row["as_of"]))
			if got, known := s.Hub.Observed(rule, submissions.Task{Stratum: us, End: must(calendar.Parse(row["target_end_date"]))}); !known || got != row.Number("observation") {
				t.Fatalf("%v: got %v, %v", row, got, known)
			}
		}
	})
	t.Run("nowcasts are valid", func(t *testing.T) {
		date := calendar.New(2026, time.January, 10)
		for _, model := range []string{"pooled", "chainladder", "frozen"} {
			answer := must(Nowcaster{Hub: s.Hub, Model: config.Model{Model: model}}.Nowcast(t.Context(), date))
			if err := round.CheckOwn(s.Hub, submissions.Name{Model: model, Round: date}, answer.File); err != nil || answer.Table.Len() < 50 {
				t.Errorf("%s: %d forecasts; %v", model, answer.Table.Len(), err)
			}
		}
	})
}

func compareEnsembles(t *testing.T, s *Source, dir string) {
	t.Helper()
	rows := 0
	for date := range s.rounds {
		ours := valuesOf(t, must(s.Ensemble(t.Context(), date, ensemble.Median, nil)))
		official := valuesOf(t, must(os.ReadFile(filepath.Join(dir, s.Hub.Spec.Path(submissions.Name{Model: "RSVHub-ensemble", Round: date})))))
		for key, want := range official {
			if got, has := ours[key]; !has || math.Abs(got-want) > 1e-12*want {
				t.Fatalf("%s: got %v, want %v", key, got, want)
			}
		}
		if rows += len(official); len(ours) != len(official) {
			t.Errorf("%s: %d rows, want %d", date, len(ours), len(official))
		}
	}
	if rows != 85445 {
		t.Errorf("compared %d rows", rows)
	}
}

func compareScores(t *testing.T, s *Source, query ScoreQuery, expected []sharedtest.Row, keys []string) {
	t.Helper()
	query.Rule, query.Baseline = s.Hub.DefaultRule(), s.OwnBaseline()
	got := map[string]ScoreRow{}
	for _, row := range must(s.Score(t.Context(), query)) {
		got[strings.Join(row.Values, "|")+"|"] = row
	}
	if len(got) != len(expected) {
		t.Fatalf("%d rows by %v, want %d", len(got), query.By, len(expected))
	}
	for _, want := range expected {
		row := got[want.Key(keys...)]
		m := row.Mean()
		for column, value := range map[string]float64{
			"n": float64(row.Measures.Forecasts), "wis": m.WIS, "overprediction": m.Overprediction, "underprediction": m.Underprediction,
			"dispersion": m.Dispersion, "bias": m.Bias, "ae_median": m.AEMedian, "interval_coverage_50": m.Coverage50,
			"interval_coverage_90": row.Measures.Mean(coverage90), "interval_coverage_95": m.Coverage95,
			"wis_relative_skill": row.RelativeSkill, "wis_scaled_relative_skill": row.ScaledSkill,
		} {
			if want[column] != "" && !sharedtest.Close(value, want.Number(column), 1e-9) {
				t.Errorf("%s %s on the %s scale: got %v, want %s", want.Key(keys...), column, query.Scale, value, want[column])
			}
		}
	}
}

func TestTheExampleHub(t *testing.T) {
	dir := unpack(t, "example-complex-forecast-hub")
	s := openHub(t, dir)
	t.Run("files are valid, and written back unchanged", func(t *testing.T) {
		for _, report := range must(s.Validate(t.Context(), nil, time.Time{})) {
			if !report.Valid {
				t.Fatalf("%s: %v", report.Path, report.Findings)
			}
			if !s.Hub.IsSubmission(report.Path) {
				continue
			}
			file := must(os.ReadFile(filepath.Join(dir, report.Path)))
			table, _ := s.Hub.Spec.Read(file)
			written := must(s.Hub.Spec.Marshal(table))
			if difference := cmp.Diff(valuesOf(t, file), valuesOf(t, written)); difference != "" {
				t.Fatalf("%s: %.600s", report.Path, difference)
			}
			if again, findings := s.Hub.Spec.Read(must(s.Hub.Hubverse.Encode("a.parquet", written))); again == nil || !bytes.Equal(must(s.Hub.Spec.Marshal(again)), written) {
				t.Fatalf("%s differs after Parquet: %v", report.Path, findings)
			}
		}
	})
	t.Run("each output type is scored", func(t *testing.T) {
		want := scoreByDefinition(t, dir, "model-output/PSI-DICE/2022-12-17-PSI-DICE.csv")
		date := calendar.New(2022, time.December, 17)
		rows := must(s.Score(t.Context(), ScoreQuery{
			Rule: truth.OracleRule(), Scale: scoring.Natural, From: date, To: date, By: []string{"output_type", "location", "target_end_date"},
			Where: []Condition{{Column: ModelColumn, Values: []string{"PSI-DICE"}}},
		}))
		for _, row := range rows {
			got := map[string]float64{
				"mean": row.Measures.Mean(seMean), "median": row.Measures.Mean(aePoint), "quantile": row.Mean().WIS, "cdf": row.Measures.Mean(rps),
				"pmf": math.Exp(-row.Measures.Mean(logScore)) + 10*row.Measures.Mean(rps), "sample": row.Measures.Mean(crps),
			}[row.Values[0]]
			if key := strings.Join(row.Values, "|") + "|"; !sharedtest.Close(got, want[key], 1e-9) {
				t.Errorf("%s: got %v, want %v", key, got, want[key])
			}
		}
		if len(rows) != 6*16 {
			t.Errorf("%d rows, want six types of 16 tasks", len(rows))
		}
	})
	t.Run("ensembles have each output type, and are valid", func(t *testing.T) {
		date := calendar.New(2022, time.December, 17)
		for _, method := range []ensemble.Method{ensemble.Mean, ensemble.Median, ensemble.LinearPool} {
			file := must(s.Ensemble(t.Context(), date, method, nil))
			if err := round.CheckOwn(s.Hub, submissions.Name{Model: "our-ensemble", Round: date}, file); err != nil {
				t.Errorf("%s: %v", method, err)
			}
			if got, want := bytes.Count(file, []byte{'\n'})-1, 16*(1+1+23+100+4+100); got != want {
				t.Errorf("%s has %d rows, want %d", method, got, want)
			}
		}
	})
}

// scoreByDefinition scores a file with the plainest formulas. A pmf gets the probability of its outcome plus 10 times its RPS.
func scoreByDefinition(t *testing.T, dir, file string) map[string]float64 {
	t.Helper()
	oracle := map[string]float64{}
	for _, row := range sharedtest.ParseRows(t, must(os.ReadFile(filepath.Join(dir, "target-data/oracle-output.csv")))) {
		oracle[row.Key("output_type", "location", "target_end_date", "output_type_id")] = row.Number("oracle_value")
	}
	forecasts, scores := map[string][]sharedtest.Row{}, map[string]float64{}
	for _, row := range sharedtest.ParseRows(t, must(os.ReadFile(filepath.Join(dir, file)))) {
		key := row.Key("output_type", "location", "target_end_date")
		forecasts[key] = append(forecasts[key], row)
	}
	categories := []string{"low", "moderate", "high", "very high"}
	for key, rows := range forecasts {
		n, gaps := float64(len(rows)), make([]float64, len(categories))
		for _, row := range rows {
			x, y, hit := row.Number("value"), oracle[key+"NA|"], oracle[key+row.Key("output_type_id")]
			switch row["output_type"] {
			case "mean":
				scores[key] = (x - y) * (x - y)
			case "median":
				scores[key] = math.Abs(x - y)
			case "quantile":
				scores[key] += 2 * max(row.Number("output_type_id")*(y-x), (1-row.Number("output_type_id"))*(x-y)) / n
			case "cdf":
				scores[key] += (x - hit) * (x - hit)
			case "pmf":
				scores[key] += x * hit
				for k := slices.Index(categories, row["output_type_id"]); k < len(gaps); k++ {
					gaps[k] += x - hit
				}
			case "sample":
				for _, other := range rows {
					scores[key] += (math.Abs(x-y) - math.Abs(x-other.Number("value"))/2) / (n * n)
				}
			}
		}
		for _, gap := range gaps {
			scores[key] += 10 * gap * gap
		}
	}
	return scores
}

func scoresOf(t testing.TB, s *Source, rule string) (lines []string) {
	t.Helper()
	query := ScoreQuery{Rule: must(truth.ParseRule(rule)), Scale: scoring.Natural, By: []string{"group", "model"}, Retrospective: true, Baseline: "frozen"}
	for _, row := range must(s.Score(t.Context(), query)) {
		lines = append(lines, fmt.Sprintln(row.Values, row.Summary, row.RelativeSkill))
	}
	return lines
}

// BenchmarkConvertingTheGermanHub is also the check that it is valid in both layouts, and scores the same to the last bit.
func BenchmarkConvertingTheGermanHub(b *testing.B) {
	b.Cleanup(sharedtest.CleanUp)
	_, folder := sharedtest.GermanHub(b)
	original := openHub(b, folder)
	for b.Loop() {
		s := original
		for range 2 {
			dir := b.TempDir()
			must(s.Convert(b.Context(), dir, time.Now()))
			s = openHub(b, dir)
			for _, report := range must(s.Validate(b.Context(), nil, time.Time{})) {
				if !report.Valid {
					b.Fatalf("%s: %v", report.Path, report.Findings)
				}
			}
			for _, rule := range []string{"latest", "maturity:40", "as-of:2022-08-08"} {
				if difference := cmp.Diff(scoresOf(b, original, rule), scoresOf(b, s, rule)); difference != "" {
					b.Fatalf("in the %s layout, under %s: %s", s.Hub.Layout(), rule, difference)
				}
			}
		}
	}
}
