package hubverse

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A draft is one of our own forecasts on its way into the hub.
type draft struct {
	submissions.Forecast
	task   submissions.Task
	values []string // in the round's columns
}

// A fitter collects what fits.
type fitter struct {
	*round
	table    *submissions.Builder
	sampleID int
}

// Fit returns as much of one round's table as the hub takes, in the form that it takes. It leaves out the tasks and outputs that
// the hub has not asked for, keeps values within its bounds, rounds them where it wants whole numbers, and scales probabilities to
// a sum of 1. Samples are thinned to the hub's number and numbered anew. What the hub requires and the quantiles can give (a
// median, a cdf, samples) is taken from them.
func (h *Hub) Fit(spec submissions.Spec, t *submissions.Table) (*submissions.Table, error) {
	tasks, err := spec.Tasks(t)
	if err != nil || len(tasks) == 0 {
		return t, err
	}
	f := fitter{round: h.byDate[tasks[0].ForecastDate], table: submissions.NewBuilder(spec.Columns()...)}
	if f.round == nil {
		return nil, h.noRoundError(tasks[0].ForecastDate)
	}
	sampled := map[*modelTask][]draft{}
	for i, task := range tasks {
		d := draft{t.Forecast(i), task, f.valuesFor(task)}
		if f.endAt >= 0 && !f.allows(f.endAt, d.values[f.endAt]) {
			continue
		}
		for kind := submissions.Mean; kind <= submissions.Sample; kind++ {
			switch m, rule := f.ruleFor(d.values, kind); {
			case rule == nil:
			case rule.samples != nil:
				sampled[m] = append(sampled[m], d)
			default:
				f.addOutputs(d, kind, rule)
			}
		}
	}
	for _, m := range f.tasks {
		if len(sampled[m]) > 0 {
			f.addSamples(sampled[m], m.outputs[submissions.Sample])
		}
	}
	return f.table.Table(), nil
}

func (v valueRule) fit(value float64) float64 {
	if v.Type == columnar.Integer {
		value = math.Round(value)
	}
	if v.Minimum != nil {
		value = max(value, *v.Minimum)
	}
	if v.Maximum != nil {
		value = min(value, *v.Maximum)
	}
	return value
}

// addOutputs adds one output type of a forecast, if it has all the ids that are required.
func (f *fitter) addOutputs(d draft, kind submissions.OutputType, rule *outputRule) {
	var outputs []submissions.Output
	var values []float64
	byLevel := func(a, b submissions.Output) int { return cmp.Compare(a.Level, b.Level) }
	for _, output := range slices.SortedStableFunc(slices.Values(rule.outputs), byLevel) {
		value, has := d.Value(output)
		if !has && rule.required {
			value, has = d.derive(output)
		}
		if has {
			outputs, values = append(outputs, output), append(values, rule.value.fit(value))
		} else if slices.Contains(rule.outputs[:rule.ids.required], output) {
			return
		}
	}
	switch sum := floats.Sum(values); {
	case len(values) == 0 || kind == submissions.PMF && sum == 0:
		return
	case kind == submissions.PMF && math.Abs(sum-1) > 1e-12:
		floats.Scale(1/sum, values)
	case kind == submissions.Quantile || kind == submissions.CDF:
		slices.Sort(values) // members may differ in the optional levels that they give
	}
	at := f.table.Task(d.task.Values()...)
	for i, output := range outputs {
		f.table.Add(at, output, values[i])
	}
}

func (d draft) derive(output submissions.Output) (float64, bool) {
	levels, values := d.Quantiles()
	threshold, err := strconv.ParseFloat(output.ID, 64)
	switch {
	case len(levels) == 0:
	case output.Type == submissions.Median:
		return interpolate(levels, values, 0.5), true
	case output.Type == submissions.CDF && err == nil:
		return interpolate(values, levels, threshold), true
	}
	return 0, false
}

