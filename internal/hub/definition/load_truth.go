package definition

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

func (l *loader) loadTruth() (err error) {
	h := &l.hub
	parse := func(in Input) (err error) {
		h.Truth, l.ahead, err = l.readTruth(in)
		return err
	}
	err = l.useTruth(func(in Input) error {
		if err := parse(in); err != nil {
			return err
		}
		return l.refuseStepBack(in)
	})
	if err := l.fallBack(TruthRole, err, parse); err != nil {
		return err
	}
	if l.ahead != "" {
		h.Problems = append(h.Problems, l.ahead)
	}
	current := h.Inputs[len(h.Inputs)-1]
	l.fillInStrata(current)
	h.defineTasks(current.Path)
	l.noteStaleStrata()
	return nil
}

// useTruth takes the file or the folder that the settings name; or else the source's truth file; or else its folder of snapshots.
func (l *loader) useTruth(parse func(Input) error) (err error) {
	file := l.hub.Settings.Files.Truth
	if file != "" {
		file = path.Clean(file)
	} else if file, err = findTruth(l.paths); errors.Is(err, ErrNoTruth) {
		file, err = findSnapshots(l.paths, err)
	}
	if err != nil {
		return err
	}
	if slices.ContainsFunc(l.paths, func(other string) bool { return strings.HasPrefix(other, file+"/") }) {
		return l.useSnapshots(file, parse)
	}
	return l.use(TruthRole, file, parse)
}

// readTruth hides the reports that are dated after today, and says so.
func (l *loader) readTruth(in Input) (counts *truth.Counts, ahead string, err error) {
	counts, err = ReadTruth(in, l.hub.Settings.Tables)
	if err != nil || l.Now.IsZero() {
		return counts, "", err
	}
	today := l.today()
	last, found := lastReportBy(counts, today)
	if !found {
		return nil, "", fmt.Errorf("%s: every report is dated after today, %s; check its dates and the machine's clock", in.Path, today)
	}
	if counts.Date() > counts.Step().Add(today, 1) {
		ahead = fmt.Sprintf("%s has a report dated %s, which is in the future. It is left out; correct that date.", in.Path, counts.Date())
	}
	return counts.AsOf(last), ahead, nil
}

func (l *loader) today() calendar.Date {
	return calendar.Of(l.Now.In(l.hub.Settings.TimeZone.Location))
}

// lastReportBy returns the date of any stratum's newest report up to a date, if there is one.
func lastReportBy(counts *truth.Counts, date calendar.Date) (last calendar.Date, found bool) {
	known := counts.AsOf(date)
	for _, stratum := range known.Strata() {
		if reported, _ := known.LastReport(stratum); !found || reported > last {
			last, found = reported, true
		}
	}
	return last, found
}

// An olderTruth is a last good truth file and its counts.
type olderTruth struct {
	Input
	counts *truth.Counts
}

// olderTruths returns the readable last good versions of the current truth file that differ from it. Each is parsed once.
func (l *loader) olderTruths(current Input) (all []olderTruth) {
	if l.parsed == nil {
		l.parsed = map[int]*truth.Counts{}
	}
	for i, in := range l.LastGood {
		if in.Role != TruthRole || in.Path != current.Path || bytes.Equal(in.Content, current.Content) {
			continue
		}
		if _, tried := l.parsed[i]; !tried {
			l.parsed[i], _, _ = l.readTruth(in) // one that no longer reads is of no use
		}
		if l.parsed[i] != nil {
			all = append(all, olderTruth{in, l.parsed[i]})
		}
	}
	return all
}

// refuseStepBack catches a file that was cut short, or an old one put back by mistake.
func (l *loader) refuseStepBack(current Input) error {
	for _, older := range l.olderTruths(current) {
		if older.counts.Date() > l.hub.Truth.Date() {
			return fmt.Errorf("%s: its last report is of %s, but an earlier version reached %s; restore the missing reports",
				current.Path, l.hub.Truth.Date(), older.counts.Date())
		}
	}
	return nil
}

func (l *loader) fillInStrata(current Input) {
	h := &l.hub
	for _, older := range l.olderTruths(current) {
		var added []truth.Stratum
		if h.Truth, added = h.Truth.Complete(older.counts); len(added) > 0 {
			h.Inputs = append(h.Inputs, older.Input)
			h.Problems = append(h.Problems, fmt.Sprintf("%s has lost %s (%s). Their data of %s are used meanwhile.",
				current.Path, words.Count(len(added), "stratum"), listStrata(added), older.counts.Date()))
		}
	}
}

func (l *loader) noteStaleStrata() {
	h := &l.hub
	stale := slices.DeleteFunc(slices.Clone(h.Main), func(stratum truth.Stratum) bool {
		last, _ := h.Truth.LastReport(stratum)
		return last >= h.Truth.LastReference()
	})
	if len(stale) > 0 {
		h.Problems = append(h.Problems, fmt.Sprintf("The report of %s lacks %s (%s).",
			h.Truth.Date(), words.Count(len(stale), "stratum"), listStrata(stale)))
	}
}

func listStrata(strata []truth.Stratum) string {
	var names []string
	for _, stratum := range strata {
		names = append(names, "“"+stratum.String()+"”")
	}
	return words.List(names, 3)
}

// ReadTruth reads a truth file, or what [StackSnapshots] has made of a folder.
func ReadTruth(in Input, tables config.Tables) (*truth.Counts, error) {
	if isStacked(in.Path) {
		// The options have been applied to each snapshot, and every column that was kept is meant.
		tables = config.Tables{Limits: tables.Limits, Options: table.Options{Strata: stackedStrata(in)}}
	}
	return truthLimits(tables).Read(in.Path, tables.Apply(in.Path, in.Content))
}

func truthLimits(tables config.Tables) truth.Limits {
	return truth.Limits{Strata: tables.Limits.Strata, SpanYears: tables.Limits.SpanYears}
}
