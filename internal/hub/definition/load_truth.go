package definition

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

func (l *loader) loadTruth() (err error) {
	h := &l.hub
	parse := func(in Input) (err error) {
		h.Truth, l.ahead, err = l.readTruth(in)
		return err
	}
	file := h.Settings.Files.Truth
	if file == "" {
		file, err = findTruth(l.paths)
	}
	if err == nil {
		err = l.use(TruthRole, file, func(in Input) error {
			if err := parse(in); err != nil {
				return err
			}
			return l.refuseStepBack(in)
		})
	}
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

// readTruth hides the reports that are dated after today, and says so.
func (l *loader) readTruth(in Input) (counts *truth.Counts, ahead string, err error) {
	counts, err = truth.Read(in.Path, in.Content)
	if err != nil || l.Now.IsZero() {
		return counts, "", err
	}
	today := calendar.Of(l.Now.In(l.hub.Settings.TimeZone.Location))
	known := counts.AsOf(today)
	last, found := calendar.Date(0), false
	for _, stratum := range known.Strata() {
		reported, _ := known.LastReport(stratum)
		if !found || reported > last {
			last, found = reported, true
		}
	}
	if !found {
		return nil, "", fmt.Errorf("%s: every report is dated after today, %s; check its dates and the machine's clock", in.Path, today)
	}
	if counts.Date() > counts.Step().Add(today, 1) {
		ahead = fmt.Sprintf("%s has a report dated %s, which is in the future. It is left out; correct that date.", in.Path, counts.Date())
	}
	return counts.AsOf(last), ahead, nil
}

// olderTruth returns the last good truth files that differ from the current one.
func (l *loader) olderTruth(current Input) []Input {
	return slices.DeleteFunc(slices.Clone(l.LastGood), func(in Input) bool {
		return in.Role != TruthRole || bytes.Equal(in.Content, current.Content)
	})
}

// refuseStepBack catches a file that was cut short, or an old one put back by mistake.
func (l *loader) refuseStepBack(current Input) error {
	for _, in := range l.olderTruth(current) {
		if older, _, err := l.readTruth(in); err == nil && in.Path == current.Path && older.Date() > l.hub.Truth.Date() {
			return fmt.Errorf("%s: its last report is of %s, but an earlier version reached %s; restore the missing reports",
				current.Path, l.hub.Truth.Date(), older.Date())
		}
	}
	return nil
}

func (l *loader) fillInStrata(current Input) {
	h := &l.hub
	for _, in := range l.olderTruth(current) {
		older, _, err := l.readTruth(in)
		if err != nil || in.Path != current.Path {
			continue
		}
		var added []truth.Stratum
		if h.Truth, added = h.Truth.Complete(older); len(added) > 0 {
			h.Inputs = append(h.Inputs, in)
			h.Problems = append(h.Problems, fmt.Sprintf("%s has lost %s (%s). Their data of %s are used meanwhile.",
				current.Path, words.Count(len(added), "stratum"), listStrata(added), older.Date()))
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
