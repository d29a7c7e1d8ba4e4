package mortality_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/nowcasthub/nowcasthub/models/mortality"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func Example() {
	// Rates that double every seven years of age, and fall by 2% a year.
	file := []byte("year,age,rate\n")
	for year := range 20 {
		for age := range 40 {
			file = fmt.Appendf(file, "%d,%d,%g\n", 2000+year, 60+age, 0.01*math.Pow(2, float64(age)/7)*math.Pow(0.98, float64(year)))
		}
	}
	data, err := mortality.Read("rates.csv", file)
	if err != nil {
		log.Fatal(err)
	}
	result, err := mortality.Fit(context.Background(), data, mortality.Options{Model: mortality.LeeCarter, FitTo: 2014})
	if err != nil {
		log.Fatal(err)
	}
	first := result.Rates.Forecast(0)
	median, _ := first.Value(submissions.QuantileAt(0.5))
	fmt.Printf("%v: %.5f\n", first.Tasks(), median)

	scores, err := mortality.Evaluate(data, result.Rates, result.HeldOut(data))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("RMSE in %s: %.3f\n", scores[0].Period, scores[0].RMSE)
	// Output:
	// [all all 2015 60]: 0.00739
	// RMSE in 2015-2019: 0.000
}
