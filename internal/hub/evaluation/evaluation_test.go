package evaluation

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestAPackReadsBackAsItWas(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 2)), Round{Date: 19000}
	numbers := func(n int) (values []float64) {
		for range n {
			values = append(values, 1e3*random.NormFloat64())
		}
		return values
	}
	for _, model := range []string{"a", "b"} {
		entry := Entry{Model: model}
		for i := range 50 {
			levels := []float64{0.1, 0.5, 0.9}[:random.IntN(4)]
			entry.Forecasts = append(entry.Forecasts, Forecast{
				Task:   submissions.Task{Stratum: truth.NewStratum([]string{"x", "ü,\""}[i%2], "00+"), ForecastDate: r.Date, End: r.Date - 3, Horizon: 20 - i},
				Levels: levels, Values: numbers(len(levels)), Samples: numbers(random.IntN(3)), Mean: []float64{math.NaN(), 7}[i%2], Filled: i%3 == 0,
			})
		}
		r.Entries = append(r.Entries, entry)
	}
	pack, err := r.Pack()
	if err != nil {
		t.Fatal(err)
	}
	got, err := Unpack(pack)
	if diff := cmp.Diff(r, got, cmpopts.EquateEmpty(), cmpopts.EquateNaNs(), cmpopts.EquateComparable(truth.Stratum{})); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
	if _, err := Unpack(pack[:len(pack)-5]); err == nil {
		t.Error("a pack that was cut short was read")
	}
}

func TestMeasuresOfSamplesAndPerPopulation(t *testing.T) {
	// For the draws 1 and 3 and the outcome 4: E|X - y| = 2, and E|X - X'| = 1.
	m := (&gauge{scale: scoring.Natural}).measure(&Forecast{Samples: []float64{10, 30}, Mean: math.NaN()}, 40, 0.1, true)
	for measure, want := range map[Measure]float64{CRPS: 1.5, SEMean: 4, AEMedian: 2, Bias: -1} {
		if !sharedtest.Close(m[measure], want, 1e-12) {
			t.Errorf("%s = %v, want %v", measure, m[measure], want)
		}
	}
	if !math.IsNaN(m[WIS]) || !math.IsNaN(m[CRPSApprox]) {
		t.Errorf("without quantiles, WIS is %v and the approximate CRPS %v", m[WIS], m[CRPSApprox])
	}
}

func TestTheExampleIsAProtocolWhosePeriodIsStillToCome(t *testing.T) {
	now := time.Date(2026, time.December, 31, 23, 0, 0, 0, time.UTC)
	// So is the example with all its options switched on.
	options := regexp.MustCompile(`(?m)^( *)# ((?:\w+:|  ).*)$`)
	for _, content := range [][]byte{Example(now), options.ReplaceAll(Example(now), []byte("$1$2"))} {
		p, err := readProtocol(ExamplePath, content)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Period.Value; got.From.String() != "2027-02-01" || got.To.String() != "2027-07-31" {
			t.Errorf("the period is %v", got)
		}
	}
}

func TestDifferencesNameTheNumber(t *testing.T) {
	for _, c := range []struct{ name, recomputed, stated, want string }{
		{"t.csv", "group,model,wis\nx,a,1.5\nx,b,2\n", "group,model,wis\r\nx,b,2.0000000000001\r\nx,a,1.5\r\n", ""},
		{"t.csv", "group,model,wis\nx,a,1.5\nx,b,2\n", "group,model,wis\nx,a,1.5\nx,b,1.9\n", "t.csv:3: wis of x, b is 1.9, but recomputed it is 2"},
		{"t.csv", "group,model,wis\nx,a,1.5\nx,b,2\n", "group,model,wis\nx,a,1.5\n", "t.csv lacks the row for x, b"},
		{"p.html", "<p>\nwith 91% less", "<p>\nwith 97% less", `p.html:2: after "<p> with" it has "97", but recomputed it has "91"`},
		{"p.html", "a wins by 1", "b wins by 2", `p.html:1: after "" it has "b", but recomputed it has "a"`},
	} {
		if got := strings.Join(Differences(File{c.name, []byte(c.recomputed)}, []byte(c.stated)), "\n"); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
