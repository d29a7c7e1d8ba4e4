package mortality

import (
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Neighbours are two regions that share a border.
type Neighbours struct{ A, B string }

// ReadAdjacency reads a table with the columns region_a and region_b, which must name regions of the data. A pair may be
// given in one direction or in both. A region without neighbours needs no row, or has one with region_b empty.
func ReadAdjacency(file string, content []byte, data *Data) ([]Neighbours, error) {
	r, err := table.Open(file, content, "region_a", "region_b")
	if err != nil {
		return nil, err
	}
	columns, err := r.Require("region_a", "region_b")
	if err != nil {
		return nil, err
	}
	known := map[string]bool{}
	for _, region := range data.regions {
		known[region] = true
	}
	var pairs []Neighbours
	for r.Next() {
		a, b := r.Field(columns[0]), r.Field(columns[1])
		alone := !known[b] && table.IsMissing(b)
		for i, region := range []string{a, b} {
			if !known[region] && (i == 0 || !alone) {
				return nil, r.Errorf("the region %s is unknown: it has no death rates; %s", words.Quote(region), words.Choose(region, data.regions))
			}
		}
		if a == b {
			return nil, r.Errorf("%s is given as its own neighbour; remove the row", words.Quote(a))
		}
		if !alone {
			pairs = append(pairs, Neighbours{strings.Clone(a), strings.Clone(b)})
		}
	}
	return pairs, r.Err()
}
