package ensemble_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func referenceMembers(t *testing.T) (members []ensemble.Member) {
	t.Helper()
	weights := map[string]float64{}
	for _, row := range sharedtest.Rows(t, "scoring/ensemble/weights.csv") {
		weights[row["model_id"]] = row.Number("weight")
	}
	builders := map[string]*submissions.Builder{}
	for _, row := range sharedtest.Rows(t, "scoring/ensemble/input.csv") {
		if builders[row["model_id"]] == nil {
			builders[row["model_id"]] = submissions.NewBuilder("target", "horizon", "location")
		}
		b := builders[row["model_id"]]
		b.Add(b.Task(row["target"], row["horizon"], row["location"]), submissions.QuantileAt(row.Number("output_type_id")), row.Number("value"))
	}
	for _, model := range slices.Sorted(maps.Keys(builders)) {
		members = append(members, ensemble.Member{Model: model, Table: builders[model].Table(), Weight: weights[model]})
	}
	return members
}

func valueOf(table *submissions.Table, row sharedtest.Row) float64 {
	for i := range table.Len() {
		if f := table.Forecast(i); slices.Equal(f.Tasks(), []string{row["target"], row["horizon"], row["location"]}) {
			value, _ := f.Value(submissions.QuantileAt(row.Number("output_type_id")))
			return value
		}
	}
	return -1
}

func TestMeansAndMediansMatchHubEnsembles(t *testing.T) {
	for _, method := range []ensemble.Method{ensemble.Mean, ensemble.Median, ensemble.WeightedMean, ensemble.WeightedMedian} {
		table, err := ensemble.Combine(method, referenceMembers(t))
		expected := sharedtest.Rows(t, "scoring/ensemble/expected-"+string(method)+".csv")
		if err != nil || table.Rows() != len(expected) {
			t.Fatalf("%s: %v", method, err)
		}
		for _, want := range expected {
			if got := valueOf(table, want); !sharedtest.Close(got, want.Number("value"), 1e-9) {
				t.Errorf("%s: got %v for %v", method, got, want)
			}
		}
	}
}

// hubEnsembles pools a grid of points, and treats ties in its own way, so only closeness can be asked for.
func TestLinearPoolsAreCloseToHubEnsembles(t *testing.T) {
	for name, isWeighted := range map[string]bool{"linear-pool": false, "weighted-linear-pool": true} {
		members := referenceMembers(t)
		for i := 0; !isWeighted && i < len(members); i++ {
			members[i].Weight = 0
		}
		table, err := ensemble.Combine(ensemble.LinearPool, members)
		if err != nil {
			t.Fatal(err)
		}
		var worst, sum float64
		expected := sharedtest.Rows(t, "scoring/ensemble/expected-"+name+".csv")
		for _, want := range expected {
			at := func(level string) float64 {
				row := maps.Clone(want)
				row["output_type_id"] = level
				return valueOf(table, row)
			}
			off := math.Abs(valueOf(table, want)-want.Number("value")) / (at("0.99") - at("0.01"))
			worst, sum = max(worst, off), sum+off
		}
		if t.Logf("%s: off by at most %.2f%% of the range, %.3f%% on average", name, 100*worst, 100*sum/float64(len(expected))); !(worst < 0.02) {
			t.Fail()
		}
	}
}

func TestTrainingFavoursTheBetterModelAndWidensWhatIsTooNarrow(t *testing.T) {
	counts, err := truth.Read("truth.csv", []byte("date,value_0d\n2022-01-02,0\n"))
	if err != nil {
		t.Fatal(err)
	}
	spec := submissions.DefaultSpec(counts)
	spec.Horizons, spec.Levels = []int{0}, []float64{0.25, 0.5, 0.75}
	round := func(errors ...float64) *ensemble.Selection {
		var members []ensemble.Member
		for i, model := range []string{"near", "far"} {
			b := submissions.NewBuilder(spec.Columns()...)
			for k, level := range spec.Levels {
				b.Add(b.Task(spec.Task(truth.Stratum{}, counts.Date(), 0).Values()...), submissions.QuantileAt(level), 100+errors[i]+float64(k-1))
			}
			members = append(members, ensemble.Member{Model: model, Table: b.Table()})
		}
		selection, err := ensemble.Rule{Spec: spec, Truth: counts, Minimum: 2}.Select(members)
		if err != nil {
			t.Fatal(err)
		}
		return selection
	}
	groupOf := func(truth.Stratum) string { return "all" }
	training, err := ensemble.Train([]*ensemble.Selection{round(5, 20), round(-5, -20)}, groupOf, func(submissions.Task) (float64, bool) { return 100, true })
	if err != nil || len(training) != 1 || training[0].Weights["near"] < 4*training[0].Weights["far"] || training[0].Widening != 2 {
		t.Fatalf("%+v, %v", training, err)
	}
	table, err := round(0, 10).CombineTrained(training, groupOf)
	if _, q := table.Forecast(0).Quantiles(); err != nil || q[1] > 102 || math.Abs(q[2]-q[0]-4) > 1e-9 {
		t.Errorf("%v, %v", q, err)
	}
}

