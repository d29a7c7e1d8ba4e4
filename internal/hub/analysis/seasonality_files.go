package analysis

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// The files of a seasonality analysis.
const (
	SeasonalityResult = "result.json"
	SeasonalityCurves = "curves.csv"
	SeasonalityFit    = "fit.csv"
)

// A SeasonalityReport is a result with what its page says beside it.
type SeasonalityReport struct {
	*seasonality.Result
	// Units go with the drivers.
	Units     []string `json:"units,omitempty"`
	Credit    string   `json:"credit,omitempty"`
	Simulated bool     `json:"simulated,omitempty"`
}

// A SeasonalEstimate is an estimate with the name of its model.
type SeasonalEstimate struct {
	*seasonality.Estimate
	Name string
}

// Estimates returns the unadjusted estimate, and then the adjusted one if there is one.
func (r SeasonalityReport) Estimates() []SeasonalEstimate {
	if r.Adjusted == nil {
		return []SeasonalEstimate{{r.Unadjusted, "unadjusted"}}
	}
	return []SeasonalEstimate{{r.Unadjusted, "unadjusted"}, {r.Adjusted, "adjusted"}}
}

// Files returns the report of a series as files.
func (r SeasonalityReport) Files(series seasonality.Series) ([]File, error) {
	result, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return nil, err
	}
	return []File{{SeasonalityResult, append(result, '\n')}, {SeasonalityCurves, r.curves()}, {SeasonalityFit, r.fit(series)}}, nil
}

// appendRow starts a table or adds to it. Simulated data say so in each row.
func (r SeasonalityReport) appendRow(file []byte, cells ...string) []byte {
	if r.Simulated && file == nil {
		cells = append(cells, "note")
	} else if r.Simulated {
		cells = append(cells, "simulated")
	}
	return table.AppendRow(file, cells...)
}

func (r SeasonalityReport) curves() []byte {
	file := r.appendRow(nil, "model", "day", "rr", "rr_lower", "rr_upper", "se_log_rr")
	for _, e := range r.Estimates() {
		for _, risk := range e.Curve {
			file = r.appendRow(file, e.Name, strconv.Itoa(risk.Day),
				fmt.Sprint(risk.RR), fmt.Sprint(risk.RRCI[0]), fmt.Sprint(risk.RRCI[1]), fmt.Sprint(risk.SELogRR))
		}
	}
	return file
}

func (r SeasonalityReport) fit(series seasonality.Series) []byte {
	header, columns := []string{"date", series.Name}, [][]float64{series.Counts}
	for _, driver := range series.Drivers {
		header, columns = append(header, driver.Name), append(columns, driver.Values)
	}
	given := len(columns)
	for _, e := range r.Estimates() {
		header, columns = append(header, e.Name+"_fitted", e.Name+"_residual"), append(columns, e.Fitted, e.Residuals)
	}
	file := r.appendRow(nil, header...)
	for i := range series.Counts {
		cells := []string{series.Date(i).String()}
		for j, column := range columns {
			switch {
			case math.IsNaN(column[i]):
				cells = append(cells, "NA")
			case j < given:
				cells = append(cells, table.FormatNumber(column[i]))
			default:
				cells = append(cells, strconv.FormatFloat(column[i], 'g', 7, 64))
			}
		}
		file = r.appendRow(file, cells...)
	}
	return file
}

// ReadSeasonality is the inverse of [SeasonalityReport.Files].
func ReadSeasonality(result, fit []byte) (report SeasonalityReport, series seasonality.Series, err error) {
	if err := json.Unmarshal(result, &report); err != nil {
		return report, series, fmt.Errorf("%s: %w", SeasonalityResult, err)
	}
	rows, err := csv.NewReader(bytes.NewReader(fit)).ReadAll()
	if err != nil {
		return report, series, fmt.Errorf("%s: %w", SeasonalityFit, err)
	}
	if report.Result == nil || len(rows) < 2 || len(rows[0]) < 2+len(report.Drivers)+2*len(report.Estimates()) {
		return report, series, fmt.Errorf("%s does not go with %s", SeasonalityFit, SeasonalityResult)
	}
	column := 0
	next := func() (values []float64) {
		column++
		for _, row := range rows[1:] {
			value, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				value = math.NaN()
			}
			values = append(values, value)
		}
		return values
	}
	series = seasonality.Series{Name: report.Count, Step: report.Step, Counts: next()}
	for _, driver := range report.Drivers {
		series.Drivers = append(series.Drivers, seasonality.Driver{Name: driver.Name, Values: next()})
	}
	for _, e := range report.Estimates() {
		e.Fitted, e.Residuals = next(), next()
	}
	series.Start, err = calendar.Parse(rows[1][0])
	return report, series, err
}
