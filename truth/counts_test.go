package truth_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func day(text string) calendar.Date {
	date, err := calendar.Parse(text)
	if err != nil {
		panic(err)
	}
	return date
}

func read(t testing.TB, content string) *truth.Counts {
	t.Helper()
	counts, err := truth.Read("truth.csv", []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

// describe writes down all that a view shows of some strata.
func describe(c *truth.Counts, strata ...truth.Stratum) string {
	var b strings.Builder
	total, hasTotal := c.Total()
	fmt.Fprintln(&b, c.Strata(), c.Date(), c.FirstReference(), c.LastReference(), total, hasTotal)
	for _, s := range strata {
		last, reported := c.LastReport(s)
		fmt.Fprintln(&b, s, c.Has(s), last, reported)
		triangle := c.Triangle(s, 1000, 12)
		for i := range triangle.Rows() {
			end := triangle.Date(i)
			fmt.Fprint(&b, end, triangle.Row(i), triangle.Reported(i), c.Sum(s, end, 3), c.AsOf(c.Date()+50).Sum(s, end, 1))
			for _, text := range []string{"latest", "maturity:2", "as-of:2022-01-20"} {
				rule, _ := truth.ParseRule(text)
				value, ok := c.Observed(rule, s, end, 3)
				fmt.Fprintln(&b, value, ok)
			}
		}
	}
	return b.String()
}

func TestNoViewChangesWhenLaterReportsAreAdded(t *testing.T) {
	strata := []truth.Stratum{truth.NewStratum("all"), truth.NewStratum("a"), truth.NewStratum("b")}
	rapid.Check(t, func(t *rapid.T) {
		step := rapid.SampledFrom([]calendar.Step{calendar.Daily, calendar.Weekly}).Draw(t, "step")
		start := day("2022-01-02")
		date := start + calendar.Date(rapid.IntRange(0, 20*int(step)).Draw(t, "date"))
		then, now := truth.NewBuilder("location"), truth.NewBuilder("location")
		then.Add(strata[0], start, start, 1)
		now.Add(strata[0], start, start, 1)
		for range rapid.IntRange(0, 80).Draw(t, "reports") {
			stratum := rapid.SampledFrom(strata).Draw(t, "stratum")
			reference := step.Add(start, rapid.IntRange(-5, 25).Draw(t, "reference"))
			reported := reference + calendar.Date(rapid.IntRange(0, 15*int(step)).Draw(t, "delay"))
			amount := float64(rapid.IntRange(-5, 20).Draw(t, "amount"))
			now.Add(stratum, reference, reported, amount)
			if reported <= date {
				then.Add(stratum, reference, reported, amount)
			}
		}
		before, err := then.Counts(step)
		if err != nil {
			t.Fatal(err)
		}
		after, err := now.Counts(step)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(describe(before.AsOf(date), strata...), describe(after.AsOf(date), strata...)); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestTruthRules(t *testing.T) {
	counts := read(t, `date,value_0d,value_1d,value_2d,value_>2d
2022-01-01,10,5,-1,100
2022-01-02,20,6,2,
2022-01-03,30,7,1,
2022-01-04,40,8,,
2022-01-05,50,,,
`)
	for _, c := range []struct {
		rule, end string
		want      float64
		known     bool
	}{
		{"latest", "2022-01-02", 142, true},
		{"as-of:2022-01-05", "2022-01-02", 142, true},
		{"as-of:2022-01-04", "2022-01-02", 42, true},
		{"maturity:0", "2022-01-02", 35, true},
		{"maturity:1", "2022-01-02", 40, true},
		{"maturity:1", "2022-01-04", 86, true},
		{"maturity:1", "2022-01-05", 0, false},
		{"as-of:2022-01-06", "2022-01-02", 0, false},
		{"as-of:2022-01-02", "2022-01-03", 0, false},
		{"latest", "2022-01-06", 0, false},
	} {
		rule, err := truth.ParseRule(c.rule)
		if err != nil || rule.String() != c.rule {
			t.Fatalf("ParseRule(%s) = %s, %v", c.rule, rule, err)
		}
		if got, known := counts.Observed(rule, truth.Stratum{}, day(c.end), 2); got != c.want || known != c.known {
			t.Errorf("%s for %s: %v, %v; want %v, %v", c.rule, c.end, got, known, c.want, c.known)
		}
	}
}

func TestNegativeRevisionsAreKeptAndCanBeMovedBack(t *testing.T) {
	counts := read(t, "date,value_0d,value_1d,value_2d,value_3d\n2022-01-01,5,2,-4,1\n2022-01-02,1,-3,0,\n")
	if sum := counts.Sum(truth.Stratum{}, day("2022-01-02"), 1); sum != -2 {
		t.Errorf("the truth has %v, want -2", sum)
	}
	triangle := counts.Triangle(truth.Stratum{}, 10, 3)
	triangle.MoveNegativesBack()
	if diff := cmp.Diff([][]float64{{3, 0, 0, 1}, {0, 0, 0}}, [][]float64{triangle.Row(0), triangle.Row(1)}); diff != "" {
		t.Error(diff)
	}
}

func TestAMissingReportIsNotAReportOfZeros(t *testing.T) {
	counts := read(t, "date,value_0d,value_1d,value_2d\n2022-01-01,5,,0\n2022-01-02,,0,\n2022-01-03,0,,\n")
	triangle := counts.AsOf(day("2022-01-04")).Triangle(truth.Stratum{}, 10, 2)
	var got []bool
	for i := range triangle.Rows() {
		got = append(got, triangle.Reported(i))
	}
	if want := []bool{true, false, true, false}; !slices.Equal(got, want) {
		t.Errorf("reported = %v, want %v", got, want)
	}
}

func TestCompleteKeepsStrataThatAnUpdateLost(t *testing.T) {
	const header = "date,location,value_0d,value_1d\n"
	older := read(t, header+"2022-01-01,a,1,\n2022-01-01,b,2,\n")
	whole, added := read(t, header+"2022-01-01,a,1,4\n2022-01-02,a,3,\n").Complete(older)
	a, b := truth.NewStratum("a"), truth.NewStratum("b")
	last, _ := whole.LastReport(b)
	if !slices.Equal(added, []truth.Stratum{b}) || last != day("2022-01-01") ||
		whole.Sum(a, whole.Date(), 2) != 8 || whole.Sum(b, whole.Date(), 2) != 2 {
		t.Errorf("added %v:\n%s", added, describe(whole, a, b))
	}
}

func TestTotalIsFoundByNameOrBySum(t *testing.T) {
	for rows, want := range map[string]string{
		"DE,00+,9|DE,80+,4|DE-BY,00+,3|DE-BY,80+,1": "DE, 00+",
		"01,x,4|02,x,5|US,x,9":                      "US, x",
		"north,x,4|south,x,5|west,x,20":             "",
		"north,x,4":                                 "north, x",
	} {
		counts := read(t, "date,location,age_group,value_0d\n2022-01-01,"+strings.ReplaceAll(rows, "|", "\n2022-01-01,"))
		if total, found := counts.Total(); found != (want != "") || found && total.String() != want {
			t.Errorf("%s: total %s, %v; want %q", rows, total, found, want)
		}
	}
}
