package hubverse

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// The columns of a submission besides its task ids.
const (
	typeColumn  = "output_type"
	idColumn    = "output_type_id"
	valueColumn = "value"
)

// A round is one round id. The rounds of one entry of the config share its form.
type round struct {
	*form
	id string
	// date is the id if that is a date; or else the round's one origin date, or the last day of its window.
	date, opens, closes calendar.Date
}

// A form is what the files of some rounds must look like.
type form struct {
	columns []string
	// idAt is the position of the column that holds the round id, or -1.
	idAt    int
	derived []bool
	formats []string
	tasks   []*modelTask
	roles
}

func (f *form) header() []string {
	return slices.Concat(f.columns, []string{typeColumn, idColumn, valueColumn})
}

// A modelTask is a set of tasks, the product of its values in each column, with the outputs that they take.
type modelTask struct {
	ids     []valueSet
	outputs [submissions.Sample + 1]*outputRule
	targets []Target
}

// A valueSet lists the required values and then the optional ones.
type valueSet struct {
	values   []string
	required int
	position map[string]int
}

func newValueSet(c choices) valueSet {
	s := valueSet{position: map[string]int{}}
	if len(c.Required)+len(c.Optional) == 0 {
		c.Required = scalars{{text: columnar.Missing}}
	}
	for i, value := range slices.Concat(c.Required, c.Optional) {
		if s.has(value.text) {
			continue
		}
		s.position[value.text], s.values = len(s.values), append(s.values, value.text)
		if i < len(c.Required) {
			s.required++
		}
		// R writes 0.0001 as 1e-04, and compares that text.
		if number, err := strconv.ParseFloat(value.text, 64); err == nil && value.kind == columnar.Double {
			if short := strconv.FormatFloat(number, 'e', -1, 64); len(short) < len(value.text) {
				s.position[short] = s.position[value.text]
			}
		}
	}
	return s
}

func (s valueSet) has(value string) bool {
	_, has := s.position[value]
	return has
}

// An outputRule is what a model task asks of one output type.
type outputRule struct {
	ids      valueSet
	outputs  []submissions.Output // by position in ids
	levels   []float64            // the required ones, ascending; all, if none is
	required bool
	value    valueRule
	samples  *sampleParams
}

// accepts reports whether a task, with a value in each of the form's columns, is one of the model task's.
func (m *modelTask) accepts(f *form, values []string) bool {
	for c, value := range values {
		if !f.derived[c] && !m.ids[c].has(value) {
			return false
		}
	}
	return true
}

// ruleFor returns the first model task that takes an output type for a task, or nil.
func (f *form) ruleFor(values []string, kind submissions.OutputType) (*modelTask, *outputRule) {
	for _, m := range f.tasks {
		if m.outputs[kind] != nil && m.accepts(f, values) {
			return m, m.outputs[kind]
		}
	}
	return nil, nil
}

// valuesOf returns the values that any model task has in a column, each once.
func (f *form) valuesOf(column int) (values []string) {
	for i, m := range f.tasks {
		for _, value := range m.ids[column].values {
			if !slices.ContainsFunc(f.tasks[:i], func(earlier *modelTask) bool { return earlier.ids[column].has(value) }) {
				values = append(values, value)
			}
		}
	}
	return values
}

func (h *Hub) addRounds(config roundJSON) error {
	f, err := h.newForm(config)
	if err != nil {
		return err
	}
	ids := []string{config.ID}
	if config.FromVariable {
		if f.idAt = slices.Index(f.columns, config.ID); f.idAt < 0 {
			return fmt.Errorf("round_id: %s is not one of its task ids; %s", words.Quote(config.ID), words.Choose(config.ID, f.columns))
		}
		ids = f.valuesOf(f.idAt)
	}
	for _, id := range ids {
		if !roundID.MatchString(id) {
			return fmt.Errorf("the round id %s cannot be in a file's name; use a date, or letters, digits and _", words.Quote(id))
		}
		if h.byID[id] != nil {
			return fmt.Errorf("the round id %s is also that of an earlier round; keep it in one", words.Quote(id))
		}
		if h.byID[id], err = newRound(f, id, config.Due); err != nil {
			return err
		}
	}
	return nil
}

