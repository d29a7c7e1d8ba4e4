package hubverse

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A fileTask is one combination of task ids in a file.
type fileTask struct {
	values []string
	// within are the model tasks that it belongs to.
	within []*modelTask
	groups []*group
}

// A group is the rows of one task and output type. Once they are all in, they are sorted by their output.
type group struct {
	task *fileTask
	of   *modelTask
	kind submissions.OutputType
	rows []int32
}

func (g *group) rule() *outputRule { return g.of.outputs[g.kind] }

func (in *inspection) groups(yield func(*group) bool) {
	for _, task := range in.tasks {
		for _, g := range task.groups {
			if !yield(g) {
				return
			}
		}
	}
}

func (in *inspection) line(row int32) int { return in.file.Line(int(row)) }

func (in *inspection) outputOf(g *group, row int32) submissions.Output {
	id, rule := in.outIDs.Text(int(row)), g.rule()
	if rule.samples != nil {
		return submissions.Output{Type: submissions.Sample, ID: id}
	}
	return rule.outputs[rule.ids.position[id]]
}

// sortRows puts each row into its group, with the checks that one row or its like can fail. It reports whether any row is left.
func (in *inspection) sortRows() bool {
	known := map[string]*fileTask{}
	var key, lastKey []byte
	var task *fileTask
	for row := range in.file.Rows {
		key = key[:0]
		for _, column := range in.ids {
			key = binary.LittleEndian.AppendUint32(key, uint32(column.Codes[row]))
		}
		if string(key) != string(lastKey) {
			if task = known[string(key)]; task == nil {
				task = in.newTask(row)
				known[string(key)] = task
			}
			key, lastKey = lastKey, key
		}
		in.addRow(task, row)
	}
	in.tasks = slices.DeleteFunc(in.tasks, func(t *fileTask) bool { return len(t.groups) == 0 })
	for g := range in.groups {
		in.sortGroup(g)
	}
	return len(in.tasks) > 0
}

func (in *inspection) newTask(row int) *fileTask {
	task := &fileTask{values: make([]string, len(in.ids))}
	for c, column := range in.ids {
		task.values[c] = column.Text(row)
	}
	for _, m := range in.round.tasks {
		if m.accepts(in.round.form, task.values) {
			task.within = append(task.within, m)
		}
	}
	for c, value := range task.values {
		if in.round.derived[c] && !in.round.allows(c, value) && isSpelledAs(in.kinds[in.round.columns[c]], value) {
			in.found.Add("derived_task_id_vals", in.round.columns[c], in.file.Line(row), func() string { return in.unknownValue(c, value) })
		}
	}
	in.tasks = append(in.tasks, task)
	return task
}

func (f *form) allows(column int, value string) bool {
	return slices.ContainsFunc(f.tasks, func(m *modelTask) bool { return m.ids[column].has(value) })
}

func (in *inspection) addRow(task *fileTask, row int) {
	kind, isKind := submissions.ParseOutputType(in.types.Text(row))
	for _, m := range task.within {
		rule := m.outputs[kind]
		if !isKind || rule == nil || rule.samples == nil && !rule.ids.has(in.outIDs.Text(row)) {
			continue
		}
		at := slices.IndexFunc(task.groups, func(g *group) bool { return g.of == m && g.kind == kind })
		if at < 0 {
			at, task.groups = len(task.groups), append(task.groups, &group{task, m, kind, make([]int32, 0, len(rule.outputs))})
		}
		task.groups[at].rows = append(task.groups[at].rows, int32(row))
		in.checkValue(rule.value, row)
		return
	}
	in.partial = true
	in.refuseRow(task, row)
}

// refuseRow says why a row is in no model task, unless that is a spelling which has been refused already.
func (in *inspection) refuseRow(task *fileTask, row int) {
	refuse := func(kind string, message func() string) { in.found.Add("valid_vals", kind, in.file.Line(row), message) }
	if len(task.within) == 0 {
		unknown := false
		for c, value := range task.values {
			if name := in.round.columns[c]; !in.round.derived[c] && !in.round.allows(c, value) {
				if unknown = true; in.ids[c].Kind != columnar.Text || isSpelledAs(in.kinds[name], value) {
					refuse(name, func() string { return in.unknownValue(c, value) })
				}
			}
		}
		if !unknown {
			refuse("combination", func() string {
				return fmt.Sprintf("no model task has the combination %s, though each value is one of the hub's; see %s for those that go together",
					in.describe(task.values), TasksFile)
			})
		}
		return
	}
	var kinds, ids []string
	for _, m := range task.within {
		for kind, rule := range m.outputs {
			if name := submissions.OutputType(kind).String(); rule != nil && name == in.types.Text(row) {
				ids = append(ids, rule.ids.values...)
			} else if rule != nil {
				kinds = append(kinds, name)
			}
		}
	}
	if ids == nil {
		refuse(typeColumn, func() string {
			return fmt.Sprintf("the hub takes no output type %s for %s; %s", words.Quote(in.types.Text(row)), in.describe(task.values), remedy(in.types.Text(row), kinds))
		})
		return
	}
	refuse(idColumn+in.types.Text(row), func() string {
		return fmt.Sprintf("the output_type_id %s is not one of the hub's for a %s; %s", words.Quote(in.outIDs.Text(row)), in.types.Text(row), remedy(in.outIDs.Text(row), ids))
	})
}

