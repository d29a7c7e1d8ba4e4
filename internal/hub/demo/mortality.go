package demo

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

const mortalitySettings = `  mortality:
    file: other_data/simulated_mortality.csv
    adjacency: other_data/neighbours.csv
    credit: simulated deaths and populations
`

// The islands have no neighbours.
const neighboursFile = `region_a,region_b
capital,coast
capital,lakes
capital,plains
coast,plains
highlands,lakes
lakes,plains
`

// mortalityExample has 26 years of Poisson deaths. Rates follow Siler's curve with a hump in youth, and fall fastest among
// the young; the country and each region wander around that trend.
func mortalityExample() example {
	ages := []mortality.AgeGroup{{Start: 0, End: 1}, {Start: 1, End: 5}}
	for start := 5.0; start < 95; start += 10 {
		ages = append(ages, mortality.AgeGroup{Start: start, End: start + 10})
	}
	const firstYear, years = 1994, 26
	random := rand.New(rand.NewPCG(2, 0))
	country, content := wander(random, years, len(ages), 0.01), []byte("region,sex,year,age,deaths,population\n")
	for _, region := range regions {
		local, level := wander(random, years, len(ages), 0.014), 0.07*random.NormFloat64()
		for _, sex := range []struct {
			name       string
			curve      mortality.SilerCurve
			hump, gain float64
		}{
			{"female", mortality.SilerCurve{A1: 0.012, B1: 1.2, A2: 0.0002, A3: 0.000022, B3: 0.097}, 0.0002, 0.02},
			{"male", mortality.SilerCurve{A1: 0.015, B1: 1.2, A2: 0.00025, A3: 0.00006, B3: 0.09}, 0.0008, 0.024},
		} {
			for t := range years {
				for a, age := range ages {
					x := age.Midpoint()
					rate := (sex.curve.Rate(x) + sex.hump*math.Exp(-math.Pow(math.Log(x/22)/0.3, 2))) *
						math.Exp(level+country[t][a]+local[t][a]-sex.gain*(1-x/200)*float64(t))
					people := math.Round(region.people / 160 * (age.End - age.Start) * math.Exp(-math.Pow(x/84, 7)))
					content = fmt.Appendf(content, "%s,%s,%d,%s,%.0f,%.0f\n", region.code, sex.name, firstYear+t, age, stats.Poisson(random, rate*people), people)
				}
			}
		}
	}
	return example{mortalitySettings, []file{
		{"other_data/simulated_mortality.csv", content}, {"other_data/neighbours.csv", []byte(neighboursFile)},
	}}
}

// wander returns random walks by year and age, whose steps are alike at neighbouring ages.
func wander(random *rand.Rand, years, ages int, sd float64) [][]float64 {
	walks := [][]float64{make([]float64, ages)}
	for t := 1; t < years; t++ {
		step, next := random.NormFloat64(), make([]float64, ages)
		for a := range next {
			step = 0.8*step + 0.6*random.NormFloat64()
			next[a] = walks[t-1][a] + sd*step
		}
		walks = append(walks, next)
	}
	return walks
}
