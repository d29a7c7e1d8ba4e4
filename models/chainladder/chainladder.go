// Package chainladder nowcasts each stratum by itself, by scaling up the count so far by the share that recent
// reference dates had reached at the same delay. Its intervals come from the errors of its own past nowcasts.
package chainladder

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Model holds the settings, in steps. A zero means 60 days or 26 weeks.
type Model struct {
	// History is the number of reference dates from which the delays are estimated.
	History int
	// Replays is the number of past nowcasts from which the uncertainty is estimated.
	Replays int
}

// The size of the negative binomial is kept in this range, and is wide while there are too few errors to go by.
const leastSize, mostSize, untrainedSize, fewestErrors = 0.1, 1000, 2, 3

// Nowcast gives, for each target, the count so far plus a negative binomial for what is still to come.
func (m Model) Nowcast(ctx context.Context, request models.Request) (*models.Result, error) {
	if m.History < 0 || m.Replays < 0 {
		return nil, errors.New("history and replays must not be negative")
	}
	if slices.Max(request.Horizons) > 0 {
		return nil, errors.New("chainladder cannot forecast; ask only for horizons up to 0")
	}
	standard := 60
	if request.Truth.Step() == calendar.Weekly {
		standard = 26
	}
	// The longest delay needs some reference dates that have reached it.
	m.History = cmp.Or(m.History, max(standard, request.MaxDelay()+standard/6))
	m.Replays = cmp.Or(m.Replays, standard)
	silent := reporting.Silent(request.Truth, max(m.History, request.Window-slices.Min(request.Horizons))+m.Replays, request.MaxDelay())
	result := &models.Result{Strata: make([]models.Nowcast, len(request.Strata))}
	return result, parallel.Each(ctx, len(request.Strata), func(i int) error {
		result.Strata[i] = m.nowcast(request, request.Strata[i], silent)
		return nil
	})
}

func (m Model) nowcast(request models.Request, stratum truth.Stratum, silent []bool) models.Nowcast {
	if reason := reporting.Gone(request.Truth, stratum); reason != "" {
		return models.Nowcast{Stratum: stratum, Withheld: reason}
	}
	silent = reporting.SilentIn(request.Truth, stratum, silent, request.MaxDelay())
	l := newLadder(request.Truth.Triangle(stratum, len(silent), request.MaxDelay()), silent, m.History)
	today := len(l.Reported) - 1
	current := l.project(l.LastReport)
	var replays []projection
	for date := l.LastReport - 1; date >= max(l.LastReport-m.Replays, 1); date-- {
		if l.Reported[date] {
			replays = append(replays, l.project(date))
		}
	}
	nowcast := models.Nowcast{Stratum: stratum}
	for _, horizon := range request.Horizons {
		end := today + horizon
		toCome := stats.NegativeBinomial{Size: l.fitSize(replays, end-l.LastReport, request)}
		for row := max(end-request.Window+1, 0); row <= end; row++ {
			toCome.Mean += current.expected(row, end+request.Maturity)
		}
		reported := max(request.Reported(stratum, horizon), 0)
		estimate := models.Estimate{Mean: reported + toCome.Mean}
		for _, level := range request.Levels {
			estimate.Quantiles = append(estimate.Quantiles, reported+toCome.Quantile(level))
		}
		nowcast.Estimates = append(nowcast.Estimates, estimate)
	}
	return nowcast
}

// fitSize compares what each replay expected at a horizon with what has come since. Both are summed only over the cells
// that have been observed by now; counting the others as zeros would make the intervals too wide.
func (l *ladder) fitSize(replays []projection, horizon int, request models.Request) float64 {
	var came, expected []float64
	for _, replay := range replays {
		end := replay.date + horizon
		until := min(end+request.Maturity, l.LastReport)
		var count, mean float64
		for row := max(end-request.Window+1, 0); row <= min(end, until) && until > replay.date; row++ {
			count += l.At(row, until) - l.At(row, replay.date)
			mean += replay.expected(row, until)
		}
		if mean > 0 {
			came, expected = append(came, count), append(expected, mean)
		}
	}
	if len(came) < fewestErrors {
		return untrainedSize
	}
	return stats.FitSize(came, expected, leastSize, mostSize)
}
