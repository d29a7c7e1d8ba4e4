package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

func fallingRate(age float64, year int) float64 {
	return mortality.SilerCurve{A1: 0.02, B1: 1, A2: 0.0003, A3: 0.00004, B3: 0.09}.Rate(age) * math.Exp(-0.02*float64(year-2000))
}

func runMortality(t *testing.T, settings string) (report MortalityReport, south []MortalitySeries, err error) {
	t.Helper()
	rates := []byte("region,year,age,rate\n")
	for _, region := range []string{"north", "south"} {
		for year := 2000; year < 2015; year++ {
			for age := 0.0; age < 90; age += 10 {
				rates = fmt.Appendf(rates, "%s,%d,%v,%v\n", region, year, age, fallingRate(age+5, year))
			}
		}
	}
	var job Mortality
	node, err := yamlfile.Parse("hub.yaml", []byte("file: rates.csv\n"+settings))
	if err == nil {
		err = yamlfile.Decode(node, &job)
	}
	if err != nil {
		return report, nil, err
	}
	files, err := job.Run(t.Context(), Inputs{Content: map[yamlfile.Path][]byte{job.File: rates}})
	for _, file := range files {
		switch file.Name {
		case MortalityResult:
			err = json.Unmarshal(file.Content, &report)
		case MortalityRegionFile(1):
			err = json.Unmarshal(file.Content, &south)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return report, south, err
}

func TestMortalityJobForecastsAndJudges(t *testing.T) {
	report, south, err := runMortality(t, "")
	if err != nil {
		t.Fatal(err)
	}
	if report.Model != mortality.Siler || report.Forecast != (mortality.Period{From: 2015, To: 2029}) || len(report.Outlooks) != 2 {
		t.Errorf("the report is of %s for %s, with %d life expectancies", report.Model, report.Forecast, len(report.Outlooks))
	}
	if len(report.Evaluation) != 6 || slices.ContainsFunc(report.Evaluation, func(e MortalityEvaluation) bool { return e.RMSE > 0.001 }) {
		t.Errorf("want three exact models in two periods, got %+v", report.Evaluation)
	}
	s := south[0]
	if s.Region != "south" || len(s.Curves) != 2 {
		t.Errorf("the second region is %s, with %d curves", s.Region, len(s.Curves))
	}
	for _, pair := range [][2]float64{
		{s.Rates[3][2], fallingRate(35, 2002)},
		{s.Forecast.Rates[8][14].Median(), fallingRate(85, 2029)},
		{s.HoldOut[1].Rates[0][0].Median(), fallingRate(5, 2009)},
		{s.HoldOut[2].Expectancy[5].Median(), report.Outlooks[1].Observed},
	} {
		if !sharedtest.Close(pair[0], pair[1], 0.001) {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
}

func TestMortalityJobNamesItsFaults(t *testing.T) {
	if _, applies := (Mortality{}).Needs(nil); applies {
		t.Error("the job runs without a file")
	}
	for settings, want := range map[string]string{
		"model: silver":   `did you mean "siler"`,
		"ages: old":       `"old" is not a range of ages`,
		"regions: [west]": `rates.csv: the data have no region "west"`,
		"fit_from: 2012":  "too short",
	} {
		if _, _, err := runMortality(t, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
	report, _, err := runMortality(t, "model: lee-carter\nhold_out: 12")
	if err != nil || len(report.Evaluation) > 0 || !strings.Contains(strings.Join(report.Notes, ""), "no evaluation on the last 12 years") {
		t.Errorf("an evaluation that cannot be made must cost only itself: %v, %+v", err, report.Result)
	}
}
