package hub

import (
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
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

func (c *cycle) findAlerts(asked calendar.Date) {
	c.Status.Alerts = alerts.Find(c.def.Truth.AsOf(c.Status.Current), c.def.Main, c.def.Holidays)
	if asked == 0 && !c.Status.Archive {
		c.Status.Alerts = append(c.Status.Alerts, alerts.Overdue(c.def.Truth, c.today(c.def), c.def.Holidays)...)
	}
}
