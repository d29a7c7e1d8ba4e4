package hubverse

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A mapping says how the hub's task ids become our tasks. Every task id other than the round's date, the horizon and the target's
// date is a stratum column.
type mapping struct {
	stratumColumns []string
	step           calendar.Step
	monthly        bool
}

// roles are positions among a form's columns, or -1.
type roles struct {
	dateAt, horizonAt, endAt int
	strataAt                 []int
}

var endNames = []string{"target_end_date", "target_date", "date"}

func (h *Hub) forms() (forms []*form) {
	for _, r := range h.rounds {
		if !slices.Contains(forms, r.form) {
			forms = append(forms, r.form)
		}
	}
	return forms
}

func (h *Hub) mapColumns() {
	h.step = calendar.Weekly
	for _, target := range h.Targets {
		if target.TimeUnit == "day" || target.TimeUnit == "month" {
			h.step, h.monthly = calendar.Daily, target.TimeUnit == "month"
		}
	}
	forms := h.forms()
	for _, f := range forms {
		f.findRoles(h)
		for c, column := range f.columns {
			if c != f.dateAt && c != f.horizonAt && c != f.endAt && !slices.Contains(h.stratumColumns, column) {
				h.stratumColumns = append(h.stratumColumns, column)
			}
		}
	}
	for _, f := range forms {
		for _, column := range h.stratumColumns {
			f.strataAt = append(f.strataAt, slices.Index(f.columns, column))
		}
	}
}

func (f *form) findRoles(h *Hub) {
	f.dateAt, f.horizonAt, f.endAt = -1, -1, -1
	// find takes the first of the usual names, or else the first column that fits.
	find := func(kind columnar.Kind, usual []string, fits func(c int) bool) int {
		free := func(c int) bool { return c >= 0 && c != f.dateAt && h.kinds[f.columns[c]] == kind }
		for _, name := range usual {
			if c := slices.Index(f.columns, name); free(c) {
				return c
			}
		}
		for c := range f.columns {
			if free(c) && fits(c) {
				return c
			}
		}
		return -1
	}
	if f.idAt >= 0 && h.kinds[f.columns[f.idAt]] == columnar.Date {
		f.dateAt = f.idAt
	} else if c := find(columnar.Date, originNames, func(int) bool { return false }); c >= 0 && len(f.valuesOf(c)) == 1 {
		f.dateAt = c
	}
	f.horizonAt = find(columnar.Integer, []string{"horizon"}, func(c int) bool {
		name := strings.ToLower(f.columns[c])
		return strings.Contains(name, "horizon") || strings.Contains(name, "ahead") || strings.Contains(name, "lead") || name == h.optional.horizonColumn()
	})
	f.endAt = find(columnar.Date, append([]string{h.dateColumn}, endNames...), func(c int) bool { return !slices.Contains(originNames, f.columns[c]) })
}

// Spec returns the hub's tasks, without their strata. Where the config lists no target dates, their weekday is that of the rounds.
func (h *Hub) Spec() submissions.Spec {
	last := h.lastRound()
	spec := submissions.Spec{StratumColumns: h.stratumColumns, Step: h.step, Origin: last.date, Window: 1, Dialect: h}
	if ends := last.dates(); len(ends) > 0 {
		spec.Origin = commonWeekday(ends)
	}
	horizons := map[int]bool{}
	for _, f := range slices.Backward(h.forms()) {
		for _, m := range f.tasks {
			if rule := m.outputs[submissions.Quantile]; rule != nil && spec.Levels == nil {
				spec.Levels = rule.levels
			}
		}
		if f.horizonAt < 0 {
			continue
		}
		for _, value := range f.valuesOf(f.horizonAt) {
			if horizon, err := strconv.Atoi(value); err == nil {
				horizons[horizon] = true
			}
		}
	}
	if len(horizons) == 0 {
		for _, end := range last.dates() {
			horizons[spec.Step.Between(spec.Task(truth.Stratum{}, last.date, 0).End, end)] = true
		}
	}
	if spec.Horizons = slices.Sorted(maps.Keys(horizons)); len(horizons) == 0 {
		spec.Horizons = []int{0}
	}
	return spec
}

// ListsDates reports whether the config has the dates on which targets end.
func (h *Hub) ListsDates() bool { return len(h.lastRound().dates()) > 0 }

func (f *form) dates() (ends []calendar.Date) {
	if f.endAt < 0 {
		return nil
	}
	for _, value := range f.valuesOf(f.endAt) {
		if end, err := calendar.Parse(value); err == nil {
			ends = append(ends, end)
		}
	}
	return ends
}

// commonWeekday returns one of the dates that are on the most common weekday.
func commonWeekday(dates []calendar.Date) (best calendar.Date) {
	var counts [7]int
	for i, date := range dates {
		if counts[date.Weekday()]++; i == 0 || counts[date.Weekday()] > counts[best.Weekday()] {
			best = date
		}
	}
	return best
}

// Strata returns the strata of all rounds, in the order of the config.
func (h *Hub) Strata() (strata []truth.Stratum, err error) {
	seen, most := map[truth.Stratum]bool{}, h.limits.OrDefault().Strata
	for _, f := range h.forms() {
		for _, m := range f.tasks {
			lists := make([][]string, len(f.strataAt))
			for i, c := range f.strataAt {
				if lists[i] = []string{columnar.Missing}; c >= 0 {
					lists[i] = m.ids[c].values
				}
			}
			for values := range product(lists) {
				if stratum := truth.NewStratum(values...); !seen[stratum] {
					seen[stratum], strata = true, append(strata, stratum)
				}
				if len(strata) > most {
					return nil, limits.Exceeded(TasksFile+" has", most, "strata", "remove past rounds", "strata")
				}
			}
		}
	}
	return strata, nil
}

