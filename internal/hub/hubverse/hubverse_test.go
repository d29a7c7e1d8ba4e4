package hubverse

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func hubWith(round string) *Hub {
	return must(Open([]File{
		{AdminFile, []byte(`{"file_format": ["csv", "parquet"], "timezone": "UTC"}`)},
		{TasksFile, fmt.Appendf(nil, `{"schema_version": "v5.0.0", "rounds": [%s]}`, round)},
	}, limits.Input{}))
}

// variants has daily shares of clades, with a date but no horizon.
const variants = `{"round_id_from_variable": true, "round_id": "nowcast_date", "submissions_due": {"relative_to": "nowcast_date", "start": -2, "end": 0},
 "model_tasks": [{"task_ids": {"nowcast_date": {"required": ["2025-01-08"]}, "target_date": {"optional": ["2025-01-06", "2025-01-09"]},
   "location": {"optional": ["AL"]}, "clade": {"required": ["24A", "other"]}},
  "output_type": {"mean": {"output_type_id": {"required": null}, "value": {"type": "double", "minimum": 0, "maximum": 1}}},
  "target_metadata": [{"target_id": "clade prop", "target_type": "compositional", "is_step_ahead": true, "time_unit": "day"}]}]}`

// scenarios has a round with a name, a peak without a horizon, and samples that are required.
const scenarios = `{"round_id_from_variable": false, "round_id": "round_1", "submissions_due": {"start": "2025-01-01", "end": "2025-01-20"},
 "model_tasks": [{"task_ids": {"origin_date": {"required": ["2025-01-04"]}, "scenario": {"required": ["A"], "optional": ["B"]},
   "target": {"required": ["inc"]}, "horizon": {"required": [1, 2]}},
  "output_type": {"sample": {"is_required": true, "value": {"type": "integer"},
   "output_type_id_params": {"type": "integer", "min_samples_per_task": 2, "max_samples_per_task": 4, "compound_taskid_set": ["scenario"]}}},
  "target_metadata": [{"target_id": "inc", "target_keys": {"target": "inc"}, "is_step_ahead": true, "time_unit": "week"}]},
 {"task_ids": {"origin_date": {"required": ["2025-01-04"]}, "scenario": {"optional": ["A", "B"]}, "target": {"optional": ["peak"]}, "horizon": {}},
  "output_type": {"pmf": {"output_type_id": {"required": ["early", "late"]}, "value": {"type": "double"}}},
  "target_metadata": [{"target_id": "peak", "target_keys": {"target": "peak"}, "target_type": "ordinal"}]}]}`

func TestCountsOfACompositionalTargetBecomeShares(t *testing.T) {
	h := hubWith(variants)
	spec, strata := h.Spec(), must(h.Strata())
	if spec.Step != calendar.Daily || !slices.Equal(spec.Horizons, []int{-2, 1}) {
		t.Errorf("step %v, horizons %v", spec.Step, spec.Horizons)
	}
	oracle := h.NewOracle(strata)
	for _, file := range []File{
		{"target-data/oracle-output/as_of=2025-03-01/a.csv", []byte("nowcast_date,location,target_date,clade,oracle_value\n2025-01-08,AL,2025-01-06,24A,6\n2025-01-08,AL,2025-01-06,other,2\n")},
		{"target-data/oracle-output/as_of=2025-02-01/a.csv", []byte("nowcast_date,location,target_date,clade,oracle_value\n2025-01-08,AL,2025-01-06,24A,2\n2025-01-08,AL,2025-01-06,other,2\n")},
	} {
		if err := oracle.Add(file); err != nil {
			t.Fatal(err)
		}
	}
	if share, known := oracle.Number(spec.Task(strata[0], calendar.New(2025, time.January, 8), -2)); share != 0.75 || !known {
		t.Errorf("got %v, %v; want the newer version's 6 of 8", share, known)
	}
	const folder = "target-data/time-series/as_of=2025-01-07/nowcast_date="
	if files, _ := h.SeriesFiles([]string{folder + "2025-01-01/a.parquet", folder + "2025-01-08/a.parquet"}); !slices.Equal(files, []string{folder + "2025-01-08/a.parquet"}) {
		t.Errorf("got %v, want the newest round's", files)
	}
}

func TestWhatTheHubRequiresIsTakenFromQuantiles(t *testing.T) {
	h := hubWith(scenarios)
	spec, date := h.Spec(), calendar.New(2025, time.January, 4)
	b := submissions.NewBuilder(spec.Columns()...)
	for horizon := 1; horizon <= 3; horizon++ {
		task := b.Task(spec.Task(truth.NewStratum("A", "inc"), date, horizon).Values()...)
		b.Add(task, submissions.QuantileAt(0), 0)
		b.Add(task, submissions.QuantileAt(1), 80*float64(horizon))
	}
	peak := b.Task(submissions.Task{Stratum: truth.NewStratum("A", "peak"), ForecastDate: date}.Values()...)
	b.Add(peak, submissions.Output{Type: submissions.PMF, ID: "early"}, 0.2)
	b.Add(peak, submissions.Output{Type: submissions.PMF, Level: 1, ID: "late"}, 0.6)
	file := must(spec.Marshal(must(h.Fit(spec, b.Table()))))
	path := spec.Path(submissions.Name{Model: "pooled", Round: date})
	table, findings := submissions.Validator{Spec: spec}.Validate(path, file)
	if table == nil || path != "model-output/nowcasthub-pooled/round_1-nowcasthub-pooled.csv" || table.Len() != 3 {
		t.Fatalf("%s: %v\n%s", path, findings, file)
	}
	if _, p := table.Forecast(0).Outputs(submissions.PMF); math.Abs(p[0]-0.25) > 1e-15 || !slices.Equal(table.Forecast(2).Samples(), []float64{20, 60, 100, 140}) {
		t.Errorf("got\n%s", file)
	}
}

