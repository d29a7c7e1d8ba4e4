package submissions_test

import (
	"fmt"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func Example() {
	spec := submissions.Spec{
		StratumColumns: []string{"location"}, Strata: []truth.Stratum{truth.NewStratum("north")},
		Step: calendar.Daily, Window: 7, Horizons: []int{0}, Levels: []float64{0.25, 0.5, 0.75},
	}
	const name = "2022-03-01-team-model.csv"
	table, findings := submissions.Validator{Spec: spec}.Validate("data-processed/team-model/"+name, []byte(
		`location,forecast_date,target_end_date,horizon,type,quantile,value
north,2022-03-01,2022-03-01,0,mean,NA,101
north,2022-03-01,2022-03-01,0,quantile,0.25,90
north,2022-03-01,2022-03-01,0,quantile,0.5,100
north,2022-03-01,2022-03-01,0,quantile,0.75,99
`))
	for _, finding := range findings {
		fmt.Println(finding.Severity, "on line", finding.Line)
	}
	if findings.Valid() {
		fmt.Println(table.Forecast(0).Quantiles())
	}
	// Output:
	// warning on line 5
	// [0.25 0.5 0.75] [90 100 99]
}