func (h *Hub) newForm(config roundJSON) (*form, error) {
	f := &form{idAt: -1, formats: config.FileFormat}
	for _, task := range config.ModelTasks {
		for _, id := range task.TaskIDs {
			if !slices.Contains(f.columns, id.name) {
				f.columns, f.derived = append(f.columns, id.name), append(f.derived, slices.Contains(config.Derived, id.name))
			}
			h.noteKinds(id.name, id.choices)
		}
	}
	if len(f.columns) == 0 {
		return nil, errors.New("it has no model task with task ids; add one to model_tasks")
	}
	for i, task := range config.ModelTasks {
		m := &modelTask{targets: task.Targets}
		for _, column := range f.columns {
			var given choices
			if at := slices.IndexFunc(task.TaskIDs, func(id taskID) bool { return id.name == column }); at >= 0 {
				given = task.TaskIDs[at].choices
			}
			m.ids = append(m.ids, newValueSet(given))
		}
		for _, name := range slices.Sorted(maps.Keys(task.Outputs)) {
			kind, known := submissions.ParseOutputType(name)
			if !known {
				return nil, fmt.Errorf("model task %d: %s is not an output type; use mean, median, quantile, cdf, pmf or sample", i+1, words.Quote(name))
			}
			var err error
			if m.outputs[kind], err = h.newOutputRule(kind, task.Outputs[name]); err != nil {
				return nil, fmt.Errorf("model task %d: %s: %w", i+1, name, err)
			}
		}
		for _, target := range task.Targets {
			if !slices.ContainsFunc(h.Targets, func(t Target) bool { return t.ID == target.ID }) {
				h.Targets = append(h.Targets, target)
			}
		}
		f.tasks = append(f.tasks, m)
	}
	return f, nil
}

func (h *Hub) noteKinds(column string, c choices) {
	for _, value := range slices.Concat(c.Required, c.Optional) {
		h.kinds[column] = widen(h.kinds[column], value.kind)
	}
}

func (h *Hub) newOutputRule(kind submissions.OutputType, config outputJSON) (*outputRule, error) {
	rule := &outputRule{value: config.Value, required: config.IsRequired, samples: config.Samples}
	h.kinds[valueColumn] = widen(h.kinds[valueColumn], cmp.Or(config.Value.Type, columnar.Double))
	if config.Samples != nil {
		h.kinds[idColumn] = widen(h.kinds[idColumn], config.Samples.Type)
		rule.required = rule.required || config.Samples.IsRequired
		return rule, nil
	}
	ids := *cmp.Or(config.IDs, &choices{})
	if h.noteKinds(idColumn, ids); h.version < 4 {
		rule.required = len(ids.Required) > 0
	}
	rule.ids = newValueSet(ids)
	for i, id := range rule.ids.values {
		output := submissions.Output{Type: kind}
		switch kind {
		case submissions.Mean, submissions.Median:
		case submissions.Quantile:
			var err error
			if output.Level, err = strconv.ParseFloat(id, 64); err != nil || !(output.Level >= 0 && output.Level <= 1) {
				return nil, fmt.Errorf("%s is not a level; list numbers from 0 to 1 in output_type_id", words.Quote(id))
			}
			if i < rule.ids.required || rule.ids.required == 0 {
				rule.levels = append(rule.levels, output.Level)
			}
		case submissions.CDF, submissions.PMF, submissions.Sample:
			output.Level, output.ID = float64(i), id
		}
		rule.outputs = append(rule.outputs, output)
	}
	slices.Sort(rule.levels)
	if kind == submissions.CDF {
		rankThresholds(rule.outputs)
	}
	return rule, nil
}

// rankThresholds orders thresholds by their size if all are numbers; others keep the order of the config.
func rankThresholds(outputs []submissions.Output) {
	sizes := make([]float64, len(outputs))
	for i, output := range outputs {
		var err error
		if sizes[i], err = strconv.ParseFloat(output.ID, 64); err != nil {
			return
		}
	}
	sorted := slices.Sorted(slices.Values(sizes))
	for i := range outputs {
		rank, _ := slices.BinarySearch(sorted, sizes[i])
		outputs[i].Level = float64(rank)
	}
}

// originNames are the usual names of the date from which a round's horizons count.
var originNames = []string{"origin_date", "reference_date", "forecast_date", "nowcast_date"}

func newRound(f *form, id string, due dueJSON) (*round, error) {
	r := &round{form: f, id: id}
	dateIn := func(column string) calendar.Date {
		at, text := slices.Index(f.columns, column), ""
		if at >= 0 && at == f.idAt {
			text = id
		} else if at >= 0 && len(f.valuesOf(at)) == 1 {
			text = f.valuesOf(at)[0]
		}
		date, _ := calendar.Parse(text)
		return date
	}
	r.date, _ = calendar.Parse(id)
	for _, name := range originNames {
		r.date = cmp.Or(r.date, dateIn(name))
	}
	for _, end := range []struct {
		day   *calendar.Date
		given scalar
	}{{&r.opens, due.Start}, {&r.closes, due.End}} {
		days, err := strconv.Atoi(end.given.text)
		if origin := cmp.Or(dateIn(due.RelativeTo), r.date); err == nil && origin != 0 {
			*end.day = origin + calendar.Date(days)
		} else if *end.day, err = calendar.Parse(end.given.text); err != nil {
			return nil, errors.New("submissions_due needs start and end: two dates, or two numbers of days with the date column in relative_to")
		}
	}
	r.date = cmp.Or(r.date, r.closes)
	return r, nil
}