// product yields each way to take one value from each list, in a slice that it reuses.
func product(lists [][]string) func(yield func([]string) bool) {
	return func(yield func([]string) bool) {
		values := make([]string, len(lists))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(lists) {
				return yield(values)
			}
			for _, values[i] = range lists[i] {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// taskOf returns the task of a file's values in the round's columns.
func (h *Hub) taskOf(spec submissions.Spec, r *round, values []string) submissions.Task {
	cell := func(c int) string {
		if c < 0 {
			return columnar.Missing
		}
		return values[c]
	}
	stratum := make([]string, len(r.strataAt))
	for i, c := range r.strataAt {
		stratum[i] = cell(c)
	}
	task := submissions.Task{Stratum: truth.NewStratum(stratum...), ForecastDate: r.date}
	horizon, err := strconv.Atoi(cell(r.horizonAt))
	if isDate(cell(r.endAt)) {
		task.End, _ = calendar.Parse(cell(r.endAt))
	}
	switch task.Horizon = horizon; {
	case err != nil && task.End != 0:
		task.Horizon = spec.Step.Between(spec.Task(task.Stratum, r.date, 0).End, task.End)
	case err == nil && task.End == 0 && h.monthly:
		task.End = addMonths(r.date, horizon)
	case err == nil && task.End == 0:
		task = spec.Task(task.Stratum, r.date, horizon)
	}
	return task
}

// valuesFor is the inverse of [Hub.taskOf].
func (r *round) valuesFor(task submissions.Task) []string {
	values := slices.Repeat([]string{columnar.Missing}, len(r.columns))
	set := func(c int, value string) {
		if c >= 0 {
			values[c] = value
		}
	}
	for i, value := range task.Stratum.Values() {
		set(r.strataAt[i], value)
	}
	if r.dateAt == r.idAt {
		set(r.dateAt, r.id)
	} else if r.dateAt >= 0 {
		set(r.dateAt, r.valuesOf(r.dateAt)[0])
	}
	if task.End == 0 {
		return values
	}
	set(r.horizonAt, strconv.Itoa(task.Horizon))
	set(r.endAt, task.End.String())
	// A model task may have a horizon without a date, or a date without a horizon.
	for _, c := range []int{r.endAt, r.horizonAt} {
		if c >= 0 && slices.ContainsFunc(r.tasks, func(m *modelTask) bool {
			return m.holds(r.form, values) && len(m.ids[c].values) == 1 && m.ids[c].has(columnar.Missing)
		}) {
			values[c] = columnar.Missing
		}
	}
	return values
}

// holds reports whether the model task has a task's stratum.
func (m *modelTask) holds(f *form, values []string) bool {
	return !slices.ContainsFunc(f.strataAt, func(c int) bool { return c >= 0 && !m.ids[c].has(values[c]) })
}

// Levels returns the levels that a task's quantiles must have. A date that is no round's is taken as the last round.
func (h *Hub) Levels(task submissions.Task) []float64 {
	if rule := h.quantilesOf(task); rule != nil {
		return rule.levels
	}
	return nil
}

// RequiresQuantiles reports whether the hub requires quantiles of a task.
func (h *Hub) RequiresQuantiles(task submissions.Task) bool {
	rule := h.quantilesOf(task)
	return rule != nil && rule.required
}

func (h *Hub) quantilesOf(task submissions.Task) *outputRule {
	r := h.roundNear(task.ForecastDate)
	stratum := task.Stratum.Values()
tasks:
	for _, m := range r.tasks {
		if m.outputs[submissions.Quantile] == nil {
			continue
		}
		for i, c := range r.strataAt {
			if c >= 0 && !m.ids[c].has(stratum[i]) {
				continue tasks
			}
		}
		return m.outputs[submissions.Quantile]
	}
	return nil
}

func (h *Hub) roundNear(date calendar.Date) *round {
	if r := h.byDate[date]; r != nil {
		return r
	}
	return h.lastRound()
}

// MayShift reports whether only a submission can show on which date horizon 0 ends. That is so where rounds and targets are
// on different weekdays: in some such hubs horizon 1 is the week that has just ended, and in others the one that has begun.
func (h *Hub) MayShift() bool {
	spec, last := h.Spec(), h.lastRound()
	return last.horizonAt >= 0 && last.endAt >= 0 && !h.monthly && h.optional.horizonColumn() == "" &&
		spec.Step.Floor(last.date, spec.Origin) != last.date
}

// ShiftOf returns the [submissions.Spec.Shift] that a submission shows, if it shows one.
func (h *Hub) ShiftOf(content []byte) (shift int, shown bool) {
	spec := h.Spec()
	t, _ := h.Read(spec, content)
	if t == nil {
		return 0, false
	}
	tasks, _ := spec.Tasks(t)
	for _, task := range tasks {
		if task.End == 0 {
			continue
		}
		own := spec.Step.Between(spec.Task(task.Stratum, task.ForecastDate, task.Horizon).End, task.End)
		if shown && own != shift {
			return 0, false
		}
		shift, shown = own, true
	}
	return shift, shown
}
