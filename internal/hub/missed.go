package hub

import "github.com/nowcasthub/nowcasthub/calendar"

// modelsFrom returns the earliest date for which built-in models run, or 0 for the current round alone. It reaches back to
// the rounds that have passed since the last cycle. A round that was chosen by hand leaves no gap to catch up on.
func (c *cycle) modelsFrom() calendar.Date {
	from := c.def.Settings.ModelsFrom
	if c.last.Current == 0 || c.last.Chosen || c.Status.Chosen {
		return from
	}
	missed := max(c.last.Current+1, c.def.Spec.Step.Add(c.Status.Current, -mostMissedRounds))
	if from == 0 {
		return missed
	}
	return min(from, missed)
}

// mostMissedRounds keeps an archive that comes back to life from being nowcast for years before anything is published.
const mostMissedRounds = 100
