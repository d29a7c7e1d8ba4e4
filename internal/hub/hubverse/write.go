package hubverse

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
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

// MarshalTargetData writes a time series, with a row for each value that is new or has changed, and its newest values as the
// oracle output.
func MarshalTargetData(counts *truth.Counts) []File {
	header := append(counts.Columns(), submissions.TargetEndDateColumn)
	series := table.AppendExactRow(nil, append(slices.Clone(header), asOfColumn, observationColumn)...)
	oracle := table.AppendExactRow(nil, append(header, oracleColumn)...)
	for _, stratum := range counts.Strata() {
		cells, totals := table.AppendFields(nil, stratum.Values()...), slices.Collect(counts.Totals(stratum))
		reports := counts.Reports(stratum)
		for i, total := range totals {
			reference, value := total.Reference.String(), table.FormatNumber(total.Value)
			series = table.AppendExactRow(append(series, cells...), reference, total.Reported.String(), value)
			if i+1 == len(totals) || totals[i+1].Reference != total.Reference {
				oracle = table.AppendExactRow(append(oracle, cells...), reference, value)
			}
			if last := reports[len(reports)-1]; i+1 == len(totals) && total.Reported < last { // the trace of a report that changed nothing
				series = table.AppendExactRow(append(series, cells...), reference, last.String(), value)
			}
		}
	}
	return []File{{path.Join(TargetFolder, seriesName+".csv"), series}, {path.Join(TargetFolder, oracleName+".csv"), oracle}}
}
