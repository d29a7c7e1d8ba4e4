package table

import (
	"strconv"
	"strings"
	"time"
)

func appendField(row []byte, text string) []byte {
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(row, text...)
	}
	row = append(row, '"')
	row = append(row, strings.ReplaceAll(text, `"`, `""`)...)
	return append(row, '"')
}

// FormatNumber writes the shortest decimal that reads back as the same value.
func FormatNumber(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// FormatTime writes a moment in UTC, or "" for the zero time.
func FormatTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339)
}

// Inert puts an apostrophe before users' text that a spreadsheet would run as a formula. Numbers stay as they are.
func Inert(text string) string {
	if text == "" || !strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return text
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return text
	}
	return "'" + text
}

// AppendRow appends a line of at least one cell, none of which a spreadsheet runs as a formula.
func AppendRow(file []byte, cells ...string) []byte {
	for _, cell := range cells {
		file = AppendFields(file, Inert(cell))
	}
	return endRow(file)
}

// AppendExactRow is [AppendRow] for files that are read again: it leaves each cell as it is, so that a stratum keeps its name.
func AppendExactRow(file []byte, cells ...string) []byte { return endRow(AppendFields(file, cells...)) }

// AppendFields begins a row, with a comma after each cell. It leaves the cells as they are.
func AppendFields(file []byte, cells ...string) []byte {
	for _, cell := range cells {
		file = append(appendField(file, cell), ',')
	}
	return file
}

func endRow(file []byte) []byte { return append(file[:len(file)-1], '\n') }
