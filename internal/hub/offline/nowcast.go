package offline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Nowcaster runs one model on a hub's truth, for any date.
type Nowcaster struct {
	Hub   *definition.Hub
	Model config.Model
	// Describe asks for fits and draws too.
	Describe bool
	Jobs     jobs.Runner
}

// reachAfterReport is how many steps past its last report the truth can be nowcast. In the long form, days without
// cases leave no trace, so the data may seem to end early.
const reachAfterReport = 14

// Dates returns the forecast dates from the first to the last. It refuses one for which the truth has nothing to go by.
func (n Nowcaster) Dates(first, last calendar.Date) (dates []calendar.Date, err error) {
	for date := first; date <= last; date = n.Hub.Spec.Step.Add(date, 1) {
		if err := n.checkDate(date); err != nil {
			return nil, err
		}
		dates = append(dates, date)
	}
	return dates, nil
}

func (n Nowcaster) checkDate(date calendar.Date) error {
	counts := n.Hub.Truth
	if format := n.Hub.Hubverse; format != nil && len(counts.Strata()) == 0 {
		return errors.New("the hub has no time series to go by; add target-data/time-series.csv")
	} else if format != nil && format.CheckRound(date) != nil {
		return format.CheckRound(date)
	}
	if len(n.Hub.Request(date).Strata) == 0 || date > counts.Step().Add(counts.Date(), reachAfterReport) {
		return fmt.Errorf("the truth has no reports near %s; its reference dates start on %s, and its last report is of %s",
			date, counts.FirstReference(), counts.Date())
	}
	return nil
}

// UndatedNotes tell of the cases up to a date that the model leaves out for lack of a reference date.
func (n Nowcaster) UndatedNotes(date calendar.Date) (notes []string) {
	known := n.Hub.Truth.AsOf(date)
	for _, stratum := range n.Hub.Main {
		if cases := known.Undated(stratum); cases > 0 && n.Model.Set["impute"] != "true" {
			notes = append(notes, fmt.Sprintf("%s: %s without a reference date are not in the nowcast; epinowcast adds them with --set impute=true",
				stratum, words.Count(int(cases), "case")))
		}
	}
	return notes
}

// An Answer is a model's result for one date.
type Answer struct {
	Request models.Request
	round.Made
	// File is the submission, and Notes say what the user should know of it.
	File  []byte
	Notes []string
}

// Nowcast runs the model for a date.
func (n Nowcaster) Nowcast(ctx context.Context, date calendar.Date) (a Answer, err error) {
	a.Request = n.Hub.Request(date)
	a.Request.Describe = n.Describe
	if a.Made, err = round.RunModel(ctx, n.Jobs, n.Hub, n.Model, a.Request); err != nil {
		return a, fmt.Errorf("%s on %s: %w", n.Model.ID(), date, err)
	}
	for _, withheld := range a.Withheld {
		a.Notes = append(a.Notes, fmt.Sprintf("%s: withheld for %s: %s", date, withheld.Stratum, withheld.Reason))
	}
	for _, nowcast := range a.Result.Strata {
		if h := slices.IndexFunc(nowcast.Estimates, hasExtremeMean); h >= 0 {
			a.Notes = append(a.Notes, fmt.Sprintf("%s: for %s from horizon %d on, a few extreme draws decide the mean; go by the quantiles",
				date, nowcast.Stratum, a.Request.Horizons[h]))
		}
	}
	for _, finding := range a.Findings {
		a.Notes = append(a.Notes, finding.In(fmt.Sprintf("%s: the output", date)))
	}
	if last := n.Hub.Truth.Date(); a.Request.Truth.LastReference() > last {
		a.Notes = append(a.Notes, fmt.Sprintf("%s: the last report is of %s; later ones are taken as missing", date, last))
	}
	if a.File, err = n.Hub.Spec.Marshal(a.Table); err != nil {
		return a, err
	}
	if err := round.CheckOwn(n.Hub, submissions.Name{Model: n.Model.ID(), Round: date}, a.File); err != nil {
		a.Notes = append(a.Notes, fmt.Sprintf("%s: as it is, %v", date, err))
	}
	return a, nil
}

// hasExtremeMean reports whether the mean is several times the median, in counts that are not tiny.
func hasExtremeMean(e models.Estimate) bool {
	return len(e.Quantiles) > 0 && e.Mean > 3*(e.Quantiles[len(e.Quantiles)/2]+10)
}
