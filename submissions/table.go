// Package submissions holds forecasts and a hub's tasks. Every forecast, whether from a team, a built-in model or an
// ensemble, is a row group of one [Table]; a [Spec] says what a hub asks for, and a [Validator] holds files against it.
package submissions

import (
	"iter"
	"slices"
)

// An OutputType says what a value is.
type OutputType uint8

// The output types, in the order in which a forecast holds its rows.
const (
	Mean OutputType = iota
	Median
	Quantile
	CDF
	PMF
	Sample
)

var outputTypeNames = []string{"mean", "median", "quantile", "cdf", "pmf", "sample"}

// String returns the name that files use.
func (t OutputType) String() string { return outputTypeNames[t] }

// ParseOutputType reads the name that files use.
func ParseOutputType(name string) (OutputType, bool) {
	i := slices.Index(outputTypeNames, name)
	return OutputType(max(i, 0)), i >= 0
}

// An Output is an output type with its id: the Level of a quantile, or the ID of a threshold, category or sample.
// For thresholds and categories, Level is the position in the hub's list, so that a forecast holds them in order.
type Output struct {
	Type  OutputType
	Level float64
	ID    string
}

// QuantileAt returns the output of the quantile at a level.
func QuantileAt(level float64) Output { return Output{Type: Quantile, Level: level} }

// A Table holds forecasts. A forecast is a task, which is a value in each task column, with one row for each output.
// A Table is immutable, and safe for concurrent use.
type Table struct {
	columns []string
	// Task i has words[c][codes[c][i]] in column c, and the rows start[i] to start[i+1], sorted by output.
	words [][]string
	codes [][]int32
	start []int32
	// tasks are the typed tasks, where the reader of a file has parsed them anyway.
	tasks []Task

	outputs []Output
	output  []int32
	level   []float64
	value   []float64
	line    []int32
}

// Columns returns the names of the task columns.
func (t *Table) Columns() []string { return slices.Clone(t.columns) }

// Column returns the position of a task column, or -1.
func (t *Table) Column(name string) int { return slices.Index(t.columns, name) }

// Len returns the number of forecasts.
func (t *Table) Len() int { return len(t.start) - 1 }

// Rows returns the number of values in all forecasts.
func (t *Table) Rows() int { return len(t.value) }

// Forecast returns forecast i. Forecasts are in the order in which their tasks were first added.
func (t *Table) Forecast(i int) Forecast { return Forecast{t, i} }

// A Forecast is one task of a [Table] with its values. Slices that it returns must not be changed.
type Forecast struct {
	table *Table
	index int
}

// Task returns the forecast's value in a task column.
func (f Forecast) Task(column int) string {
	return f.table.words[column][f.table.codes[column][f.index]]
}

// Tasks returns the forecast's value in every task column.
func (f Forecast) Tasks() []string {
	values := make([]string, len(f.table.columns))
	for column := range values {
		values[column] = f.Task(column)
	}
	return values
}

// All yields the outputs with their values: by type, quantiles by level, and others in the order first added.
func (f Forecast) All() iter.Seq2[Output, float64] {
	return func(yield func(Output, float64) bool) {
		for row, end := f.rows(); row < end; row++ {
			if !yield(f.output(row), f.table.value[row]) {
				return
			}
		}
	}
}

// Value returns the value of one output, if the forecast has it.
func (f Forecast) Value(output Output) (float64, bool) {
	if row := f.find(output); row >= 0 {
		return f.table.value[row], true
	}
	return 0, false
}

// Quantiles returns the levels in ascending order, and their values as they were given, which may cross.
func (f Forecast) Quantiles() (levels, values []float64) {
	from, to := f.span(Quantile)
	return f.table.level[from:to:to], f.table.value[from:to:to]
}

// Samples returns the values of the sample rows.
func (f Forecast) Samples() []float64 {
	from, to := f.span(Sample)
	return f.table.value[from:to:to]
}

// Outputs returns the outputs of one type, with their values.
func (f Forecast) Outputs(kind OutputType) (outputs []Output, values []float64) {
	from, to := f.span(kind)
	for row := from; row < to; row++ {
		outputs = append(outputs, f.output(row))
	}
	return outputs, f.table.value[from:to:to]
}

// MissingLevels returns those of the required levels that the forecast lacks.
func (f Forecast) MissingLevels(required []float64) (missing []float64) {
	levels, _ := f.Quantiles()
	for _, level := range required {
		if !slices.Contains(levels, level) {
			missing = append(missing, level)
		}
	}
	return missing
}

func (f Forecast) rows() (from, to int) {
	return int(f.table.start[f.index]), int(f.table.start[f.index+1])
}

func (f Forecast) output(row int) Output { return f.table.outputs[f.table.output[row]] }

func (f Forecast) line(row int) int { return int(f.table.line[row]) }

func (f Forecast) find(output Output) int {
	for row, end := f.rows(); row < end; row++ {
		if f.output(row) == output {
			return row
		}
	}
	return -1
}

func (f Forecast) span(kind OutputType) (from, to int) {
	from, to = f.rows()
	for from < to && f.output(from).Type != kind {
		from++
	}
	for to > from && f.output(to-1).Type != kind {
		to--
	}
	return from, to
}
