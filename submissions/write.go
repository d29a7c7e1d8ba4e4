package submissions

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// Marshal writes a table as a submission file of the hub, in CSV. Values keep their full precision.
// The German layout has only means and quantiles.
func (s Spec) Marshal(t *Table) ([]byte, error) {
	if !slices.Equal(t.columns, s.Columns()) {
		return nil, fmt.Errorf("the table has the columns %q, but the hub has %q", t.columns, s.Columns())
	}
	if s.Dialect != nil {
		return s.Dialect.Marshal(s, t)
	}
	var file, task, ending []byte
	for _, column := range s.fileColumns() {
		file = append(table.AppendField(file, column), ',')
	}
	file[len(file)-1] = '\n'
	if s.Pathogen != "" {
		ending = table.AppendField([]byte{','}, s.Pathogen)
	}
	outputs := make([]string, len(t.outputs))
	for i, output := range t.outputs {
		level := "NA"
		if output.Type == Quantile {
			level = table.FormatNumber(output.Level)
		} else if output.Type != Mean {
			return nil, fmt.Errorf("the output type %s cannot be written; this dialect has only means and quantiles", output.Type)
		}
		outputs[i] = strings.Join([]string{output.Type.String(), level, ""}, ",")
	}
	for i := range t.Len() {
		values := t.Forecast(i).Tasks()
		if last := len(values) - 1; s.Target != "" {
			values[last] = s.targetText(values[last])
		}
		task = task[:0]
		for _, value := range values {
			task = append(table.AppendField(task, value), ',')
		}
		for row, end := t.Forecast(i).rows(); row < end; row++ {
			file = append(append(file, task...), outputs[t.output[row]]...)
			file = strconv.AppendFloat(file, t.value[row], 'f', -1, 64)
			file = append(append(file, ending...), '\n')
		}
	}
	return file, nil
}
