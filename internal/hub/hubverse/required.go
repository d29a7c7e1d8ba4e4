package hubverse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// follows reports whether a column's value follows from the others, and so is never asked for by itself. That is true of a
// target's date beside a horizon even where the config does not say so, as it could not before version 4.
func (f *form) follows(column int) bool {
	return f.derived[column] || column == f.endAt && f.horizonAt >= 0
}

// A slot is a task and an output type of a model task, without the columns that follow from others.
type slot struct {
	of   *modelTask
	kind submissions.OutputType
	key  string
}

func (in *inspection) slot(of *modelTask, kind submissions.OutputType, values []string) slot {
	var key strings.Builder
	for c, value := range values {
		if !in.round.follows(c) {
			key.WriteString(value)
		}
		key.WriteByte(0)
	}
	return slot{of, kind, key.String()}
}

// A checklist has the slots that a file fills.
type checklist struct {
	*inspection
	given map[slot]bool
}

// checkRequired asks for the required ids of each output that is given, and for the same output with each required value in place
// of any one of its task ids. A model task that has required values in all its task ids must be given.
func (in *inspection) checkRequired() {
	if in.partial {
		return
	}
	list, rows, submitted := checklist{in, map[slot]bool{}}, map[slot][]int32{}, map[submissions.OutputType]bool{}
	for g := range in.groups {
		own := in.slot(g.of, g.kind, g.task.values)
		rows[own], submitted[g.kind] = append(rows[own], g.rows...), true
		for _, m := range g.task.within { // where model tasks overlap, a row serves each of them
			list.given[slot{m, g.kind, own.key}] = true
		}
	}
	for g := range in.groups {
		in.checkRequiredIDs(g, rows[in.slot(g.of, g.kind, g.task.values)])
		list.needCompanions(g)
	}
	for _, m := range in.round.tasks {
		values, isRequired := in.firstRequiredTask(m)
		for kind, rule := range m.outputs {
			if kind := submissions.OutputType(kind); isRequired && rule != nil && (rule.required || in.version >= 4 && submitted[kind]) {
				list.need(m, kind, values, 0)
			}
		}
	}
}

func (l checklist) needCompanions(g *group) {
	values, line := slices.Clone(g.task.values), l.line(g.rows[0])
	for c, ids := range g.of.ids {
		// Before version 4, an optional output type need not be given for the task whose values are all required.
		if c == l.round.idAt || l.round.follows(c) || l.version < 4 && !g.rule().required && l.isOnlyOptional(g, c) {
			continue
		}
		for _, values[c] = range ids.values[:ids.required] {
			l.need(g.of, g.kind, values, line)
		}
		values[c] = g.task.values[c]
	}
	// From version 4 on, each output type stands by itself.
	for kind, rule := range g.of.outputs {
		if l.version < 4 && g.rule().required && rule != nil && rule.required {
			l.need(g.of, submissions.OutputType(kind), values, line)
		}
	}
}

// need reports a slot that is not filled, once. The line is that of the row which makes it required, or 0.
func (l checklist) need(m *modelTask, kind submissions.OutputType, values []string, line int) {
	s := l.slot(m, kind, values)
	if l.given[s] {
		return
	}
	l.given[s] = true
	l.found.Add("req_vals", "task", line, func() string {
		shown, why := slices.Clone(values), ""
		for c := range shown {
			if l.round.follows(c) {
				shown[c] = columnar.Missing
			}
		}
		if line > 0 {
			why = " of a file that has this row"
		}
		return fmt.Sprintf("there is no %s for %s, which the hub requires%s; add it", kind, l.describe(shown), why)
	})
}

// isOnlyOptional reports whether a column is the one in which a group's task has an optional value.
func (in *inspection) isOnlyOptional(g *group, column int) bool {
	for c, ids := range g.of.ids {
		isOptional := c != in.round.idAt && !in.round.follows(c) && ids.position[g.task.values[c]] >= ids.required
		if isOptional != (c == column) {
			return false
		}
	}
	return true
}

func (in *inspection) firstRequiredTask(m *modelTask) (values []string, has bool) {
	for c, ids := range m.ids {
		switch values = append(values, ids.values[0]); {
		case c == in.round.idAt && ids.has(in.round.id):
			values[c] = in.round.id
		case c == in.round.idAt || ids.required == 0 && !in.round.follows(c):
			return nil, false
		}
	}
	return values, true
}

// checkRequiredIDs takes the rows of all groups that differ from this one only in a column that follows from others.
func (in *inspection) checkRequiredIDs(g *group, rows []int32) {
	ids := g.rule().ids
	if len(g.rows) >= len(ids.values) || rows[0] != g.rows[0] {
		return
	}
	missing := slices.Clone(ids.values[:ids.required])
	for _, row := range rows {
		if at := ids.position[in.outIDs.Text(int(row))]; at < len(missing) {
			missing[at] = ""
		}
	}
	if missing = slices.DeleteFunc(missing, func(id string) bool { return id == "" }); len(missing) > 0 {
		in.found.Add("req_vals", "id", in.line(g.rows[0]), func() string {
			return fmt.Sprintf("the forecast for %s has no %s at %s; give all of the hub's output type ids", in.describe(g.task.values), g.kind, words.List(missing, 8))
		})
	}
}
