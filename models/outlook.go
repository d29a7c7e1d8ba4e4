package models

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func (n Nowcast) drawsAt(request Request, horizon int) []float64 {
	if h := slices.Index(request.Horizons, horizon); h >= 0 && h < len(n.Estimates) {
		return n.Estimates[h].Draws
	}
	return nil
}

// ChanceOfRise returns the probability that the target at horizon 0 ends up above that of a week before. It returns false
// without draws of both, or if the data do not reach that far back.
func (n Nowcast) ChanceOfRise(request Request) (float64, bool) {
	week := int(calendar.Weekly / request.Truth.Step())
	now, before := n.drawsAt(request, 0), n.drawsAt(request, -week)
	if request.End(1-week-request.Window) < request.Truth.FirstReference() || len(now) == 0 || len(before) != len(now) {
		return 0, false
	}
	return shareAbove(now, func(i int) float64 { return before[i] }), true
}

// ChanceAbove returns the probability that the target at horizon 0 ends up above a threshold. It returns false without draws.
func (n Nowcast) ChanceAbove(request Request, threshold float64) (float64, bool) {
	draws := n.drawsAt(request, 0)
	if len(draws) == 0 {
		return 0, false
	}
	return shareAbove(draws, func(int) float64 { return threshold }), true
}

func shareAbove(draws []float64, bar func(i int) float64) float64 {
	above := 0
	for i, draw := range draws {
		if draw > bar(i) {
			above++
		}
	}
	return float64(above) / float64(len(draws))
}
