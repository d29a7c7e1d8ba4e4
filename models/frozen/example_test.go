package frozen_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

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
	spec.Window, spec.Horizons, spec.Levels = 1, []int{-1, 0}, []float64{0.25, 0.75}
	request := models.NewRequest(spec, counts, counts.Date())
	result, err := models.Run(context.Background(), frozen.Model{}, request)
	if err != nil {
		log.Fatal(err)
	}
	for i, estimate := range result.Strata[0].Estimates {
		fmt.Println(request.End(request.Horizons[i]), estimate.Quantiles)
	}
	// Output:
	// 2022-03-01 [9 9]
	// 2022-03-02 [6 6]
}
