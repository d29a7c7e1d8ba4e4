package offline

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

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
	file := table.AppendExactRow(nil, append(submissions.Spec{StratumColumns: a.Request.Truth.Columns()}.Columns(), "draw", "value")...)
	for _, nowcast := range a.Result.Strata {
		for h, estimate := range nowcast.Estimates {
			horizon := a.Request.Horizons[h]
			task := submissions.Task{
				Stratum: nowcast.Stratum, ForecastDate: a.Request.Truth.Date(), End: a.Request.End(horizon), Horizon: horizon - a.Request.Shift,
			}.Values()
			for i, draw := range estimate.Draws {
				file = table.AppendExactRow(file, append(task, strconv.Itoa(i+1), table.FormatNumber(stats.Round(draw, 3)))...)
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
	file := table.AppendExactRow(nil, append(a.Request.Truth.Columns(), "forecast_date", "p_rise", "threshold", "p_above")...)
	for _, o := range a.Outlooks {
		threshold := &o.Threshold
		if o.Above == nil {
			threshold = nil
		}
		file = table.AppendExactRow(file, append(o.Stratum.Values(), a.Request.Truth.Date().String(), spell(o.Rise), spell(threshold), spell(o.Above))...)
	}
	return file, nil
}
