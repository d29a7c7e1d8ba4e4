package mortality

import (
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Selection is a part of the data. Each field's zero value keeps all.
type Selection struct {
	Regions, Sexes []string
	// The age groups that start at FromAge to ToAge are kept.
	FromAge, ToAge float64
}

// Select returns a part of the data. A region or sex that they lack is an error.
func (d *Data) Select(s Selection) (*Data, error) {
	part := &Data{years: d.years}
	var err error
	if part.regions, err = choose("region", s.Regions, d.regions); err != nil {
		return nil, err
	}
	if part.sexes, err = choose("sex", s.Sexes, d.sexes); err != nil {
		return nil, err
	}
	part.ages = slices.DeleteFunc(d.Ages(), func(g AgeGroup) bool { return g.Start < s.FromAge || s.ToAge != 0 && g.Start > s.ToAge })
	if len(part.ages) == 0 {
		return nil, fmt.Errorf("none of the age groups, which run from %s to %s, is among the chosen ages", d.ages[0], d.ages[len(d.ages)-1])
	}
	for _, sex := range part.sexes {
		for _, region := range part.regions {
			part.rates = append(part.rates, d.rates[d.index(region, sex, d.years[0], part.ages[0].Start):][:len(part.ages)*len(d.years)]...)
		}
	}
	return part, nil
}

func choose(kind string, wanted, all []string) ([]string, error) {
	for _, name := range wanted {
		if !slices.Contains(all, name) {
			return nil, fmt.Errorf("the data have no %s %s; %s", kind, words.Quote(name), words.Choose(name, all))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(name string) bool { return len(wanted) > 0 && !slices.Contains(wanted, name) }), nil
}
