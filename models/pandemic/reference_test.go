package pandemic

import (
	"cmp"
	"flag"
	"math"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

var full = flag.Bool("full", false, "hold 500 runs of every scenario against the reference values")

func referenceNetwork(t testing.TB) Network {
	t.Helper()
	n, err := ReadNetwork("cities.csv", sharedtest.Read(t, "pandemic/cities.csv"), "flows.csv", sharedtest.Read(t, "pandemic/flows.csv"))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func preset(t testing.TB, profile Profile, vaccination Vaccination) Scenario {
	t.Helper()
	s, err := Preset{profile, vaccination}.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func summarise(t testing.TB, n Network, s Scenario, runs int) Summary {
	t.Helper()
	results, err := Simulate(t.Context(), n, s, 1, runs)
	if err != nil {
		t.Fatal(err)
	}
	return results.Summary()
}

func TestDurationsMatchTheReference(t *testing.T) {
	for _, row := range sharedtest.Rows(t, "pandemic/progression.csv") {
		s := preset(t, map[string]Profile{"1.5": Moderate, "2.2": Severe}[row["r0_max"]], NoVaccination)
		stage := map[string]Duration{"exposed": s.Exposed, "infectious": s.Infectious}[row["stage"]]
		if got := stage.probabilities()[int(row.Number("steps"))-1]; !sharedtest.Close(got, row.Number("probability"), 1e-9) {
			t.Errorf("%v: got %v", row, got)
		}
	}
}

// paperTolerance is in percentage points; 0 where the paper's figure is known not to follow from its model.
func paperTolerance(variant string, vaccination Vaccination, zone Zone) float64 {
	everywhere := vaccination == All30 || vaccination == All50
	switch {
	case variant == "scaled 1.5" && (zone != South || !everywhere):
		return 4
	case variant != "literal 2.2" || vaccination == All50 && (zone == Total || zone == North):
		return 0
	case everywhere:
		return 5
	}
	return 3
}

func TestAttackRatesMatchTheReferenceAndThePaper(t *testing.T) {
	n := referenceNetwork(t)
	expected, paper := map[string]sharedtest.Row{}, map[string]sharedtest.Row{}
	for _, row := range sharedtest.Rows(t, "pandemic/expected_attack_rates.csv") {
		expected[row["variant"]+" "+row["r0_max"]+row["scenario"]+row["zone"]] = row
	}
	for _, row := range sharedtest.Rows(t, "pandemic/table1.csv") {
		paper[row["r0_max"]+row["scenario"]] = row
	}
	for _, variant := range []struct {
		name    string
		profile Profile
		scale   float64
		runs    [4]int // by vaccination; more where the attack rate is skewed
	}{
		{"literal 1.5", Moderate, 1, [4]int{50, 50, 500, 500}},
		{"scaled 1.5", Moderate, 2 / 1.9, [4]int{50, 50, 100, 100}},
		{"literal 2.2", Severe, 1, [4]int{10, 10, 25, 25}},
	} {
		for i, vaccination := range Vaccinations() {
			runs := variant.runs[i]
			if *full {
				runs = 500
			}
			s := preset(t, variant.profile, vaccination)
			s.R0 *= variant.scale
			summary := summarise(t, n, s, runs)
			t.Logf("%s %s: %.1f%% die out", variant.name, vaccination, 100*summary.DiedOut)
			for _, zone := range summary.Zones {
				want := expected[variant.name+string(vaccination)+string(zone.Zone)]
				mean, se := 100*zone.AttackRate.Mean, 100*zone.AttackRate.SD/math.Sqrt(float64(runs))
				published := paper[strings.Fields(variant.name)[1]+string(vaccination)].Number("attack_" + string(zone.Zone) + "_pct")
				t.Logf("  %-7s %6.2f, reference %6.2f, paper %2.0f", zone.Zone, mean, want.Number("mean"), published)
				if tolerance := 4*math.Hypot(se, want.Number("se")) + 0.3; !(math.Abs(mean-want.Number("mean")) <= tolerance) {
					t.Errorf("%s %s %s: %.2f is not within %.2f of the reference", variant.name, vaccination, zone.Zone, mean, tolerance)
				}
				if tolerance := cmp.Or(paperTolerance(variant.name, vaccination, zone.Zone), 100); !(math.Abs(mean-published) <= tolerance) {
					t.Errorf("%s %s %s: %.2f is not within %v of the paper", variant.name, vaccination, zone.Zone, mean, tolerance)
				}
			}
		}
	}
}

func Benchmark500Runs(b *testing.B) {
	n := referenceNetwork(b)
	for _, profile := range Profiles() {
		b.Run(string(profile), func(b *testing.B) {
			seconds := sharedtest.CPUSeconds(func() {
				for b.Loop() {
					summarise(b, n, preset(b, profile, NoVaccination), 500)
				}
			})
			b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
		})
	}
}
