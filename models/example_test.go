package models_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// doubling is a model of one's own: half of each count is still to come, give or take.
type doubling struct{}

func (doubling) Nowcast(_ context.Context, request models.Request) (*models.Result, error) {
	result := &models.Result{}
	for _, stratum := range request.Strata {
		nowcast := models.Nowcast{Stratum: stratum}
		for _, horizon := range request.Horizons {
			soFar := request.Reported(stratum, horizon)
			nowcast.Estimates = append(nowcast.Estimates, models.FromDraws([]float64{1.5 * soFar, 2 * soFar, 2.5 * soFar}, request.Levels))
		}
		result.Strata = append(result.Strata, nowcast)
	}
	return result, nil
}

func Example() {
	counts, err := truth.Read("cases.csv", []byte(`reference_date,report_date,location,count
2022-03-01,2022-03-01,north,5
2022-03-01,2022-03-02,north,4
2022-03-02,2022-03-02,north,6
`))
	if err != nil {
		log.Fatal(err)
	}
	spec := submissions.DefaultSpec(counts)
	spec.Window, spec.Horizons, spec.Levels = 1, []int{0}, []float64{0.25, 0.75}
	request := models.NewRequest(spec, counts, counts.Date())
	result, err := models.Run(context.Background(), doubling{}, request)
	if err != nil {
		log.Fatal(err)
	}
	file, err := spec.Marshal(result.Table(request))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(file))
	// Output:
	// location,forecast_date,target_end_date,horizon,type,quantile,value
	// north,2022-03-02,2022-03-02,0,mean,NA,12
	// north,2022-03-02,2022-03-02,0,quantile,0.25,10.5
	// north,2022-03-02,2022-03-02,0,quantile,0.75,13.5
}
