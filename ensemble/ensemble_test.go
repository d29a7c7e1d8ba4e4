package ensemble_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func referenceMembers(t *testing.T) (members []ensemble.Member) {
	t.Helper()
	builders := map[string]*submissions.Builder{}
	for _, row := range sharedtest.Rows(t, "scoring/ensemble/input.csv") {
		if builders[row["model_id"]] == nil {
			builders[row["model_id"]] = submissions.NewBuilder("target", "horizon", "location")
		}
		b := builders[row["model_id"]]
		b.Add(b.Task(row["target"], row["horizon"], row["location"]), submissions.QuantileAt(row.Number("output_type_id")), row.Number("value"))
	}
	for _, model := range slices.Sorted(maps.Keys(builders)) {
		members = append(members, ensemble.Member{Model: model, Table: builders[model].Table()})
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

func TestMeanAndMedianMatchHubEnsembles(t *testing.T) {
	for _, method := range []ensemble.Method{ensemble.Mean, ensemble.Median} {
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
