package mortality

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Cell is one observed death rate.
type Cell struct {
	Region, Sex string
	Year        int
	Age         AgeGroup
	// Rate is in deaths per person-year. NaN is the same as no cell.
	Rate float64
}

// Data are death rates by sex, region, age group and year. They are immutable.
type Data struct {
	sexes, regions []string
	ages           []AgeGroup
	years          []int
	rates          []float64 // in that order; NaN where absent
}

// mostCells bounds the grid, which a column of identifiers taken for regions would make huge.
const mostCells = 50_000_000

// NewData takes cells in any order. It refuses age groups that overlap, a cell given twice and a negative rate.
func NewData(cells []Cell) (*Data, error) {
	return newData(cells, func(i int) string { return fmt.Sprintf("cell %d", i) })
}

// newData names a cell's place in its errors.
func newData(cells []Cell, place func(i int) string) (*Data, error) {
	sexes, regions, years, ages := map[string]int{}, map[string]int{}, map[int]int{}, map[AgeGroup]int{}
	for i, c := range slices.Backward(cells) {
		if !(c.Age.Start >= 0 && c.Age.End > c.Age.Start) {
			return nil, fmt.Errorf("%s: the age group from %v to %v is empty; its end must be above its start", place(i), c.Age.Start, c.Age.End)
		}
		if c.Rate < 0 || math.IsInf(c.Rate, 0) {
			return nil, fmt.Errorf("%s: the rate is %v; give deaths per person-year", place(i), c.Rate)
		}
		sexes[c.Sex], regions[c.Region], years[c.Year], ages[c.Age] = i, i, i, i
	}
	d := &Data{
		sexes: slices.Sorted(maps.Keys(sexes)), regions: slices.Sorted(maps.Keys(regions)),
		years: slices.Sorted(maps.Keys(years)), ages: slices.SortedFunc(maps.Keys(ages), compareAges),
	}
	for i := 1; i < len(d.ages); i++ {
		if a, b := d.ages[i-1], d.ages[i]; b.Start < a.End {
			if ages[a] > ages[b] {
				a, b = b, a
			}
			return nil, fmt.Errorf("%s: the ages %s overlap the ages %s (%s); use the same age groups throughout, without totals",
				place(ages[b]), b, a, place(ages[a]))
		}
	}
	if float64(len(sexes))*float64(len(regions))*float64(len(ages))*float64(len(years)) > mostCells {
		return nil, fmt.Errorf("%d sexes, %d regions, %d age groups and %d years make more than %s cells; fit fewer at a time",
			len(sexes), len(regions), len(ages), len(years), words.Integer(mostCells))
	}
	d.rates = slices.Repeat([]float64{math.NaN()}, len(sexes)*len(regions)*len(ages)*len(years))
	given := make([]int32, len(d.rates))
	for i, c := range cells {
		at := d.index(c.Region, c.Sex, c.Year, c.Age.Start)
		if first := given[at]; first != 0 {
			return nil, fmt.Errorf("%s: %s, %d, age %s is a duplicate of %s; keep one row for each region, sex, year and age",
				place(i), population(c.Region, c.Sex), c.Year, c.Age, place(int(first)-1))
		}
		given[at], d.rates[at] = int32(i+1), c.Rate
	}
	if len(cells) == 0 {
		return nil, errors.New("there are no death rates")
	}
	return d, nil
}

func population(region, sex string) string {
	return "region " + words.Quote(region) + ", sex " + words.Quote(sex)
}

// Sexes returns the labels of the sexes, sorted.
func (d *Data) Sexes() []string { return slices.Clone(d.sexes) }

// Regions returns the regions, sorted.
func (d *Data) Regions() []string { return slices.Clone(d.regions) }

// Ages returns the age groups, youngest first.
func (d *Data) Ages() []AgeGroup { return slices.Clone(d.ages) }

// Years returns the years that have cells, in order.
func (d *Data) Years() []int { return slices.Clone(d.years) }

// Rate returns the rate of the age group that starts at an age, or NaN if there is none.
func (d *Data) Rate(region, sex string, year int, ageStart float64) float64 {
	if at := d.index(region, sex, year, ageStart); at >= 0 {
		return d.rates[at]
	}
	return math.NaN()
}

func (d *Data) index(region, sex string, year int, ageStart float64) int {
	s, hasSex := slices.BinarySearch(d.sexes, sex)
	r, hasRegion := slices.BinarySearch(d.regions, region)
	t, hasYear := slices.BinarySearch(d.years, year)
	a, hasAge := slices.BinarySearchFunc(d.ages, ageStart, func(g AgeGroup, start float64) int { return cmp.Compare(g.Start, start) })
	if !hasSex || !hasRegion || !hasYear || !hasAge {
		return -1
	}
	return ((s*len(d.regions)+r)*len(d.ages)+a)*len(d.years) + t
}

// schedule returns the rate at each age.
func (d *Data) schedule(region, sex string, year int) []float64 {
	rates := slices.Repeat([]float64{math.NaN()}, len(d.ages))
	if at := d.index(region, sex, year, d.ages[0].Start); at >= 0 {
		for a := range rates {
			rates[a] = d.rates[at+a*len(d.years)]
		}
	}
	return rates
}

func isPositive(rate float64) bool { return rate > 0 }

// yearsWithRates returns the years of a period in which some of the regions have a positive rate.
func (d *Data) yearsWithRates(regions []string, sex string, period Period) []int {
	return slices.DeleteFunc(d.Years(), func(year int) bool {
		return !period.has(year) || !slices.ContainsFunc(regions, func(region string) bool {
			return slices.ContainsFunc(d.schedule(region, sex, year), isPositive)
		})
	})
}
