package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
	"github.com/nowcasthub/nowcasthub/truth"
)

// summerCount peaks on day 200, at twice the trough.
func summerCount(date calendar.Date) float64 {
	return math.Round(1000 * math.Pow(2, math.Cos(2*math.Pi*float64(seasonality.DayOfYear(date)-200)/seasonality.Days)/2))
}

func seasonalitySettings(text string) (settings Seasonality, err error) {
	node, err := yamlfile.Parse("hub.yaml", []byte(text))
	if err != nil {
		return settings, err
	}
	err = yamlfile.Decode(node, &settings)
	return settings, err
}

func runSeasonality(t *testing.T, job Job, inputs Inputs) (SeasonalityReport, seasonality.Series) {
	t.Helper()
	files, err := job.Run(t.Context(), inputs)
	if err != nil {
		t.Fatal(err)
	}
	report, series, err := ReadSeasonality(files[0].Content, files[2].Content)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := report.Files(series); !cmp.Equal(files, again) {
		t.Error("the files change when they are read and written again")
	}
	if e := report.Unadjusted; e.Peak != 200 || math.Abs(e.PTR-2) > 0.002 {
		t.Errorf("the peak is on day %d, at a ratio of %v; want 200 and 2", e.Peak, e.PTR)
	}
	return report, series
}

func TestSeasonalityOfAFile(t *testing.T) {
	settings, err := seasonalitySettings(`{file: f.csv, count: n, quantity: "=cases, all", where: {town: "06"}, basis: cosinor, draws: 100,
  drivers: [{column: x, label: rain, unit: mm, lag: 2, knots: []}]}`)
	if err != nil {
		t.Fatal(err)
	}
	content := []byte("day,town,n,x\n2020-01-01,6,1,1\n")
	for date := calendar.New(2020, 1, 1); date < calendar.New(2022, 1, 1); date++ {
		content = fmt.Appendf(content, "%s,06,%v,%d\n", date, summerCount(date), date*date%17)
	}
	report, _ := runSeasonality(t, settings, Inputs{Content: map[yamlfile.Path][]byte{settings.File: content}})
	want := []seasonality.Adjuster{{Name: "rain", Knots: []float64{0, 16}, Lag: 2, LagKnots: []float64{0, 1, 2}}}
	if !cmp.Equal(report.Drivers, want) || report.Count != "=cases, all" || report.Units[0] != "mm" || report.Adjusted.N != 729 {
		t.Errorf("%s with the drivers %+v in %v", report.Count, report.Drivers, report.Units)
	}
}

func TestSeasonalitySettingsAreChecked(t *testing.T) {
	for text, want := range map[string]string{
		"basis: splin":                      `"splin" is not a basis`,
		"truth: {basis: fourier, df: 5}":    "give an even number",
		"week_date: end":                    `week_date cannot be "end"`,
		"drivers: [{lag: 3}]":               "the driver has no column",
		"drivers: [{column: x, knots: -2}]": "not increasing percentiles",
	} {
		if _, err := seasonalitySettings(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, want %q", text, err, want)
		}
	}
}

// lateTruth has a tenth of each count reported at once, and the rest after ten steps. Steps 50 to 69 are not in it.
func lateTruth(t *testing.T, step calendar.Step, steps int) Inputs {
	t.Helper()
	builder, first := truth.NewBuilder(), calendar.New(2020, 1, 4)
	for i := range steps {
		date := step.Add(first, i)
		if i >= 50 && i < 70 {
			continue
		}
		early := math.Round(summerCount(date) / 10)
		builder.Add(truth.Stratum{}, date, date, early)
		if late := i + 10; late < steps {
			if late >= 50 && late < 70 {
				late = 70
			}
			builder.Add(truth.Stratum{}, date, step.Add(first, late), summerCount(date)-early)
		}
	}
	counts, err := builder.Counts(step)
	if err != nil {
		t.Fatal(err)
	}
	return Inputs{Truth: counts, Quantity: "admissions", Maturity: 10}
}

func TestSeasonalityOfTruthLeavesOutImmatureCountsAndGaps(t *testing.T) {
	job := TruthSeasonality{SeasonalModel: SeasonalModel{Basis: seasonality.Cosinor, Draws: 100}}
	for step, steps := range map[calendar.Step]int{calendar.Daily: 800, calendar.Weekly: 160} {
		inputs := lateTruth(t, step, steps)
		if _, applies := job.Needs(inputs.Truth); !applies {
			t.Errorf("the job does not apply to %d %ss", steps, step)
		}
		if report, _ := runSeasonality(t, job, inputs); report.To != step.Add(inputs.Truth.LastReference(), -10) || report.Missing != 20 {
			t.Errorf("the series ends on %s, and lacks %d %ss", report.To, report.Missing, step)
		}
	}
}

func TestSeasonalityOfTruthWaitsForTwoYears(t *testing.T) {
	if _, applies := (TruthSeasonality{}).Needs(lateTruth(t, calendar.Daily, 727).Truth); applies {
		t.Error("the job applies to 727 days")
	}
	inputs := lateTruth(t, calendar.Daily, 730)
	if files, err := (TruthSeasonality{}).Run(t.Context(), inputs); len(files) > 0 || err != nil {
		t.Errorf("720 mature days give %d files and the error %v", len(files), err)
	}
	if _, applies := (TruthSeasonality{Off: true}).Needs(inputs.Truth); applies {
		t.Error("the job applies though it is off")
	}
}
