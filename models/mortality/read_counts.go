package mortality

import (
	"fmt"
	"math"
	"slices"
)

// ReadCounts reads deaths from one file and exposure or population from another, both laid out as for [Read]. The Human
// Mortality Database's populations are those of 1 January: a year's exposure is the mean of its own and the next year's.
func ReadCounts(deathsFile string, deaths []byte, exposureFile string, exposure []byte) (*Data, error) {
	s, err := openSheet(deathsFile, deaths)
	if err != nil {
		return nil, err
	}
	if err := s.readCounts(deathCounts, s.addAmount, "deaths"); err != nil {
		return nil, err
	}
	personYears, err := readExposure(exposureFile, exposure)
	if err != nil {
		return nil, err
	}
	matched := map[AgeGroup]bool{}
	for i, c := range s.cells {
		lived := personYears(c)
		matched[c.Age] = matched[c.Age] || !math.IsNaN(lived)
		if s.cells[i].Rate, err = ratio(c.Rate, lived, c.Age); err != nil {
			return nil, fmt.Errorf("%s: %w", s.place(i), err)
		}
	}
	for i, c := range s.cells {
		if !matched[c.Age] {
			return nil, fmt.Errorf("%s: %s has no exposure for %s, age %s; give both files the same regions, sexes, years and age groups",
				s.place(i), exposureFile, population(c.Region, c.Sex), c.Age)
		}
	}
	return s.data()
}

func (s *sheet) readCounts(want holding, add func(Cell, int) error, names ...string) error {
	switch column := s.find(names...); {
	case column >= 0:
		return s.readRows(func(c Cell) error { return add(c, column) })
	case !s.isWide():
		_, err := s.Require(names[0])
		return err
	case s.title.holds != unstated && s.title.holds != want:
		return fmt.Errorf("%s: its title says that it does not have %s; give the deaths first, and the exposure second", s.file, names[0])
	}
	return s.readWide(add)
}

// readExposure returns the person-years of a cell, or NaN.
func readExposure(file string, content []byte) (func(Cell) float64, error) {
	s, err := openSheet(file, content)
	if err != nil {
		return nil, err
	}
	oldTerritory := map[Cell]float64{}
	key := func(c Cell, year int) Cell {
		return Cell{Region: c.Region, Sex: c.Sex, Year: year, Age: AgeGroup{Start: c.Age.Start}}
	}
	err = s.readCounts(otherCounts, func(c Cell, column int) (err error) {
		if s.border == '-' {
			oldTerritory[key(c, c.Year)], err = s.amount(column)
			return err
		}
		return s.addAmount(c, column)
	}, exposureNames...)
	if err != nil {
		return nil, err
	}
	d, err := s.data()
	return func(c Cell) float64 {
		if _, found := slices.BinarySearchFunc(d.ages, c.Age, compareAges); !found {
			return math.NaN()
		}
		first := d.Rate(c.Region, c.Sex, c.Year, c.Age.Start)
		if !s.title.january {
			return first
		}
		next, changed := oldTerritory[key(c, c.Year+1)]
		if !changed {
			next = d.Rate(c.Region, c.Sex, c.Year+1, c.Age.Start)
		}
		return (first + next) / 2
	}, err
}
