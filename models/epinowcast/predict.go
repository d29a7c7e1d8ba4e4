package epinowcast

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/latent"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
)

// predict gives each target as its count so far plus draws of its cells that are still to come by its maturity.
func (p *problem) predict(draws []latent.Draw, seed uint64) []models.Nowcast {
	e, random, request := p.newEvaluator(), rand.New(rand.NewPCG(seed, 2)), p.request
	sums := make([][][]float64, len(p.series))
	for s := range sums {
		sums[s] = stats.Matrix(len(request.Horizons), len(draws))
	}
	// The windows that hold a row cut it at up to Window different delays, from the maturity on.
	added := stats.Matrix(p.rows, request.Window)
	for i, draw := range draws {
		e.forward(draw.Coefficients, true)
		for s := range p.series {
			e.drawAdditions(s, added, random)
			for h, horizon := range request.Horizons {
				end := p.observed - 1 + horizon
				for row := max(end-request.Window+1, 0); row <= end; row++ {
					sums[s][h][i] += added[row][end-row]
				}
			}
		}
	}
	nowcasts := make([]models.Nowcast, len(p.series))
	for s, data := range p.series {
		nowcasts[s].Stratum = data.stratum
		for h, horizon := range request.Horizons {
			reported := max(request.Reported(data.stratum, horizon), 0)
			for i := range sums[s][h] {
				sums[s][h][i] += reported
			}
			nowcasts[s].Estimates = append(nowcasts[s].Estimates, models.FromDraws(sums[s][h], request.Levels))
		}
	}
	return nowcasts
}

// drawAdditions sets added[row][k] to what a row gains up to the delay maturity + k. A negative binomial is a Poisson with a
// gamma rate, so a run of cells needs only one Poisson draw.
func (e *evaluator) drawAdditions(s int, added [][]float64, random *rand.Rand) {
	data, state, noise := &e.series[s], &e.states[s], stats.NewUnitGamma(1/e.counts.u)
	for row := range e.rows {
		next, expected, sum := 0, state.expected[row], 0.0
		if !e.Impute {
			expected *= 1 - state.undatedShare[row]
		}
		if row < e.observed {
			next = len(data.counts[row])
		}
		// A row whose last cells waited past the longest delay for a report has had that report by now.
		if row+e.MaxDelay+1 < e.observed && slices.Contains(data.open[row+next:], true) {
			next = e.MaxDelay + 1
		}
		for k := range added[row] {
			rate := 0.0
			for ; next <= min(e.request.Maturity+k, e.MaxDelay); next++ {
				rate += expected * state.due[row][next] * noise.Rand(random)
			}
			sum += stats.Poisson(random, rate)
			added[row][k] = sum
		}
	}
	if e.Impute && e.hasUndated {
		e.impute(s, added, random)
	}
}

// impute shares each report's undated cases out over the rows that they can stem from. Where some of those rows are before the
// history, it draws the rows' shares afresh.
func (e *evaluator) impute(s int, added [][]float64, random *rand.Rand) {
	data, state := &e.series[s], &e.states[s]
	for date := range e.observed {
		cases, mean := data.undated[date], state.undated[date]
		for row := max(date-e.MaxDelay, 0); row <= date && data.open[date]; row++ {
			own := state.expected[row] * state.undatedShare[row] * state.published[row][date-row]
			drawn := cases
			if !e.fitsUndated(data, date) {
				drawn = stats.Poisson(random, own)
			} else if cases >= 1 && own < mean {
				drawn = distuv.Binomial{N: float64(int(cases)), P: own / mean, Src: random}.Rand()
			}
			cases, mean = cases-drawn, mean-own
			for k := max(date-row-e.request.Maturity, 0); k < len(added[row]); k++ {
				added[row][k] += drawn
			}
		}
	}
}
