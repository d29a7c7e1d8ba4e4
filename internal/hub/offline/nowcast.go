package offline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Nowcaster runs one model on a hub's truth, for any date.
type Nowcaster struct {
	Hub   *definition.Hub
	Model config.Model
	// Describe asks for fits and draws too.
	Describe bool
	Jobs     jobs.Runner
}

// BareHub returns the hub that a truth file is by itself: it asks for all its strata, and has no name for its target.
func BareHub(counts *truth.Counts) *definition.Hub {
	return &definition.Hub{
		Truth: counts, Spec: submissions.DefaultSpec(counts), Main: counts.Strata(), Maturity: models.DefaultMaturity(counts.Step()),
	}
}

// Narrow keeps the strata that meet the conditions. They are taken from the hub's main strata, unless none of those does.
func Narrow(hub *definition.Hub, where []Condition) error {
	columns, known := hub.Spec.StratumColumns, definition.StratumValues(hub.Spec)
	for _, condition := range where {
		if err := condition.check(columns, known); err != nil {
			return err
		}
	}
	for _, strata := range [][]truth.Stratum{hub.Main, hub.Spec.Strata} {
		hub.Main = slices.DeleteFunc(slices.Clone(strata), func(stratum truth.Stratum) bool {
			return slices.ContainsFunc(where, func(c Condition) bool { return !c.keeps(stratum.Values()[slices.Index(columns, c.Column)]) })
		})
		if len(hub.Main) > 0 {
			return nil
		}
	}
	return errors.New("--where: no stratum meets all the conditions; drop one")
}

// reachAfterReport is how many steps past its last report the truth can be nowcast. In the long form, days without
// cases leave no trace, so the data may seem to end early.
const reachAfterReport = 14

// CheckDate refuses a forecast date for which the truth has nothing to go by.
func (n Nowcaster) CheckDate(date calendar.Date) error {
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
		if h := slices.IndexFunc(nowcast.Estimates, func(e models.Estimate) bool {
			return len(e.Quantiles) > 0 && e.Mean > 3*(e.Quantiles[len(e.Quantiles)/2]+10)
		}); h >= 0 {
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

func (a Answer) hasDraws() bool {
	return slices.ContainsFunc(a.Result.Strata, func(n models.Nowcast) bool {
		return slices.ContainsFunc(n.Estimates, func(e models.Estimate) bool { return len(e.Draws) > 0 })
	})
}

// DrawsFile writes the model's joint draws as CSV.
func (a Answer) DrawsFile() ([]byte, error) {
	if !a.hasDraws() {
		return nil, errors.New("this model gives no draws; leave out --draws")
	}
	file := appendRow(nil, append(submissions.Spec{StratumColumns: a.Request.Truth.Columns()}.Columns(), "draw", "value"))
	for _, nowcast := range a.Result.Strata {
		for h, estimate := range nowcast.Estimates {
			horizon := a.Request.Horizons[h]
			task := submissions.Task{Stratum: nowcast.Stratum, ForecastDate: a.Request.Truth.Date(), End: a.Request.End(horizon), Horizon: horizon - a.Request.Shift}.Values()
			for i, draw := range estimate.Draws {
				file = appendRow(file, append(task, strconv.Itoa(i+1), table.FormatNumber(math.Round(draw*1000)/1000)))
			}
		}
	}
	return file, nil
}

// FitsFile writes the fits as JSON.
func (a Answer) FitsFile() ([]byte, error) {
	if len(a.Result.Fits) == 0 {
		return nil, errors.New("this model describes no fits; leave out --fits")
	}
	file, err := json.MarshalIndent(a.Result.Fits, "", "  ")
	return append(file, '\n'), err
}

// OutlookFile writes the probabilities of a rise and of exceeding the threshold as CSV.
func (a Answer) OutlookFile() ([]byte, error) {
	switch {
	case !a.hasDraws():
		return nil, errors.New("this model gives no draws; leave out --outlook")
	case len(a.Outlooks) == 0:
		return nil, errors.New("an outlook needs horizon 0, and a threshold or the horizon of a week before; give --threshold, or more --horizons")
	}
	spell := func(chance *float64) string {
		if chance == nil {
			return "NA"
		}
		return table.FormatNumber(*chance)
	}
	file := appendRow(nil, append(a.Request.Truth.Columns(), "forecast_date", "p_rise", "threshold", "p_above"))
	for _, o := range a.Outlooks {
		threshold := &o.Threshold
		if o.Above == nil {
			threshold = nil
		}
		file = appendRow(file, append(o.Stratum.Values(), a.Request.Truth.Date().String(), spell(o.Rise), spell(threshold), spell(o.Above)))
	}
	return file, nil
}

func appendRow(file []byte, cells []string) []byte {
	for _, cell := range cells {
		file = append(table.AppendField(file, cell), ',')
	}
	file[len(file)-1] = '\n'
	return file
}
