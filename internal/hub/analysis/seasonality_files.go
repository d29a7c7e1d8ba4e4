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

// JSON returns the content of [SeasonalityResult].
func (r SeasonalityReport) JSON() ([]byte, error) {
	content, err := json.MarshalIndent(r, "", "  ")
	return append(content, '\n'), err
}

// Files returns the report of a series as files.
func (r SeasonalityReport) Files(series seasonality.Series) ([]File, error) {
	result, err := r.JSON()
	if err != nil {
		return nil, err
	}
	return []File{{SeasonalityResult, result}, {SeasonalityCurves, r.curves()}, {SeasonalityFit, r.fit(series)}}, nil
}

// lineEnds returns how the header of a table ends, and how its rows do: simulated data say so in each.
func (r SeasonalityReport) lineEnds() (header, row string) {
	if r.Simulated {
		return ",note\n", ",simulated\n"
	}
	return "\n", "\n"
}

func (r SeasonalityReport) curves() []byte {
	headerEnd, rowEnd := r.lineEnds()
	file := []byte("model,day,rr,rr_lower,rr_upper,se_log_rr" + headerEnd)
	for _, e := range r.Estimates() {
		for _, risk := range e.Curve {
			file = fmt.Appendf(file, "%s,%d,%v,%v,%v,%v%s", e.Name, risk.Day, risk.RR, risk.RRCI[0], risk.RRCI[1], risk.SELogRR, rowEnd)
		}
	}
	return file
}

func (r SeasonalityReport) fit(series seasonality.Series) []byte {
	headerEnd, rowEnd := r.lineEnds()
	file, columns := table.AppendField([]byte("date,"), table.Inert(series.Name)), [][]float64{series.Counts}
	for _, driver := range series.Drivers {
		file, columns = table.AppendField(append(file, ','), table.Inert(driver.Name)), append(columns, driver.Values)
	}
	given := len(columns)
	for _, e := range r.Estimates() {
		file, columns = fmt.Appendf(file, ",%s_fitted,%[1]s_residual", e.Name), append(columns, e.Fitted, e.Residuals)
	}
	file = append(file, headerEnd...)
	for i := range series.Counts {
		file = append(file, series.Date(i).String()...)
		for j, column := range columns {
			switch file = append(file, ','); {
			case math.IsNaN(column[i]):
				file = append(file, "NA"...)
			case j < given:
				file = append(file, table.FormatNumber(column[i])...)
			default:
				file = strconv.AppendFloat(file, column[i], 'g', 7, 64)
			}
		}
		file = append(file, rowEnd...)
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
