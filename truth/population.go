package truth

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// Population has the number of people in each stratum for which it is known.
type Population map[Stratum]float64

// ReadPopulation reads a table with the stratum columns and population. The name is for messages.
func ReadPopulation(name string, content []byte, columns []string) (Population, error) {
	wanted := append(slices.Clone(columns), "population")
	r, err := table.Open(name, content, wanted...)
	if err != nil {
		return nil, err
	}
	at, err := r.Require(wanted...)
	if err != nil {
		return nil, err
	}
	strata := stratumReaderAt(columns, at[:len(columns)], Limits{Strata: math.MaxInt}) // it may list more than the truth has
	population := Population{}
	for r.Next() {
		stratum, err := strata.read(r)
		if err != nil {
			return nil, err
		}
		people, err := r.Finite(at[len(columns)])
		if err != nil {
			return nil, err
		}
		if people <= 0 {
			return nil, r.Errorf("the population of %s is %v; give a number above 0, or remove the row", stratum, people)
		}
		if _, seen := population[stratum]; seen {
			return nil, r.Errorf("%s has a second population, %s; keep one of the rows", stratum, table.FormatNumber(people))
		}
		population[stratum] = people
	}
	return population, r.Err()
}