// interpolate joins points by straight lines, and is flat beyond the first and the last.
func interpolate(xs, ys []float64, x float64) float64 {
	above := sort.Search(len(xs), func(i int) bool { return xs[i] > x })
	if above == 0 || above == len(xs) {
		return ys[max(above-1, 0)]
	}
	return ys[above-1] + (x-xs[above-1])/(xs[above]-xs[above-1])*(ys[above]-ys[above-1])
}

// A unit is the forecasts that share their compound task ids, and so are drawn jointly.
type unit struct {
	drafts []draft
	span   string
	// draws has, for each sample that all the forecasts have, its value in each.
	draws [][]float64
}

// addSamples keeps the units that span the most usual tasks, and gives each the same number of samples.
func (f *fitter) addSamples(drafts []draft, rule *outputRule) {
	units, spans, n := f.unitsOf(drafts, rule), map[string]int{}, rule.samples.Most
	usual := ""
	for _, u := range units {
		if spans[u.span]++; spans[u.span] > spans[usual] {
			usual = u.span
		}
	}
	units = slices.DeleteFunc(units, func(u *unit) bool { return u.span != usual })
	for _, u := range units {
		n = min(n, len(u.draws))
	}
	for _, u := range units {
		for i := range n {
			f.sampleID++
			for k, value := range u.draws[(2*i+1)*len(u.draws)/(2*n)] {
				f.table.Add(f.table.Task(u.drafts[k].task.Values()...), submissions.Output{Type: submissions.Sample, ID: strconv.Itoa(f.sampleID)}, rule.value.fit(value))
			}
		}
	}
}

// unitsOf returns the units that have enough samples.
func (f *fitter) unitsOf(drafts []draft, rule *outputRule) (units []*unit) {
	byKey, rests := map[string]*unit{}, map[*unit][]string{}
	for _, d := range drafts {
		var key, rest []string
		for c, value := range d.values {
			if slices.Contains(rule.samples.Compound, f.columns[c]) || rule.samples.Compound == nil && f.columns[c] == "location" {
				key = append(key, value)
			} else if !f.follows(c) {
				rest = append(rest, value)
			}
		}
		u := byKey[strings.Join(key, "\x00")]
		if u == nil {
			u = &unit{}
			byKey[strings.Join(key, "\x00")], units = u, append(units, u)
		}
		u.drafts, rests[u] = append(u.drafts, d), append(rests[u], strings.Join(rest, "\x00"))
	}
	for _, u := range units {
		slices.Sort(rests[u])
		u.span = strings.Join(rests[u], "\n") + "\n"
		if u.gatherDraws(); len(u.draws) < rule.samples.Fewest && rule.required {
			u.drawFromQuantiles(rule.samples.Most)
		}
	}
	return slices.DeleteFunc(units, func(u *unit) bool { return len(u.draws) < max(rule.samples.Fewest, 1) })
}

func (u *unit) gatherDraws() {
	var ids []string
	draws := map[string][]float64{}
	for k, d := range u.drafts {
		outputs, values := d.Outputs(submissions.Sample)
		for i, output := range outputs {
			if draws[output.ID] = append(draws[output.ID], values[i]); k == 0 {
				ids = append(ids, output.ID)
			}
		}
	}
	for _, id := range ids {
		if len(draws[id]) == len(u.drafts) {
			u.draws = append(u.draws, draws[id])
		}
	}
}

// drawFromQuantiles takes evenly spaced levels, the same for all tasks: quantiles do not show how outcomes vary together.
func (u *unit) drawFromQuantiles(n int) {
	u.draws = make([][]float64, n)
	for _, d := range u.drafts {
		levels, values := d.Quantiles()
		if len(levels) == 0 {
			u.draws = nil
			return
		}
		for i := range n {
			u.draws[i] = append(u.draws[i], interpolate(levels, values, (float64(i)+0.5)/float64(n)))
		}
	}
}
