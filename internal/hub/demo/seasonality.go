package demo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

const seasonalitySettings = `  seasonality:
    file: other_data/simulated_deaths.csv
    count: deaths
    credit: simulated deaths and weather
    drivers:
      - {column: temperature, unit: °C}
`

// seasonalityExample has six years of deaths with a winter season of their own, to which cold adds for two weeks and heat for a day.
func seasonalityExample() example {
	random := rand.New(rand.NewPCG(1, 0))
	content := []byte("date,deaths,temperature\n")
	var weather, chill float64
	first := calendar.New(2014, time.January, 1)
	for date := first; date < calendar.New(2020, time.January, 1); date++ {
		peakingOn := func(day int) float64 {
			return math.Cos(2 * math.Pi * float64(seasonality.DayOfYear(date)-day) / seasonality.Days)
		}
		weather = 0.8*weather + 1.9*random.NormFloat64()
		temperature := 11 + 7.5*peakingOn(203) + weather
		chill += (max(16-temperature, 0) - chill) / 6
		season := 0.06*peakingOn(14) + 0.012*math.Pow(peakingOn(14), 2)
		logRisk := season + 0.013*chill + 0.02*max(temperature-21, 0) - 0.01*float64(date-first)/365
		deaths := stats.NegativeBinomial{Mean: 420 * math.Exp(logRisk), Size: 900}.Rand(random)
		content = fmt.Appendf(content, "%s,%.0f,%.1f\n", date, deaths, temperature)
	}
	return example{seasonalitySettings, []file{{"other_data/simulated_deaths.csv", content}}}
}
