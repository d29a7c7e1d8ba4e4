package mortality

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func isBlank(field string) bool { return table.IsMissing(field) || field == "." }

// amount is NaN if the field is blank.
func (s *sheet) amount(column int) (float64, error) {
	if isBlank(s.Field(column)) {
		return math.NaN(), nil
	}
	value, err := s.Finite(column)
	if value < 0 {
		err = s.Errorf("%s: %s is negative; correct it, or leave it empty if it is not known", s.Columns()[column], s.Field(column))
	}
	return value, err
}

func (s *sheet) add(c Cell) {
	s.cells, s.lines = append(s.cells, c), append(s.lines, s.Line())
}

func (s *sheet) addAmount(c Cell, column int) (err error) {
	c.Rate, err = s.amount(column)
	s.add(c)
	return err
}

// isImpossible allows for the first days of life and the highest ages, where rates above 1 do occur.
func isImpossible(rate float64, age AgeGroup) bool {
	return rate > 50 && age.Start < 95 || rate > 1 && age.Start >= 1 && age.Start < 80
}

func (s *sheet) addRate(c Cell, column int) error {
	err := s.addAmount(c, column)
	if err == nil && isImpossible(s.cells[len(s.cells)-1].Rate, c.Age) {
		return s.Errorf("%s: %s at age %v is too high; give deaths per person-year, not counts or rates per 1,000 or 100,000",
			s.Columns()[column], s.Field(column), c.Age.Start)
	}
	return err
}

func (s *sheet) addRatio(c Cell, deathsColumn, exposureColumn int) error {
	deaths, deathsErr := s.amount(deathsColumn)
	exposure, err := s.amount(exposureColumn)
	if err = cmp.Or(deathsErr, err); err != nil {
		return err
	}
	if c.Rate, err = ratio(deaths, exposure, c.Age); err != nil {
		return s.Errorf("%v", err)
	}
	s.add(c)
	return nil
}

// ratio is NaN without exposure, which at the highest ages may be rounded to 0 beside a death. A few deaths may exceed
// the person-years of a tiny group.
func ratio(deaths, exposure float64, age AgeGroup) (float64, error) {
	switch {
	case exposure == 0 && (!(deaths > 0) || age.Start >= 100):
		return math.NaN(), nil
	case isImpossible(deaths/exposure, age) && (deaths > 5 || exposure == 0):
		return 0, fmt.Errorf("%s deaths at age %v are too many for a population or exposure of %s; give both in persons, not thousands",
			table.FormatNumber(deaths), age.Start, table.FormatNumber(exposure))
	}
	return deaths / exposure, nil
}

func (s *sheet) place(i int) string { return fmt.Sprintf("%s:%d", s.file, s.lines[i]) }

// checkSpelling refuses labels that only look alike, which would split one series in two.
func (s *sheet) checkSpelling(kind string, label func(Cell) string) error {
	seen, first := map[string]bool{}, map[string]int{}
	for i, c := range s.cells {
		if seen[label(c)] {
			continue
		}
		plain := words.FoldLabel(label(c))
		if j, found := first[plain]; found {
			return fmt.Errorf("%s: the %s %s is spelled %s on line %d; use one spelling",
				s.place(i), kind, words.Quote(label(c)), words.Quote(label(s.cells[j])), s.lines[j])
		}
		seen[label(c)], first[plain] = true, i
	}
	return nil
}

func (s *sheet) data() (*Data, error) {
	err := cmp.Or(s.checkSpelling("region", func(c Cell) string { return c.Region }), s.checkSpelling("sex", func(c Cell) string { return c.Sex }))
	if err != nil {
		return nil, err
	}
	d, err := newData(s.cells, s.place)
	if err != nil {
		return nil, err
	}
	for _, labels := range [][]string{d.regions, d.sexes} {
		for i := range labels {
			labels[i] = strings.Clone(labels[i]) // let go of the file
		}
	}
	return d, nil
}
