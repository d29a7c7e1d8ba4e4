package hubverse

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Series gathers a hub's time series from its files.
type Series struct {
	hub    *Hub
	strata []truth.Stratum
	// dated are the totals of snapshots, and plain those of files without versions.
	dated, plain map[truth.Stratum][]truth.Total
	// foreign is the first row that is of none of the strata, and misspelled the first that was meant to be of one.
	foreign, misspelled error
}

// NewSeries returns an empty series, which keeps only these strata.
func (h *Hub) NewSeries(strata []truth.Stratum) *Series {
	return &Series{hub: h, strata: strata, dated: map[truth.Stratum][]truth.Total{}, plain: map[truth.Stratum][]truth.Total{}}
}

// Add reads a file. Its snapshots are dated by its column as_of, or else by a date in its path. If it fails, it adds nothing.
func (s *Series) Add(file File) error {
	t, err := s.hub.readTargetTable(file, observationColumn, valueColumn)
	if err != nil {
		return err
	}
	values, dates := t.first(observationColumn, valueColumn), t.first(append(s.hub.dateNames(), s.hub.roundName())...)
	if values == nil || dates == nil {
		return &table.Error{File: file.Path, Message: fmt.Sprintf("a time series needs the columns %s and %s; add or rename columns", s.hub.dateNames()[0], observationColumn)}
	}
	strata, err := s.candidates(t)
	if err != nil {
		return &table.Error{File: file.Path, Message: err.Error()}
	}
	reference, err := t.dates(dates)
	if err != nil {
		return err
	}
	reported, err := t.dates(t.Column(asOfColumn))
	if err != nil {
		return err
	}
	s.hub.toShares(t, values)
	named, _ := calendar.Parse(isoDate.FindString(file.Path))
	strataOf := s.hub.strataOf(t, strata)
	for row, value := range values.Numbers {
		total, into := truth.Total{Reference: reference(row), Reported: cmp.Or(reported(row), named), Value: value}, s.dated
		if total.Reference == 0 || !(math.Abs(value) <= largestValue) {
			continue
		}
		if total.Reported == 0 {
			into = s.plain
		}
		total.Reported = max(total.Reported, total.Reference) // a week may be published before its last day
		about := strataOf(row)
		if len(about) == 0 && s.foreign == nil {
			s.foreign = t.errorf(row, "its task ids are not among those in %s; spell them as there", TasksFile)
		}
		for _, stratum := range about {
			into[stratum] = append(into[stratum], total)
		}
	}
	s.misspelled = cmp.Or(s.misspelled, s.findMisspelled(t))
	return nil
}

// findMisspelled finds a code such as 6 where the hub has 06, as a spreadsheet leaves it, or a value that only looks like the hub's.
func (s *Series) findMisspelled(t targetTable) error {
	last := s.hub.lastRound()
	for _, c := range last.strataAt {
		if c < 0 || t.Column(strings.ToLower(last.columns[c])) == nil {
			continue
		}
		column, meant := t.Column(strings.ToLower(last.columns[c])), map[string]string{}
		for _, value := range last.valuesOf(c) {
			meant[words.Fold(value)] = value
		}
		for code, word := range column.Words {
			if proper := cmp.Or(meant[words.Fold(word)], meant[words.Fold("0"+word)]); proper != "" && t.Rows > 0 && !last.allows(c, word) {
				row := max(slices.Index(column.Codes, int32(code)), 0)
				return t.errorf(row, "the %s %s is not one of the hub's; write %s", column.Name, words.Quote(word), proper)
			}
		}
	}
	return nil
}

var nameWord = regexp.MustCompile(`[a-z]+`)

