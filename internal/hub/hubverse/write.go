package hubverse

import (
	"cmp"
	"fmt"
	"path"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Marshal writes a table as it is, in the columns of its round. [Hub.Fit] first makes it what the hub asks for.
func (h *Hub) Marshal(spec submissions.Spec, t *submissions.Table) ([]byte, error) {
	tasks, err := spec.Tasks(t)
	if err != nil {
		return nil, err
	}
	r := h.lastRound()
	if len(tasks) > 0 {
		if r = h.byDate[tasks[0].ForecastDate]; r == nil {
			return nil, h.noRoundError(tasks[0].ForecastDate)
		}
	}
	file := table.AppendExactRow(nil, r.header()...)
	var cells []byte
	spelled := map[submissions.Output][]byte{}
	for i, task := range tasks {
		if task.ForecastDate != r.date {
			return nil, fmt.Errorf("the table has the rounds %s and %s; a file has one", r.date, task.ForecastDate)
		}
		cells = table.AppendFields(cells[:0], r.valuesFor(task)...)
		for output, value := range t.Forecast(i).All() {
			if spelled[output] == nil {
				spelled[output] = table.AppendFields(nil, output.Type.String(), idOf(output))
			}
			file = append(append(file, cells...), spelled[output]...)
			file = append(strconv.AppendFloat(file, value, 'f', -1, 64), '\n')
		}
	}
	return file, nil
}

func idOf(output submissions.Output) string {
	if output.Type == submissions.Quantile {
		return table.FormatNumber(output.Level)
	}
	return cmp.Or(output.ID, columnar.Missing)
}

func (h *Hub) noRoundError(date calendar.Date) error {
	return fmt.Errorf("%s is not one of the hub's rounds; %s", date, h.suggestRound(date.String()))
}

// CheckRound refuses a date that is no round's.
func (h *Hub) CheckRound(date calendar.Date) error {
	if h.byDate[date] == nil {
		return h.noRoundError(date)
	}
	return nil
}

// Encode returns what [Hub.Marshal] wrote in the format of a path: as it is, or as Parquet with the hub's types.
func (h *Hub) Encode(file string, csv []byte) ([]byte, error) {
	if path.Ext(file) != ".parquet" {
		return csv, nil
	}
	t, err := columnar.ReadStrictCSV(csv, h.limits, valueColumn)
	if err != nil {
		return nil, err
	}
	for _, column := range t.Columns {
		column.Kind = cmp.Or(h.kinds[column.Name], columnar.Text)
	}
	return t.Parquet()
}
