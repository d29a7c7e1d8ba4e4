package seasonality

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A Description sums up a variable over the whole year and by season.
// The seasons go by their months, since their names depend on the hemisphere.
type Description struct {
	Name   string  `json:"name"`
	Year   Moments `json:"year"`
	DecFeb Moments `json:"dec_feb"`
	MarMay Moments `json:"mar_may"`
	JunAug Moments `json:"jun_aug"`
	SepNov Moments `json:"sep_nov"`
}

// Columns returns the whole year, and then the seasons from December on.
func (d Description) Columns() []Moments {
	return []Moments{d.Year, d.DecFeb, d.MarMay, d.JunAug, d.SepNov}
}

// Decimals returns the number of decimals that shows two digits of the standard deviation, and at least 1.
func (d Description) Decimals() int { return int(min(max(1-math.Floor(math.Log10(d.Year.SD)), 1), 12)) }

// Moments are the mean and the standard deviation of N values. They are 0 where there are too few values for them.
type Moments struct {
	N    int     `json:"n"`
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
}

func describe(series Series) (descriptions []Description) {
	for _, variable := range append([]Driver{{Name: series.Name, Values: series.Counts}}, series.Drivers...) {
		var seasons [4][]float64
		for i, value := range variable.Values {
			season := series.middle(i).Start(time.UTC).Month() % 12 / 3
			seasons[season] = append(seasons[season], value)
		}
		descriptions = append(descriptions, Description{
			variable.Name, moments(variable.Values), moments(seasons[0]), moments(seasons[1]), moments(seasons[2]), moments(seasons[3]),
		})
	}
	return descriptions
}

func moments(values []float64) Moments {
	values = present(values)
	m := Moments{N: len(values)}
	if m.N > 0 {
		m.Mean = stats.Mean(values)
	}
	if m.N > 1 {
		m.SD = stat.StdDev(values, nil)
	}
	return m
}
