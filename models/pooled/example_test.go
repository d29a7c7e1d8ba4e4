package pooled_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/pooled"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func Example() {
	// Each day has 100 cases. Half are reported on the day, and the rest within two more.
	b, north, today := truth.NewBuilder("location"), truth.NewStratum("north"), calendar.New(2022, time.March, 1)
	for date := today - 60; date <= today; date++ {
		for delay, count := range []float64{50, 30, 20} {
			b.Add(north, date, date+calendar.Date(delay), count)
		}
	}
	counts, err := b.Counts(calendar.Daily)
	if err != nil {
		log.Fatal(err)
	}
	request := models.NewRequest(submissions.DefaultSpec(counts), counts, today)
	request.Window, request.Horizons, request.Maturity = 1, []int{-2, -1, 0}, 2
	result, err := models.Run(context.Background(), pooled.Model{}, request)
	if err != nil {
		log.Fatal(err)
	}
	for i, horizon := range request.Horizons {
		mean := result.Strata[0].Estimates[i].Mean
		fmt.Printf("%s: %v so far, about %.0f in the end\n", request.End(horizon), request.Reported(north, horizon), 10*math.Round(mean/10))
	}
	// Output:
	// 2022-02-27: 100 so far, about 100 in the end
	// 2022-02-28: 80 so far, about 100 in the end
	// 2022-03-01: 50 so far, about 100 in the end
}
