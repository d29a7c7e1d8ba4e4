package web

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

type frontPage struct {
	*nowcast
	strata field
	// notice says why the page shows something other than what the reader would expect.
	notice         string
	previous, next calendar.Date // 0 if there is none
	first, last    calendar.Date
}

func nowcastPage(v *visit) (response, error) {
	date, err := v.dateParam("date", v.Status.Current)
	if err != nil {
		return response{}, err
	}
	stratum, strata, err := v.chooseStratum()
	if err != nil {
		return response{}, err
	}
	page := frontPage{strata: strata, first: v.Hub.Truth.FirstReference(), last: max(v.Hub.Truth.Date(), v.Status.Current)}
	if date < page.first || date > page.last && len(v.Round(date).Verdicts) == 0 {
		return response{}, refusal{404, fmt.Sprintf("There are no data for %s. They run from %s to %s.", longDate(date), longDate(page.first), longDate(page.last))}
	}
	if page.nowcast, page.notice, err = v.chooseNowcast(date, stratum); err != nil {
		return response{}, err
	}
	for _, r := range v.Rounds {
		if r.Date < date {
			page.previous = r.Date
		} else if r.Date > date && r.Date <= page.last && page.next == 0 {
			page.next = r.Date
		}
	}
	return response{body: frontView(v, page)}, nil
}

// chooseNowcast takes the model that was asked for, or else the first of the hub's own that has this stratum.
func (v *visit) chooseNowcast(date calendar.Date, stratum truth.Stratum) (n *nowcast, notice string, err error) {
	if id := v.param("model"); id != "" {
		model, err := v.findModel(id)
		if err != nil {
			return nil, "", err
		}
		if n, err = v.loadNowcast(date, stratum, model); err == nil && len(n.estimated()) == 0 {
			notice = fmt.Sprintf("%s has no nowcast of %s for %s.", id, v.stratumLabel(stratum), longDate(date))
		}
		return n, notice, err
	}
	for _, model := range v.Models {
		if _, found := v.Find(date, model.ID); !found || model.Kind > hub.BuiltIn || model.ID == builtin.Frozen {
			continue
		}
		if n, err = v.loadNowcast(date, stratum, model); err != nil || len(n.estimated()) > 0 {
			if model.Kind == hub.BuiltIn {
				notice = fmt.Sprintf("There is no ensemble here: it needs complete nowcasts from at least %s. Shown instead is the built-in model %s.",
					words.Count(v.Hub.Settings.Ensemble.Minimum, "model"), model.ID)
			}
			return n, notice, err
		}
	}
	n, err = v.loadNowcast(date, stratum, hub.Model{})
	return n, "There is neither an ensemble nor a built-in nowcast for this date and stratum. Choose another below, or a team's model.", err
}

func (v *visit) headline(n *nowcast) string {
	p := n.newest()
	if math.IsNaN(p.centre) {
		return fmt.Sprintf("%s %s reported for %s", count(p.reported), v.Hub.Settings.Quantity, v.period(p.end))
	}
	return fmt.Sprintf("About %s %s expected for %s", roughly(p.centre), v.Hub.Settings.Quantity, v.period(p.end))
}

// standing says how final a nowcast is.
func (v *visit) standing(n *nowcast) string {
	output, verdict := n.published.Output, n.published.Verdict
	switch {
	case output != nil && output.Late:
		return "Computed after the round's deadline, from what was known on " + longDate(n.date) + "."
	case output != nil && !output.Final:
		return "Provisional until " + v.clock(output.Deadline) + "."
	case verdict != nil && verdict.Status == round.Retrospective:
		return "Retrospective: it arrived after its round, and is in no ensemble or score."
	}
	return ""
}

func (v *visit) modelField(none string, keep func(hub.Model) bool) field {
	options := []option{{label: none}}
	for _, model := range v.Models {
		if model.ID == v.param("model") || keep(model) {
			options = append(options, option{model.ID, model.ID, v.kindLabel(model.Kind)})
		}
	}
	f, _ := v.choose("model", "Model", options...)
	return f
}

func (v *visit) hasNowcastOn(date calendar.Date) func(hub.Model) bool {
	return func(model hub.Model) bool {
		_, found := v.Find(date, model.ID)
		return found
	}
}

// alertsOf returns the alerts on the stratum, and those on the whole report.
func (v *visit) alertsOf(date calendar.Date, stratum truth.Stratum) []alerts.Alert {
	all := v.Status.Alerts
	if date != v.Status.Current {
		all = alerts.Find(v.Hub.Truth.AsOf(date), []truth.Stratum{stratum}, v.Hub.Holidays)
	}
	return slices.DeleteFunc(slices.Clone(all), func(a alerts.Alert) bool { return a.Stratum != stratum && a.Kind != alerts.ReportOverdue })
}

// A chance comes with its model's own estimate, which may differ from the one that the page shows.
type chance struct{ of, value, model, estimate string }

// chances come from the first of the hub's own models that gives joint draws; an ensemble of quantiles has none.
func (v *visit) chances(date calendar.Date, stratum truth.Stratum) (chances []chance) {
	// No nowcast is certain, so the extremes are shown as bounds.
	spell := func(p float64) string {
		if p > 0.99 {
			return "over 99%"
		} else if p < 0.01 {
			return "under 1%"
		}
		return percent(p)
	}
	for _, model := range v.modelsOf(hub.BuiltIn) {
		published, _ := v.Find(date, model.ID)
		if published.Output == nil || len(chances) > 0 {
			continue
		}
		for _, outlook := range published.Output.BuiltIn.Outlooks {
			if outlook.Stratum == stratum && outlook.Rise != nil {
				chances = append(chances, chance{"Chance of a rise on a week before", spell(*outlook.Rise), model.ID, roughly(outlook.Mean)})
			}
			if outlook.Stratum == stratum && outlook.Above != nil {
				chances = append(chances, chance{"Chance of more than " + count(outlook.Threshold), spell(*outlook.Above), model.ID, roughly(outlook.Mean)})
			}
		}
	}
	return chances
}

func methodLabel(method ensemble.Method) string {
	if method == ensemble.Trained {
		return "trained mean"
	}
	return strings.ReplaceAll(string(method), "-", " ")
}