func TestTrainingTakesTheLevelsThatMembersGive(t *testing.T) {
	spec := submissions.Spec{Step: calendar.Daily, Horizons: []int{0}, Levels: []float64{0.1, 0.25, 0.5, 0.75, 0.9}}
	b := submissions.NewBuilder(spec.Columns()...)
	task := b.Task(spec.Task(truth.Stratum{}, calendar.New(2022, 1, 2), 0).Values()...)
	for _, level := range spec.Levels[1:4] {
		b.Add(task, submissions.QuantileAt(level), 100*level)
	}
	rule := ensemble.Rule{Spec: spec, Objection: func(string, truth.Stratum) string { return "" }}
	selection, err := rule.Select([]ensemble.Member{{Model: "a", Table: b.Table()}})
	if err != nil {
		t.Fatal(err)
	}
	groupOf := func(truth.Stratum) string { return "all" }
	training, err := ensemble.Train([]*ensemble.Selection{selection}, groupOf, func(submissions.Task) (float64, bool) { return 50, true })
	if err != nil || training[0].Weights["a"] != 1 || training[0].Widening != 0.8 {
		t.Fatalf("%+v, %v", training, err)
	}
	table, err := selection.CombineTrained(training, groupOf)
	if _, q := table.Forecast(0).Quantiles(); err != nil || !slices.Equal(q, []float64{30, 50, 70}) {
		t.Errorf("%v, %v", q, err)
	}
}

func TestTheTrainedEnsemblePoolsSamplesWithoutTruth(t *testing.T) {
	spec := submissions.Spec{Step: calendar.Daily, Horizons: []int{0}, Levels: []float64{0.5}}
	var members []ensemble.Member
	for i, model := range []string{"a", "b"} {
		b := submissions.NewBuilder(spec.Columns()...)
		task := b.Task(spec.Task(truth.Stratum{}, calendar.New(2022, 1, 2), 0).Values()...)
		b.Add(task, submissions.QuantileAt(0.5), 5)
		b.Add(task, submissions.Output{Type: submissions.Sample, ID: "1"}, float64(3+i))
		members = append(members, ensemble.Member{Model: model, Table: b.Table()})
	}
	selection, err := ensemble.Rule{Spec: spec}.Select(members)
	if err != nil {
		t.Fatal(err)
	}
	table, err := selection.CombineTrained(nil, func(truth.Stratum) string { return "all" })
	if err != nil {
		t.Fatal(err)
	}
	if outputs, values := table.Forecast(0).Outputs(submissions.Sample); !slices.Equal(values, []float64{3, 4}) || outputs[1].ID != "b/1" {
		t.Errorf("the samples are %v, %v", outputs, values)
	}
}

func TestMembershipIsDecidedForEachStratumWithReasons(t *testing.T) {
	counts, err := truth.Read("truth.csv", []byte("date,location,value_0d\n2022-01-01,a,10\n2022-01-02,a,10\n2022-01-02,b,10\n"))
	if err != nil {
		t.Fatal(err)
	}
	spec := submissions.DefaultSpec(counts)
	spec.Window, spec.Horizons, spec.Levels = 1, []int{-1, 0}, []float64{0.5, 0.9}
	member := func(model, locations string, horizons []int, values ...float64) ensemble.Member {
		b := submissions.NewBuilder(spec.Columns()...)
		for location := range strings.SplitSeq(locations, "") {
			for _, horizon := range horizons {
				for i, value := range values {
					task := spec.Task(truth.NewStratum(location), counts.Date(), horizon)
					b.Add(b.Task(task.Values()...), submissions.QuantileAt(spec.Levels[i]), value)
				}
			}
		}
		return ensemble.Member{Model: model, Table: b.Table()}
	}
	selection, err := ensemble.Rule{Spec: spec, Truth: counts, Minimum: 2}.Select([]ensemble.Member{
		member("good", "ab", spec.Horizons, 12.5, 20), member("rounds up", "a", spec.Horizons, 9.5, 10),
		member("short", "a", []int{0}, 11, 12), member("thin", "a", spec.Horizons, 11),
		member("crossed", "a", spec.Horizons, 12, 11.99), member("low", "a", spec.Horizons, 9.4, 12),
	})
	if err != nil {
		t.Fatal(err)
	}
	a, b := selection.Rosters[0], selection.Rosters[1]
	want := []ensemble.Exclusion{
		{"short", "it lacks horizon -1"}, {"thin", "it lacks the 0.9 quantile for 2022-01-02"},
		{"crossed", "its quantiles cross for 2022-01-02"}, {"low", "its median for 2022-01-02 (9.4) is below the 10 already reported"},
	}
	if diff := cmp.Diff(want, a.LeftOut) + cmp.Diff([]string{"good", "rounds up"}, a.Members); diff != "" || a.TooFew || !b.TooFew {
		t.Errorf("%s\n%+v", diff, selection.Rosters)
	}
	table, err := selection.Combine(ensemble.Mean)
	if _, values := table.Forecast(0).Quantiles(); err != nil || table.Len() != 2 || !slices.Equal(values, []float64{11, 15}) {
		t.Errorf("%d forecasts, the first %v; %v", table.Len(), values, err)
	}
}
