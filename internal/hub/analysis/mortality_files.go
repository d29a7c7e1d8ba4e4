package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/models/mortality"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// The files of the mortality job, beside one for each region.
const (
	MortalityResult     = "result.json"
	MortalityRates      = "forecast.csv"
	MortalityExpectancy = "life-expectancy.csv"
)

// MortalityRegionFile names the file that has a [MortalitySeries] for each sex, by the region's position in the report.
func MortalityRegionFile(region int) string { return fmt.Sprintf("region-%d.json", region+1) }

// A MortalityReport is the content of [MortalityResult].
type MortalityReport struct {
	*mortality.Result
	Evaluation []MortalityEvaluation `json:"evaluation"`
	Regions    []string              `json:"regions"`
	Sexes      []string              `json:"sexes"`
	Ages       []MortalityAge        `json:"ages"`
	// Years are those of the data, within the fit.
	Years []int `json:"years"`
	// ExpectancyAge is the age of the life expectancies.
	ExpectancyAge float64            `json:"life_expectancy_age"`
	Outlooks      []MortalityOutlook `json:"life_expectancy"`
	Credit        string             `json:"credit,omitempty"`
	Simulated     bool               `json:"simulated,omitempty"`
}

// A MortalityAge is an age group.
type MortalityAge struct {
	Label    string  `json:"label"`
	Start    float64 `json:"start"`
	Midpoint float64 `json:"midpoint"`
}

// A MortalityBand has the 0.025, 0.25, 0.5, 0.75 and 0.975 quantiles.
type MortalityBand [5]float64

// Median returns the middle quantile.
func (b MortalityBand) Median() float64 { return b[2] }

// A MortalityOutlook is life expectancy in the last year of the fit (0 if unknown) and in the last of the forecast.
type MortalityOutlook struct {
	Region   string        `json:"region"`
	Sex      string        `json:"sex"`
	Observed float64       `json:"observed"`
	Forecast MortalityBand `json:"forecast"`
}

// A MortalitySeries is what the page draws for one region and sex.
type MortalitySeries struct {
	Region string `json:"region"`
	Sex    string `json:"sex"`
	// Rates are by age and by the report's years, and Expectancy by those years. What is not known is 0.
	Rates      [][]float64          `json:"rates"`
	Expectancy []float64            `json:"life_expectancy"`
	Forecast   MortalityPaths       `json:"forecast"`
	HoldOut    []MortalityPaths     `json:"hold_out"`
	Curves     []mortality.CurveFit `json:"curves"`
}

// MortalityPaths are one model's forecasts for the years from From on. They are empty where it has none.
type MortalityPaths struct {
	Model      mortality.Model   `json:"model"`
	From       int               `json:"from"`
	Rates      [][]MortalityBand `json:"rates"` // by age and year
	Expectancy []MortalityBand   `json:"life_expectancy"`
}

type mortalityRun struct {
	data              *mortality.Data
	forecast, holdOut *mortality.Result
	curves            []mortality.CurveFit
}

func (r mortalityRun) files(report MortalityReport) ([]File, error) {
	report.Regions, report.Sexes = r.data.Regions(), r.data.Sexes()
	report.Years = slices.DeleteFunc(r.data.Years(), func(year int) bool { return year < report.Fitted.From || year > report.Fitted.To })
	for _, age := range r.data.Ages() {
		report.Ages = append(report.Ages, MortalityAge{age.String(), age.Start, age.Midpoint()})
	}
	if r.forecast.LifeExpectancy.Len() > 0 {
		report.ExpectancyAge = keyOf(r.forecast.LifeExpectancy.Forecast(0)).age
	}
	forecast, holdOuts := report.pathsOf(r.forecast), []func(region, sex string) MortalityPaths{}
	if r.holdOut != nil {
		for _, result := range WithMembers(r.holdOut) {
			holdOuts = append(holdOuts, report.pathsOf(result))
		}
	}
	var files []File
	for i, region := range report.Regions {
		var all []MortalitySeries
		for _, sex := range report.Sexes {
			s := r.observed(report, region, sex)
			for _, paths := range holdOuts {
				s.HoldOut = append(s.HoldOut, paths(region, sex))
			}
			if s.Forecast = forecast(region, sex); len(s.Forecast.Expectancy) > 0 {
				outlook := MortalityOutlook{Region: region, Sex: sex, Forecast: s.Forecast.Expectancy[len(s.Forecast.Expectancy)-1]}
				if t := slices.Index(report.Years, report.Fitted.To); t >= 0 {
					outlook.Observed = s.Expectancy[t]
				}
				report.Outlooks = append(report.Outlooks, outlook)
			}
			all = append(all, s)
		}
		content, err := json.Marshal(all)
		if err != nil {
			return nil, err
		}
		files = append(files, File{MortalityRegionFile(i), append(content, '\n')})
	}
	content, err := json.MarshalIndent(report, "", "  ")
	return append([]File{
		{MortalityResult, append(content, '\n')},
		{MortalityRates, mortality.MarshalCSV(r.forecast.Rates)},
		{MortalityExpectancy, mortality.MarshalCSV(r.forecast.LifeExpectancy)},
	}, files...), err
}

func (r mortalityRun) observed(report MortalityReport, region, sex string) MortalitySeries {
	s := MortalitySeries{Region: region, Sex: sex, Rates: make([][]float64, len(report.Ages))}
	for _, year := range report.Years {
		for a, age := range report.Ages {
			s.Rates[a] = append(s.Rates[a], forDrawing(r.data.Rate(region, sex, year, age.Start)))
		}
		s.Expectancy = append(s.Expectancy, forDrawing(r.data.LifeExpectancy(region, sex, year, report.ExpectancyAge)))
	}
	for _, curve := range r.curves {
		if curve.Region == region && curve.Sex == sex {
			s.Curves = append(s.Curves, curve)
		}
	}
	return s
}

// forDrawing keeps six digits, and makes NaN 0.
func forDrawing(value float64) float64 {
	if math.IsNaN(value) {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 5, 64), 64)
	return rounded
}

type pathKey struct {
	region, sex string
	age         float64
}

func keyOf(forecast submissions.Forecast) pathKey {
	age, _ := strconv.ParseFloat(forecast.Task(3), 64) // the models wrote it
	return pathKey{forecast.Task(0), forecast.Task(1), age}
}

// bandsOf relies on a result's tables having each series' years in order.
func bandsOf(forecasts *submissions.Table) map[pathKey][]MortalityBand {
	bands := map[pathKey][]MortalityBand{}
	for i := range forecasts.Len() {
		var band MortalityBand
		for j, level := range []float64{0.025, 0.25, 0.5, 0.75, 0.975} {
			value, _ := forecasts.Forecast(i).Value(submissions.QuantileAt(level))
			band[j] = forDrawing(value)
		}
		key := keyOf(forecasts.Forecast(i))
		bands[key] = append(bands[key], band)
	}
	return bands
}

func (r MortalityReport) pathsOf(result *mortality.Result) func(region, sex string) MortalityPaths {
	rates, expectancy := bandsOf(result.Rates), bandsOf(result.LifeExpectancy)
	return func(region, sex string) MortalityPaths {
		paths := MortalityPaths{Model: result.Model, From: result.Forecast.From, Expectancy: expectancy[pathKey{region, sex, r.ExpectancyAge}]}
		for _, age := range r.Ages {
			paths.Rates = append(paths.Rates, rates[pathKey{region, sex, age.Start}])
		}
		return paths
	}
}
