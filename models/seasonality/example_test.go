package seasonality_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

func Example() {
	series := seasonality.Series{Name: "cases", Start: calendar.New(2020, 1, 1), Step: calendar.Daily}
	for i := range 3 * 365 {
		angle := 2 * math.Pi * float64(seasonality.DayOfYear(series.Date(i))-200) / seasonality.Days
		series.Counts = append(series.Counts, math.Round(1000*math.Exp(0.2*math.Cos(angle))))
	}
	result, err := seasonality.Analyse(context.Background(), series, seasonality.Options{Basis: seasonality.Basis{Kind: seasonality.Cosinor}})
	if err != nil {
		log.Fatal(err)
	}
	month, day := seasonality.MonthDay(result.Unadjusted.Peak)
	fmt.Printf("The peak is on %d %s, at %.2f times the trough.\n", day, month, result.Unadjusted.PTR)
	// Output: The peak is on 18 July, at 1.49 times the trough.
}
