package web

import (
	"math"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// A side says where a value lies beside another, and how surely: from -2, surely below, to 2, surely above.
type side int

// sideByChance takes the probability of lying above.
func sideByChance(p float64) side {
	return side(indicator(p >= 0.95) + indicator(p >= 0.75) - indicator(p <= 0.25) - indicator(p <= 0.05))
}

func sideByIntervals(e estimate, bar float64) side {
	return side(max(2*indicator(e.low95 > bar), indicator(e.low50 > bar)) - max(2*indicator(e.high95 < bar), indicator(e.high50 < bar)))
}

func (s side) name() string {
	return []string{"below", "probably_below", "unclear", "probably_above", "above"}[s+2]
}

func (s side) tone() string { return []string{"good", "good", "", "warn", "warn"}[s+2] }

// A comparison holds an estimate against a bar: an earlier value, or a threshold.
type comparison struct {
	// bar is NaN if there is none.
	bar  float64
	side side
	// chance is that of lying above the bar, or NaN. Only a model with joint draws gives one.
	chance float64
}

// An outlook is what a nowcast says of the present.
type outlook struct {
	estimate
	centre, reported float64
	trend, threshold comparison
	// weeksBefore is how far back the trend's bar lies.
	weeksBefore int
	// judge is the model that gave the chances, and expected its own estimate.
	judge      string
	expected   float64
	isOwnJudge bool
}

func (o outlook) change() float64 { return o.centre/o.trend.bar - 1 }

// outlookOf takes an ensemble's chances from the first built-in model that has some, since quantiles do not give them.
func (v *visit) outlookOf(n nowcast, mean bool) outlook {
	e, then := v.present(n), v.Hub.KnownOn(n.round)
	if !n.exists() {
		e.end = v.Hub.Spec.Step.Floor(n.round, v.Hub.Spec.Origin)
	}
	o := outlook{estimate: e, centre: e.centre(mean), reported: v.reported(then, n.stratum, e.end)}
	threshold := v.Hub.Threshold(n.stratum)
	if threshold == 0 {
		threshold = math.NaN()
	}
	var chances round.Outlook
	if n.exists() && e.end == v.Hub.Spec.Task(n.stratum, n.round, 0).End {
		o.judge, chances = v.chancesFor(n)
		o.isOwnJudge = o.judge == n.model.ID
	}
	if chances.Threshold != threshold {
		chances.Above = nil
	}
	before, weeks := v.earlierValue(n, e.end, mean)
	if o.weeksBefore = weeks; weeks > 1 && o.isOwnJudge && chances.Rise != nil {
		before, o.weeksBefore = math.NaN(), 1 // its chance is of a rise on one week before
	}
	o.trend, o.threshold, o.expected = o.compare(before, chances.Rise), o.compare(threshold, chances.Above), chances.Mean
	return o
}

// compare goes by the chance only if that is the shown model's own, so that the words never contradict the chart.
func (o outlook) compare(bar float64, chance *float64) comparison {
	c := comparison{bar, sideByIntervals(o.estimate, bar), math.NaN()}
	if chance != nil {
		if c.chance = *chance; o.isOwnJudge {
			c.side = sideByChance(c.chance)
		}
	}
	return c
}

func (c comparison) exists() bool { return !math.IsNaN(c.bar) || !math.IsNaN(c.chance) }

func (v *visit) chancesFor(n nowcast) (judge string, chances round.Outlook) {
	judges := []hub.Model{n.model}
	if n.model.Kind == hub.Ensemble {
		judges = v.modelsOf(hub.BuiltIn)
	}
	for _, model := range judges {
		published := hub.NowcastIn(n.result, model.ID)
		if published.Output == nil || published.Output.BuiltIn == nil {
			continue
		}
		for _, o := range published.Output.BuiltIn.Outlooks {
			if o.Stratum == n.stratum && (o.Rise != nil || o.Above != nil) {
				return model.ID, o
			}
		}
	}
	return "", chances
}

// chance shows the extremes as bounds: no nowcast is certain.
func (v *visit) chance(p float64) string {
	if p > 0.99 {
		return v.T("chance.over", "bound", v.Percent(0.99, 0))
	} else if p < 0.01 {
		return v.T("chance.under", "bound", v.Percent(0.01, 0))
	}
	return v.Percent(p, 0)
}

func (v *visit) signedPercent(share float64) string {
	if math.Round(100*share) > 0 && !math.IsInf(share, 0) {
		return "+" + v.Percent(share, 0)
	}
	return v.Percent(share, 0)
}

func (v *visit) trendLabel(s side) string {
	return []string{"↓", "↘", "→", "↗", "↑"}[s+2] + "\uFE0E\u00a0" + v.T("trend."+s.name())
}
