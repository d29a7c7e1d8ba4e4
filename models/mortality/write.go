package mortality

import (
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// MarshalCSV writes a table of a [Result] with the columns region, sex, year, age_start, type, quantile and value.
func MarshalCSV(forecasts *submissions.Table) []byte {
	var task []byte
	file := slices.Grow(table.AppendRow(nil, append(forecasts.Columns(), "type", "quantile", "value")...), 64*forecasts.Rows())
	labels := map[submissions.Output]string{}
	for i := range forecasts.Len() {
		task = task[:0]
		for _, value := range forecasts.Forecast(i).Tasks() {
			task = table.AppendFields(task, table.Inert(value))
		}
		for output, value := range forecasts.Forecast(i).All() {
			label, known := labels[output]
			if !known {
				if label = output.Type.String() + ",NA,"; output.Type == submissions.Quantile {
					label = "quantile," + table.FormatNumber(output.Level) + ","
				}
				labels[output] = label
			}
			file = append(strconv.AppendFloat(append(append(file, task...), label...), value, 'f', -1, 64), '\n')
		}
	}
	return file
}
