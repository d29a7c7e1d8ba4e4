package hubverse

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// An Oracle is a hub's oracle output: the outcome of each task, as the hub wants it scored.
type Oracle struct {
	hub      *Hub
	strata   []truth.Stratum
	outcomes map[oracleKey]*outcome
	// byRound and byHorizon are set if some outcome is for one round, or one horizon, only.
	byRound, byHorizon bool
}

type oracleKey struct {
	stratum    truth.Stratum
	round, end calendar.Date
	horizon    int
	// kind is the output type for probabilities, and Mean for all whose outcome is a number.
	kind submissions.OutputType
}

const anyHorizon = math.MinInt

// An outcome is a number, or else the ids whose value is 1: the category that came true, or the thresholds at or above the outcome.
type outcome struct {
	asOf   calendar.Date
	number float64
	ids    []string
}

// NewOracle returns an empty oracle, which keeps only these strata.
func (h *Hub) NewOracle(strata []truth.Stratum) *Oracle {
	return &Oracle{hub: h, strata: strata, outcomes: map[oracleKey]*outcome{}}
}

// Add reads a file. Of several versions of an outcome, the one with the latest as_of counts.
func (o *Oracle) Add(file File) error {
	h := o.hub
	t, err := h.readTargetTable(file, oracleColumn)
	if err != nil {
		return err
	}
	values := t.Column(oracleColumn)
	if values == nil {
		return &table.Error{File: file.Path, Message: "the column " + oracleColumn + " is missing; add it, or rename the one that holds the outcomes"}
	}
	var dates [3]func(int) calendar.Date
	for i, column := range []*columnar.Column{t.Column(h.roundName()), t.first(h.dateNames()...), t.Column(asOfColumn)} {
		if dates[i], err = t.dates(column); err != nil {
			return err
		}
	}
	h.toShares(t, values)
	strataOf, horizons, kinds, ids := h.strataOf(t, o.strata), t.Column(h.horizonName()), t.Column(typeColumn), t.Column(idColumn)
	for row, value := range values.Numbers {
		if !(math.Abs(value) <= largestValue) {
			continue
		}
		key := oracleKey{round: dates[0](row), end: dates[1](row), horizon: anyHorizon}
		if horizons != nil {
			if horizon, err := strconv.ParseFloat(horizons.Text(row), 64); err == nil {
				key.horizon, o.byHorizon = int(horizon), true
			}
		}
		id := ""
		if kinds != nil && ids != nil {
			if kind, _ := submissions.ParseOutputType(kinds.Text(row)); kind == submissions.CDF || kind == submissions.PMF {
				key.kind, id = kind, ids.Text(row)
			}
		}
		o.byRound = o.byRound || key.round != 0
		for _, key.stratum = range strataOf(row) {
			o.put(key, dates[2](row), id, value)
		}
	}
	return nil
}

func (o *Oracle) put(key oracleKey, asOf calendar.Date, id string, value float64) {
	known := o.outcomes[key]
	if known == nil || known.asOf < asOf {
		known = &outcome{asOf: asOf}
		o.outcomes[key] = known
	}
	switch {
	case known.asOf > asOf:
	case id == "":
		known.number = value
	case value == 1:
		known.ids = append(known.ids, plainNumber(id))
	}
}

// plainNumber makes 1.0 and 1 the same id.
func plainNumber(id string) string {
	if number, err := strconv.ParseFloat(id, 64); err == nil {
		return table.FormatNumber(number)
	}
	return id
}

// find prefers the outcome that names most of the task.
func (o *Oracle) find(task submissions.Task, kind submissions.OutputType) *outcome {
	for _, round := range []calendar.Date{task.ForecastDate, 0} {
		for _, horizon := range []int{task.Horizon, anyHorizon} {
			if round != 0 && !o.byRound || horizon != anyHorizon && (!o.byHorizon || task.End == 0) {
				continue
			}
			if known := o.outcomes[oracleKey{task.Stratum, round, task.End, horizon, kind}]; known != nil {
				return known
			}
			// An oracle without target dates tells them by round and horizon.
			if known := o.outcomes[oracleKey{task.Stratum, round, 0, horizon, kind}]; known != nil && round != 0 {
				return known
			}
		}
	}
	return nil
}

// Number returns the outcome of a task whose outcome is a number.
func (o *Oracle) Number(task submissions.Task) (float64, bool) {
	if known := o.find(task, submissions.Mean); known != nil {
		return known.number, true
	}
	return 0, false
}

// Indicators returns, for each of a forecast's categories or thresholds, the probability that it would have had in hindsight: 0 or 1.
func (o *Oracle) Indicators(task submissions.Task, outputs []submissions.Output) ([]float64, bool) {
	known := o.find(task, outputs[0].Type)
	if known == nil || outputs[0].Type == submissions.PMF && len(known.ids) == 0 {
		return nil, false
	}
	indicators := make([]float64, len(outputs))
	for i, output := range outputs {
		if slices.Contains(known.ids, plainNumber(output.ID)) {
			indicators[i] = 1
		}
	}
	return indicators, true
}

// Series returns the numbers among the outcomes as a time series without versions, for a hub that has no other.
func (o *Oracle) Series() *Series {
	s := o.hub.NewSeries(o.strata)
	keys := slices.SortedFunc(maps.Keys(o.outcomes), func(a, b oracleKey) int {
		return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(a.round, b.round), cmp.Compare(a.horizon, b.horizon))
	})
	for _, key := range keys {
		if key.kind == submissions.Mean && key.end != 0 {
			s.plain[key.stratum] = append(s.plain[key.stratum], truth.Total{Reference: key.end, Value: o.outcomes[key].number})
		}
	}
	return s
}