func TestASeriesWithoutAColumnHoldsForEachOfItsValues(t *testing.T) {
	h := hubWith(scenarios)
	series := h.NewSeries(must(h.Strata()))
	if err := series.Add(File{"target-data/admissions.csv", []byte("date,value\n2025-01-04,5\n2025-01-18,7\n2025-01-19,1\n")}); err != nil {
		t.Fatal(err)
	}
	counts, problem, err := series.Counts(h.Spec().Origin)
	if err != nil || problem == "" || len(counts.Strata()) != 2 {
		t.Fatalf("%v, %q, %v", counts.Strata(), problem, err)
	}
	b, gap := truth.NewStratum("B", "inc"), calendar.New(2025, time.January, 11)
	if _, known := counts.Observed(truth.Rule{}, b, gap, 1); known || counts.Standing(b, gap, 1) != 5 || counts.Sum(b, gap+7, 1) != 7 {
		t.Error("a gap must be unknown, with the week before standing in")
	}
}

func TestFaultsThatCannotBeSeenAreNamed(t *testing.T) {
	h := hubWith(strings.Replace(variants, `["AL"]`, `["Zürich"]`, 1))
	const row = "2025-01-08,2025-01-06,Zürich,24A,mean,NA,1\n"
	for rows, want := range map[string]string{
		strings.Replace(row, "ü", "u\u0308", 1): `f:2: the location "Zu` + "\u0308" + `rich" is not one of the hub's; its accents are encoded in another way`,
		row + ",,,,,,\n":                        "f:3: nowcast_date is empty; write 2025-01-08, or remove the row",
	} {
		_, findings := h.Read(h.Spec(), []byte("nowcast_date,target_date,location,clade,output_type,output_type_id,value\n"+rows))
		if findings.Valid() || !strings.HasPrefix(findings[0].In("f"), want) {
			t.Errorf("got %v, want %q", findings, want)
		}
	}
}

func TestASeriesOfOtherStrataIsNamed(t *testing.T) {
	h := hubWith(strings.Replace(variants, `["AL"]`, `["06"]`, 1))
	for location, want := range map[string]string{
		"6":  "a.csv:2: the location \"6\" is not one of the hub's; write 06",
		"０６": "a.csv:2: the location \"０６\" is not one of the hub's; write 06", "CA": "No row of the time series",
	} {
		series := h.NewSeries(must(h.Strata()))
		if err := series.Add(File{"a.csv", []byte("target_date,location,clade,observation\n2025-01-06," + location + ",24A,1\n")}); err != nil {
			t.Fatal(err)
		}
		if _, problem, _ := series.Counts(h.Spec().Origin); !strings.Contains(problem, want) {
			t.Errorf("got %q, want %q", problem, want)
		}
	}
}

func TestMetadataComeToAnEndUnderASchemaOfEndlessLists(t *testing.T) {
	h := hubWith(scenarios)
	h.schema = compileOnce(File{Content: []byte(`{"required": ["lists"], "properties": {"lists": {"$ref": "#/$defs/a"}}, "$defs": {
	 "a": {"type": "array", "items": {"$ref": "#/$defs/b"}}, "b": {"type": "array", "items": {"$ref": "#/$defs/a"}}}}`)}, true)
	if file := must(h.MarshalMetadata(Description{Model: "pooled"})); !strings.Contains(string(file), "lists: []") {
		t.Errorf("got\n%s", file)
	}
}

func FuzzSubmissions(f *testing.F) {
	h := hubWith(scenarios)
	csv := []byte("origin_date,scenario,target,horizon,output_type,output_type_id,value\n2025-01-04,A,peak,NA,pmf,early,1\n2025-01-04,A,peak,,pmf,late,0\n" +
		"2025-01-04,A,inc,1,sample,1,3\n2025-01-04,A,inc,2,sample,1,4\n2025-01-04,A,inc,1,sample,2,5\n2025-01-04,A,inc,2,sample,2,6\n")
	f.Add(csv, false)
	f.Add(must(h.Encode("a.parquet", csv)), true)
	f.Fuzz(func(t *testing.T, content []byte, isParquet bool) {
		path := "model-output/a-b/round_1-a-b" + map[bool]string{false: ".csv", true: ".parquet"}[isParquet]
		validator := submissions.Validator{Spec: h.Spec()}
		table, findings := validator.Validate(path, content)
		if (table != nil) != findings.Valid() {
			t.Fatalf("a table must come with valid findings: %v", findings)
		}
		if table != nil {
			if again, findings := validator.Validate("model-output/a-b/round_1-a-b.csv", must(h.Spec().Marshal(table))); again == nil || again.Rows() != table.Rows() {
				t.Fatalf("written back, it is not the same: %v", findings)
			}
		}
	})
}
