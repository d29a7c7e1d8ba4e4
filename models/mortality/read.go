package mortality

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// All is the region or the sex of a file that has no such column.
const All = "all"

// The names that a column may have, the usual one first.
var (
	regionNames   = []string{"region", "location", "state", "popname", "country"}
	sexNames      = []string{"sex", "gender"}
	ageNames      = []string{"age_start", "age", "age_group"}
	rateNames     = []string{"rate", "mx", "death_rate"}
	exposureNames = []string{"exposure", "exposures", "population"}
	wideSexes     = []string{"female", "male", "total"}
	columnNames   = slices.Concat(regionNames, sexNames, ageNames, rateNames, exposureNames, wideSexes, []string{"year", "age_end", "deaths"})
)

// Read reads death rates from a table with the columns year, age (or age_start and age_end), and either rate or deaths
// with exposure or population; region and sex are optional. It also reads the death rates and life tables of the Human
// Mortality Database in their text layout. The file's name is for messages.
func Read(file string, content []byte) (*Data, error) {
	s, err := openSheet(file, content)
	if err != nil {
		return nil, err
	}
	rate, deaths, exposure := s.find(rateNames...), s.find("deaths"), s.find(exposureNames...)
	switch {
	case rate >= 0:
		err = s.readRows(func(c Cell) error { return s.addRate(c, rate) })
	case deaths >= 0 && exposure >= 0:
		err = s.readRows(func(c Cell) error { return s.addRatio(c, deaths, exposure) })
	case s.isWide() && s.title.holds == otherCounts:
		err = fmt.Errorf("%s: its title says that it has no deaths or death rates; give a file such as Mx_1x1.txt", file)
	case deaths >= 0 || s.isWide() && s.title.holds == deathCounts:
		err = fmt.Errorf("%s: it has deaths, but no exposure or population; add such a column, or give the exposure in a second file", file)
	case s.isWide():
		err = s.readWide(s.addRate)
	default:
		err = s.Errorf("the header (%s) has no rate; add the column rate, or the columns deaths and exposure or population",
			words.List(s.Columns(), 8))
	}
	if err != nil {
		return nil, err
	}
	return s.data()
}

// A sheet collects the cells of a file.
type sheet struct {
	*table.Reader
	file  string
	title hmdTitle
	cells []Cell
	lines []int
	// border is the sign after the current row's year, where a population is given before and after a change of territory.
	border byte
}

func openSheet(file string, content []byte) (*sheet, error) {
	content, title := fromHMD(content)
	reader, err := table.Open(file, content, columnNames...)
	if err == nil && title.cohort {
		err = fmt.Errorf("%s: it has cohorts, not calendar years; give the period file", file)
	}
	return &sheet{Reader: reader, file: file, title: title}, err
}

func (s *sheet) find(names ...string) int {
	for _, name := range names {
		if column := s.Index(name); column >= 0 {
			return column
		}
	}
	return -1
}

func (s *sheet) isWide() bool { return s.find(wideSexes...) >= 0 && s.find(sexNames...) < 0 }

// readRows gives each row's cell, without a rate, to add.
func (s *sheet) readRows(add func(Cell) error) error {
	region, sex, year, age, end := s.find(regionNames...), s.find(sexNames...), s.find("year"), s.find(ageNames...), s.find("age_end")
	if year < 0 || age < 0 {
		_, err := s.Require("year", s.nameOr(age, "age"))
		return err
	}
	for s.Next() {
		var c Cell
		var faults [4]error
		c.Region, faults[0] = s.label(region, s.title.country)
		c.Sex, faults[1] = s.label(sex, s.title.sex)
		c.Year, faults[2] = s.year(year)
		c.Age, faults[3] = s.age(age, end)
		if err := cmp.Or(faults[:]...); err != nil {
			return err
		}
		if err := add(c); err != nil {
			return err
		}
	}
	if s.Err() == nil && len(s.cells) == 0 {
		return fmt.Errorf("%s: it has a header, but no rows", s.file)
	}
	completeAges(s.cells, end >= 0)
	return s.Err()
}

func (s *sheet) nameOr(column int, name string) string {
	if column < 0 {
		return name
	}
	return s.Columns()[column]
}

// readWide reads a table with a column for each sex.
func (s *sheet) readWide(add func(c Cell, column int) error) error {
	return s.readRows(func(c Cell) error {
		for _, c.Sex = range wideSexes {
			if column := s.Index(c.Sex); column >= 0 {
				if err := add(c, column); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (s *sheet) label(column int, fromTitle string) (string, error) {
	if column < 0 {
		return cmp.Or(fromTitle, All), nil
	}
	if s.Field(column) == "" {
		return "", s.Errorf("%s is empty; fill it in on every row", s.Columns()[column])
	}
	return s.Field(column), nil
}

func (s *sheet) year(column int) (int, error) {
	if year, border, found := borderYear(s.Field(column)); found && s.title.holds == otherCounts {
		s.border = border
		return year, nil
	}
	s.border = 0
	year, err := s.Number(column)
	if err != nil || year != math.Floor(year) || year < 1 || year > lastYear {
		return 0, s.Errorf("year: %s is not a year; give single calendar years, such as 2005", words.Quote(s.Field(column)))
	}
	return int(year), nil
}

func (s *sheet) age(column, endColumn int) (AgeGroup, error) {
	const oldest = 130
	start, err := s.Number(column)
	g, ok := AgeGroup{start, unknownEnd}, err == nil
	if !ok {
		g, ok = parseAgeLabel(s.Field(column))
	}
	if !ok || !(g.Start >= 0 && g.Start <= oldest) {
		return g, s.Errorf("%s: %s is not an age; write 40, 40-44 or 85+, and remove rows of totals or unknown ages",
			s.Columns()[column], words.Quote(s.Field(column)))
	}
	if endColumn < 0 {
		return g, nil
	}
	if g.End = math.Inf(1); isBlank(s.Field(endColumn)) {
		return g, nil
	}
	if g.End, err = s.Number(endColumn); err != nil || !(g.End >= g.Start) {
		return g, s.Errorf("age_end: %s is not an age above %v; give the age at which the next group starts, or nothing for an open group",
			words.Quote(s.Field(endColumn)), g.Start)
	}
	if g.End > oldest {
		g.End = math.Inf(1)
	}
	return g, nil
}