func (in *inspection) unknownValue(column int, value string) string {
	return fmt.Sprintf("the %s %s is not one of the hub's; %s", in.round.columns[column], words.Quote(value), remedy(value, in.round.valuesOf(column)))
}

// remedy names the hub's spelling of a value if it has one, and else the choices.
func remedy(given string, valid []string) string {
	number, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(given), ",", ".", 1), 64)
	for _, value := range valid {
		other, otherErr := strconv.ParseFloat(value, 64)
		if strings.EqualFold(strings.TrimSpace(given), value) || err == nil && otherErr == nil && math.Abs(number-other) < 1e-7 {
			return fmt.Sprintf("values are compared as text, so write exactly %s", value)
		}
		if norm.NFC.String(given) == norm.NFC.String(value) {
			return "its accents are encoded in another way than the hub's; copy it from " + TasksFile
		}
	}
	if err == nil || isDate(given) || len(valid) == 1 {
		return "give only " + words.List(valid, 25)
	}
	return words.Choose(given, valid)
}

// describe names a task in messages, by all but its round.
func (in *inspection) describe(values []string) string {
	var parts []string
	for c, value := range values {
		if value != columnar.Missing && (c != in.round.idAt || len(values) == 1) {
			parts = append(parts, in.round.columns[c]+" "+value)
		}
	}
	return strings.Join(parts, ", ")
}

func (in *inspection) describeRow(row int32) string {
	if id := in.outIDs.Text(int(row)); id != columnar.Missing {
		return in.types.Text(int(row)) + " " + id
	}
	return in.types.Text(int(row))
}

// largestValue keeps sums and squares of values finite.
const largestValue = 1e15

func (in *inspection) checkValue(rule valueRule, row int) {
	value, fault, limit := in.values[row], "", 0.0
	switch {
	case math.IsNaN(value):
		_, unreadable := slices.BinarySearchFunc(in.file.Column(valueColumn).Unreadable, row, func(c columnar.Cell, row int) int { return c.Row - row })
		if !unreadable {
			in.found.Add("value_col_valid", "missing", in.file.Line(row), func() string { return "the value is missing; give a number, or leave the forecast out" })
		}
		return
	case rule.Minimum != nil && value < *rule.Minimum:
		fault, limit = "is below the hub's minimum; give %s or more", *rule.Minimum
	case rule.Maximum != nil && value > *rule.Maximum:
		fault, limit = "is above the hub's maximum; give %s or less", *rule.Maximum
	case math.Abs(value) > largestValue:
		fault, limit = "is beyond any outcome; check the model, and give at most %s", largestValue
	case rule.Type == columnar.Integer && value != math.Trunc(value):
		fault, limit = "is not the whole number that the hub asks for; round it to %s", math.Round(value)
	default:
		return
	}
	in.found.Add("value_col_valid", fault, in.file.Line(row), func() string {
		return fmt.Sprintf("the value %s of the %s "+fault, table.FormatNumber(value), in.describeRow(int32(row)), table.FormatNumber(limit))
	})
}

// sortGroup also finds the rows that repeat another, and leaves them out.
func (in *inspection) sortGroup(g *group) {
	type ranked struct {
		rank float64
		row  int32
	}
	rows := make([]ranked, len(g.rows))
	for i, row := range g.rows {
		if rows[i] = (ranked{float64(in.outIDs.Codes[row]), row}); g.rule().samples == nil {
			rows[i].rank = in.outputOf(g, row).Level
		}
	}
	slices.SortStableFunc(rows, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
	g.rows = g.rows[:0]
	for i, r := range rows {
		if i == 0 || r.rank != rows[i-1].rank {
			g.rows = append(g.rows, r.row)
			continue
		}
		in.found.Add("rows_unique", "", in.line(r.row), func() string {
			return fmt.Sprintf("the %s for %s is given twice, here and on line %d; keep one row", in.describeRow(r.row), in.describe(g.task.values), in.line(rows[i-1].row))
		})
	}
}

// sumTolerance is that of R's all.equal.
const sumTolerance = 1.5e-8

func (in *inspection) checkDistributions() {
	for g := range in.groups {
		sum := 0.0
		for i, row := range g.rows {
			sum += in.values[row]
			if g.kind != submissions.Quantile && g.kind != submissions.CDF || i == 0 || !(in.values[row] < in.values[g.rows[i-1]]) {
				continue
			}
			in.found.Add("value_col_non_desc", g.kind.String(), in.line(row), func() string {
				before := g.rows[i-1]
				return fmt.Sprintf("the %s (%s) is below the %s (%s, line %d) for %s; values must not decrease", in.describeRow(row),
					table.FormatNumber(in.values[row]), in.describeRow(before), table.FormatNumber(in.values[before]), in.line(before), in.describe(g.task.values))
			})
		}
		if whole := !in.partial || len(g.rows) == len(g.rule().outputs); g.kind == submissions.PMF && whole && math.Abs(sum-1) > sumTolerance {
			in.found.Add("value_col_sum1", "", in.line(g.rows[0]), func() string {
				return fmt.Sprintf("the probabilities for %s sum to %.12g; divide them by their sum, and write enough digits", in.describe(g.task.values), sum)
			})
		}
	}
}
