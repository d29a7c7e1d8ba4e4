package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A scoreSheet is the result of score: text columns to group by, numbers, and what they were scored under.
type scoreSheet struct {
	by, measures []string
	groups       [][]string
	values       [][]float64 // NaN where a score does not apply
	rule, scale  string
}

func newScoreSheet(query offline.ScoreQuery, groups []offline.ScoreRow) scoreSheet {
	s := scoreSheet{by: query.By, rule: query.Rule.String(), scale: string(query.Scale), measures: []string{
		"n", "wis", "dispersion", "overprediction", "underprediction", "ae_median", "bias", "coverage_50", "coverage_95", "skipped",
	}}
	if slices.Contains(query.By, offline.ModelColumn) {
		if s.measures = append(s.measures, "relative_skill"); query.Baseline != "" {
			s.measures = append(s.measures, "scaled_relative_skill")
		}
	}
	fixed, others := len(s.measures), offline.MeasuresOf(groups)
	for _, measure := range others {
		s.measures = append(s.measures, measure.String())
	}
	for _, group := range groups {
		m := group.Mean()
		s.groups = append(s.groups, group.Values)
		values := []float64{
			float64(group.Measures.Forecasts), m.WIS, m.Dispersion, m.Overprediction, m.Underprediction, m.AEMedian, m.Bias, m.Coverage50, m.Coverage95,
			float64(group.Skipped), group.RelativeSkill, group.ScaledSkill,
		}[:fixed]
		for _, measure := range others {
			values = append(values, group.Measures.Mean(measure))
		}
		s.values = append(s.values, values)
	}
	return s
}

func (s scoreSheet) format(format string) []byte {
	switch format {
	case "csv":
		return s.csv()
	case "json":
		return s.json()
	}
	return s.table()
}

func spellScore(value float64, missing string) string {
	if !stats.IsFinite(value) {
		return missing
	}
	return table.FormatNumber(value)
}

func (s scoreSheet) csv() []byte {
	file := table.AppendRow(nil, slices.Concat(s.by, s.measures, []string{"truth", "scale"})...)
	for i, group := range s.groups {
		cells := slices.Clone(group)
		for _, value := range s.values[i] {
			if math.IsInf(value, 1) { // the log score of a probability of 0
				cells = append(cells, "Inf")
			} else {
				cells = append(cells, spellScore(value, "NA"))
			}
		}
		file = table.AppendRow(file, append(cells, s.rule, s.scale)...)
	}
	return file
}

// json is written by hand because the keys of a row depend on the query, and should keep their order.
func (s scoreSheet) json() []byte {
	quote := func(text string) []byte {
		quoted, _ := json.Marshal(text) // a string always has an encoding
		return quoted
	}
	var rows []string
	for i, group := range s.groups {
		var fields []string
		for j, value := range group {
			fields = append(fields, fmt.Sprintf("%s: %s", quote(s.by[j]), quote(value)))
		}
		for j, value := range s.values[i] {
			fields = append(fields, fmt.Sprintf("%s: %s", quote(s.measures[j]), spellScore(value, "null")))
		}
		rows = append(rows, "    {"+strings.Join(fields, ", ")+"}")
	}
	return fmt.Appendf(nil, "{\n  \"truth\": %s,\n  \"scale\": %s,\n  \"scores\": [\n%s\n  ]\n}\n", quote(s.rule), quote(s.scale), strings.Join(rows, ",\n"))
}

func (s scoreSheet) table() []byte {
	lines := make([]string, 1+len(s.groups))
	addColumn := func(title string, alignRight bool, cell func(row int) string) {
		cells, width := []string{title}, len(title)
		for row := range s.groups {
			cells = append(cells, cell(row))
			width = max(width, utf8.RuneCountInString(cells[row+1]))
		}
		if !alignRight {
			width = -width
		}
		for i := range lines {
			lines[i] += fmt.Sprintf("%*s  ", width, cells[i])
		}
	}
	for j, column := range s.by {
		addColumn(column, false, func(row int) string { return s.groups[row][j] })
	}
	for j, measure := range s.measures {
		if !slices.ContainsFunc(s.values, func(row []float64) bool { return !math.IsNaN(row[j]) }) {
			continue
		}
		addColumn(measure, true, func(row int) string {
			value, decimals := s.values[row][j], s.decimals(measure)
			if size := math.Abs(value); size > 1e-12 && size < 0.1 && measure != "bias" && !strings.HasPrefix(measure, "coverage") {
				decimals = max(decimals, 2-int(math.Floor(math.Log10(size)))) // three digits of the score of a proportion
			}
			return strings.NewReplacer("NaN", "-", "+", "").Replace(strconv.FormatFloat(value, 'f', decimals, 64))
		})
	}
	text := bytes.NewBufferString(fmt.Sprintf("Mean scores against the truth rule %s, on the %s scale\n\n", s.rule, s.scale))
	for _, line := range lines {
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.Bytes()
}

func (s scoreSheet) decimals(measure string) int {
	switch {
	case measure == "n" || measure == "skipped":
		return 0
	case strings.HasSuffix(measure, "skill"):
		return 3
	case measure == "bias" || strings.HasPrefix(measure, "coverage") || s.scale == string(scoring.Natural):
		return 2
	}
	return 4
}
