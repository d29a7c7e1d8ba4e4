package hub

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/truth"
)

// archiveAge is the age, in days, of the newest truth and submission above which a hub is an archive.
const archiveAge = 31

func (c *cycle) chooseCurrent(asked calendar.Date) error {
	counts, today := c.def.Truth, c.today(c.def)
	standing := map[calendar.Date]int{}
	for date, versions := range c.versions {
		if n := round.Standing(versions); n > 0 && date <= today {
			standing[date] = n
		}
	}
	submitted := slices.Sorted(maps.Keys(standing))
	if c.def.Hubverse != nil {
		return c.chooseListedRound(asked)
	}
	c.Status.Current, c.Status.Archive = counts.Date(), today-counts.Date() > archiveAge
	for _, date := range submitted {
		// A weekly report serves every date until the next is due. The round is the one that most teams have used.
		if date > counts.Date() && date < counts.Step().Add(counts.Date(), 1) && standing[date] > standing[c.Status.Current] {
			c.Status.Current = date
		}
	}
	if n := len(submitted); n > 0 {
		if c.Status.Archive = c.Status.Archive && today-submitted[n-1] > archiveAge; c.Status.Archive {
			c.Status.Current = submitted[n-1]
		}
	}
	if asked == 0 {
		return nil
	}
	if c.Status.Current = asked; len(counts.AsOf(asked).Strata()) == 0 || asked >= counts.Step().Add(counts.Date(), 1) {
		return fmt.Errorf("the truth has no report for %s; choose a date from %s to %s", asked, counts.FirstReference(), counts.Date())
	}
	return nil
}

// chooseListedRound takes, of the rounds in a hubverse config, the newest that has a submission, or new data within its window.
// Such a round may be dated after today.
func (c *cycle) chooseListedRound(asked calendar.Date) error {
	format, today, reported := c.def.Hubverse, c.today(c.def), c.def.Truth.Date()
	var submitted, fed calendar.Date
	for _, date := range format.Rounds() {
		opens, closes, _ := format.Window(date)
		if opens <= today && round.Standing(c.versions[date]) > 0 {
			submitted = date
		}
		if min(opens, date) <= reported && opens <= today && today-max(closes, date) <= archiveAge {
			fed = date
		}
	}
	c.Status.Current = cmp.Or(asked, max(submitted, fed), format.Rounds()[0])
	c.Status.Archive = today-max(submitted, fed) > archiveAge && submitted != 0
	return format.CheckRound(c.Status.Current)
}

func (c *cycle) findAlerts(asked calendar.Date) {
	counted := slices.DeleteFunc(slices.Clone(c.def.Main), func(s truth.Stratum) bool { return !c.def.IsCount(s) || !c.def.Truth.Has(s) })
	if len(counted) == 0 {
		return
	}
	known := c.def.KnownOn(c.Status.Current)
	if last, has := known.LastReport(counted[0]); has && c.def.Hubverse != nil {
		known = known.AsOf(last) // such a round is dated after its data
	}
	c.Status.Alerts = alerts.Find(known, counted, c.def.Holidays)
	if asked == 0 && !c.Status.Archive {
		c.Status.Alerts = append(c.Status.Alerts, alerts.Overdue(c.def.Truth, c.today(c.def), c.def.Holidays)...)
	}
}