// candidates returns the strata that a table can be about. Without a column for the target, that is the only one which is a
// series of numbers, or the one that the file is named after.
func (s *Series) candidates(t targetTable) ([]truth.Stratum, error) {
	h := s.hub
	if slices.Contains(h.stratumColumns, "location") && t.Column("location") == nil &&
		slices.ContainsFunc(h.forms(), func(f *form) bool {
			return slices.Contains(f.columns, "location") && len(f.valuesOf(slices.Index(f.columns, "location"))) > 1
		}) {
		return nil, errors.New("it has no column location; add it")
	}
	columns := lower(h.TargetColumns())
	if len(columns) == 0 || t.first(columns...) != nil {
		return s.strata, nil
	}
	var best []string
	most, named := 0, nameWord.FindAllString(strings.ToLower(path.Base(t.path)), -1)
	for _, target := range h.Targets {
		shared := 0
		for _, word := range nameWord.FindAllString(strings.ToLower(target.Key()), -1) {
			if slices.ContainsFunc(named, func(name string) bool { return name == word || len(word) > 3 && strings.HasPrefix(name, word) }) {
				shared++
			}
		}
		switch {
		case !target.IsNumber() || !target.StepAhead || shared < most:
		case shared > most:
			best, most = []string{target.ID}, shared
		default:
			best = append(best, target.ID)
		}
	}
	if len(best) != 1 {
		return nil, fmt.Errorf("it has no column %s, and its name does not show which target it is about; add that column", columns[0])
	}
	return slices.DeleteFunc(slices.Clone(s.strata), func(stratum truth.Stratum) bool { return h.TargetOf(stratum).ID != best[0] }), nil
}

// Origin returns a reference date on the weekday of most, or 0 if there is none.
func (s *Series) Origin() calendar.Date {
	var dates []calendar.Date
	for _, stratum := range s.strata {
		for _, totals := range [][]truth.Total{s.dated[stratum], s.plain[stratum]} {
			if len(totals) > 0 {
				dates = append(dates, totals[len(totals)-1].Reference)
			}
		}
	}
	return commonWeekday(dates)
}

// Counts returns what was added, and what the user should know of it. Dates on another weekday than the origin's are left out.
//
// Values without a version count as published on the day after their date, and never revised. Beside snapshots of the same stratum
// they are its newest snapshot.
func (s *Series) Counts(origin calendar.Date) (counts *truth.Counts, problem string, err error) {
	step, totals, astray := s.hub.step, map[truth.Stratum][]truth.Total{}, []calendar.Date{}
	for _, stratum := range s.strata {
		dated, plain := s.dated[stratum], s.plain[stratum]
		var newest calendar.Date
		for _, total := range dated {
			newest = max(newest, total.Reported)
		}
		for i, total := range plain {
			plain[i].Reported = max(newest, total.Reference+1)
		}
		first, last := calendar.Date(math.MaxInt32), calendar.Date(0)
		totals[stratum] = slices.DeleteFunc(append(dated, plain...), func(total truth.Total) bool {
			first, last = min(first, total.Reference), max(last, total.Reported)
			isAstray := step.Floor(total.Reference, origin) != total.Reference
			if isAstray {
				astray = append(astray, total.Reference)
			}
			return isAstray
		})
		if years := s.hub.limits.OrDefault().SpanYears; len(totals[stratum]) > 0 && int(last-first) > 366*years {
			return nil, "", limits.Exceeded(fmt.Sprintf("the time series runs from %s to %s, which is", first, last), years, "years", "correct its dates", "span_years")
		}
	}
	if len(astray) > 0 {
		problem = fmt.Sprintf("The time series has %s whose date is not a %s, as the targets' are; the first is %s. They are left out.",
			words.Count(len(astray), "value"), origin.Weekday(), slices.Min(astray))
	}
	if s.misspelled != nil {
		problem = strings.TrimSpace(fmt.Sprintf("%s %v. Such rows are left out.", problem, s.misspelled))
	} else if s.foreign != nil && len(s.dated)+len(s.plain) == 0 {
		problem = fmt.Sprintf("%v. No row of the time series can be used.", s.foreign)
	}
	counts, err = truth.FromTotals(s.hub.stratumColumns, step, origin, totals)
	return counts, problem, err
}
