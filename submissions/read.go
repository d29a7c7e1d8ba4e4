package submissions

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// The columns that the German dialect has besides a table's task columns.
const (
	targetColumn   = "target"
	pathogenColumn = "pathogen"
	typeColumn     = "type"
	levelColumn    = "quantile"
	valueColumn    = "value"
)

// fileColumns returns the header of the hub's files.
func (s Spec) fileColumns() []string {
	columns := s.Columns()
	if s.Target != "" {
		columns[len(columns)-1] = targetColumn
	}
	columns = append(columns, typeColumn, levelColumn, valueColumn)
	if s.Pathogen != "" {
		columns = append(columns, pathogenColumn)
	}
	return columns
}

// A fileReader reads the German dialect. Tasks and outputs repeat, so each spelling is checked once.
type fileReader struct {
	*table.Reader
	spec    Spec
	round   calendar.Date // 0 if the file's name has none
	found   *Faults
	builder *Builder

	at      positions
	tasks   taskReader
	outputs []spelledOutput
}

type spelledOutput struct {
	kind, level string
	checked
}

type positions struct {
	strata                               []int
	forecastDate, end, horizon, pathogen int
	kind, level, value                   int
}

// checked is the code of a task or an output, or -1, and the fault that every row with it has.
type checked struct {
	code  int32
	fault *fault
}

func refuse(check Check, kind, format string, args ...any) checked {
	return checked{-1, &fault{check: check, kind: kind, message: fmt.Sprintf(format, args...)}}
}

// read returns nil if the file has no usable header. Rows with faults are left out.
func read(spec Spec, round calendar.Date, content []byte, found *Faults) *Table {
	r, err := table.Open("", content, spec.fileColumns()...)
	if err = cmp.Or(spec.check(), err); err != nil {
		found.AddError(checkFileRead, err)
		return nil
	}
	f := fileReader{
		Reader: r, spec: spec, round: round, found: found, builder: NewBuilder(spec.Columns()...),
		tasks: newTaskReader(spec),
	}
	if !f.readHeader() {
		return nil
	}
	f.builder.rows = make([]row, 0, min(bytes.Count(content, []byte{'\n'}), len(content)/16))
	rows := 0
	for ; r.Next(); rows++ {
		f.readRow()
	}
	if err := r.Err(); err != nil {
		found.AddError(checkFileRead, err)
	} else if rows == 0 {
		found.Addf(checkFileRead, r.Line(), "the file has a header but no rows; add the forecasts")
	}
	t := f.builder.Table()
	t.tasks = f.tasks.typed
	return t
}

func (f *fileReader) readHeader() bool {
	required := f.spec.fileColumns()
	n := len(f.spec.StratumColumns)
	if f.spec.Target == "" && f.Index(HorizonColumn) < 0 && f.Index(targetColumn) >= 0 {
		required[n+2] = targetColumn
	}
	at, err := f.Require(required...)
	if err != nil {
		f.found.AddError(checkColumns, err)
		return false
	}
	for i, column := range f.Columns() {
		if column != "" && column != pathogenColumn && !slices.Contains(required, column) {
			f.found.Addf(checkColumns, f.Line(), "the column %s is not one of the hub's (%s); remove it",
				words.Quote(f.Title(i)), strings.Join(required, ", "))
			break
		}
	}
	f.at = positions{
		strata: at[:n], forecastDate: at[n], end: at[n+1], horizon: at[n+2], pathogen: f.Index(pathogenColumn),
		kind: at[n+3], level: at[n+4], value: at[n+5],
	}
	return true
}

func (f *fileReader) readRow() {
	task, output := f.task(), f.output()
	if task.fault != nil || output.fault != nil {
		f.report(task.fault)
		f.report(output.fault)
	}
	if value, valid := f.value(); valid && task.code >= 0 && output.code >= 0 {
		f.builder.rows = append(f.builder.rows, row{task.code, output.code, int32(f.Line()), value})
	}
}

func (f *fileReader) report(c *fault) {
	if c != nil {
		f.found.Add(c.check, c.kind, f.Line(), func() string { return c.message })
	}
}

// mostSpellings bounds the search through the outputs seen so far; a good file has as many as the hub has levels.
const mostSpellings = 128

func (f *fileReader) output() checked {
	kind, level := f.Field(f.at.kind), f.Field(f.at.level)
	for i := range f.outputs {
		if seen := &f.outputs[i]; seen.level == level && seen.kind == kind {
			return seen.checked
		}
	}
	output := f.checkOutput(kind, level)
	if len(f.outputs) < mostSpellings {
		f.outputs = append(f.outputs, spelledOutput{kind, level, output})
	}
	return output
}

// levelTolerance matches 0.15000000000000002, and a level stored in single precision, to the hub's.
const levelTolerance = 1e-7

func (f *fileReader) checkOutput(kind, spelled string) checked {
	switch {
	case strings.EqualFold(kind, Mean.String()) && table.IsMissing(spelled):
		return checked{code: f.builder.outputCode(Output{Type: Mean})}
	case strings.EqualFold(kind, Mean.String()):
		return refuse(checkKnownValues, "mean", "a mean has the level %s; leave quantile empty, or write NA", words.Quote(spelled))
	case !strings.EqualFold(kind, Quantile.String()):
		return refuse(checkKnownValues, typeColumn, "the type %s is unknown; write mean or quantile", words.Quote(kind))
	}
	given, err := f.Number(f.at.level)
	if err != nil {
		return refuse(checkTypes, levelColumn, "the level %s is not a number; write one of %s", words.Quote(spelled), listLevels(f.spec.Levels))
	}
	i := slices.IndexFunc(f.spec.Levels, func(level float64) bool { return math.Abs(level-given) < levelTolerance })
	if i < 0 {
		return refuse(checkKnownValues, levelColumn, "the level %s is not one of the hub's; give only %s", spelled, listLevels(f.spec.Levels))
	}
	output := checked{code: f.builder.outputCode(QuantileAt(f.spec.Levels[i]))}
	if proper := table.FormatNumber(f.spec.Levels[i]); strings.Replace(spelled, ",", ".", 1) != proper {
		output.fault = &fault{check: checkLevelSpelling, message: fmt.Sprintf("the level %s was read as %s; write it so to be sure", spelled, proper)}
	}
	return output
}

func listLevels(levels []float64) string {
	var spelled []string
	for _, level := range levels {
		spelled = append(spelled, table.FormatNumber(level))
	}
	return words.List(spelled, 30)
}

// largestValue is beyond any count, and keeps sums and squares of values finite.
const largestValue = 1e15

func (f *fileReader) value() (float64, bool) {
	value, err := f.Number(f.at.value)
	if err == nil && value >= 0 && value <= largestValue {
		return math.Abs(value), true // -0 becomes 0
	}
	field := f.Field(f.at.value)
	check, fault, remedy := checkValue, "is not finite", "give a number, or leave the row out"
	switch {
	case field == "" || err != nil && table.IsMissing(field):
		fault = "is missing"
	case err != nil:
		f.found.Add(checkTypes, valueColumn, f.Line(), func() string { return "value: " + err.Error() })
		return 0, false
	case math.IsNaN(value) || math.IsInf(value, 0):
	case value < 0:
		fault, remedy = "is negative", "a count is 0 or more"
	default:
		fault, remedy = "is beyond any count", "check the model's output"
	}
	f.found.Add(check, fault, f.Line(), func() string { return fmt.Sprintf("the value %s %s; %s", words.Quote(field), fault, remedy) })
	return 0, false
}
