package submissions

import (
	"fmt"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// Marshal writes a table as a submission file of the hub, in CSV. Values keep their full precision.
// The German layout has only means and quantiles.
func (s Spec) Marshal(t *Table) ([]byte, error) {
	if err := s.checkColumns(t); err != nil {
		return nil, err
	}
	if s.Dialect != nil {
		return s.Dialect.Marshal(s, t)
	}
	file, task, ending := table.AppendExactRow(nil, s.fileColumns()...), []byte{}, []byte{'\n'}
	if s.Pathogen != "" {
		ending = table.AppendExactRow([]byte{','}, s.Pathogen)
	}
	outputs := make([]string, len(t.outputs))
	for i, output := range t.outputs {
		level := "NA"
		if output.Type == Quantile {
			level = table.FormatNumber(output.Level)
		} else if output.Type != Mean {
			return nil, fmt.Errorf("the output type %s cannot be written; this dialect has only means and quantiles", output.Type)
		}
		outputs[i] = output.Type.String() + "," + level + ","
	}
	for i := range t.Len() {
		values := t.Forecast(i).Tasks()
		if last := len(values) - 1; s.Target != "" {
			values[last] = s.targetText(values[last])
		}
		task = table.AppendFields(task[:0], values...)
		for row, end := t.Forecast(i).rows(); row < end; row++ {
			file = append(append(file, task...), outputs[t.output[row]]...)
			file = strconv.AppendFloat(file, t.value[row], 'f', -1, 64)
			file = append(file, ending...)
		}
	}
	return file, nil
}
