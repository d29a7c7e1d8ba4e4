// Package table reads delimited text and Excel workbooks, and writes CSV. It is the one place that knows how people really save tables:
// encodings, separators, titles above the header, and local spellings of numbers and dates.
package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// An Error is a fault at a place in a file. Line is 0 if it concerns the whole file.
type Error struct {
	File    string
	Line    int
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// A Reader steps through the rows of a table. The strings that it returns share the memory of the whole file:
// clone those that are kept.
type Reader struct {
	file       string
	rows       scanner
	body       scanner // the state after the header, for looking ahead
	headerLine int
	titles     []string
	columns    []string
	options    Options
	numbers    numberSurvey
	dates      dateSurvey
	err        *Error
}

// Open reads delimited text or a workbook, which may have been through [Prepare]. It finds the header: the early row that has
// most of the expected column names, under whichever separator and on whichever sheet shows most. Its error is an [*Error].
func Open(file string, content []byte, expected ...string) (*Reader, error) {
	d, err := load(content, limits.Input{})
	if err != nil {
		return nil, &Error{File: file, Message: err.Error()}
	}
	names := newNaming(expected, d.Options.Columns)
	h, fault := names.chooseSheet(d)
	if fault != nil {
		fault.File = file
		return nil, fault
	}
	r := &Reader{file: file, rows: h.scanner, headerLine: h.line, titles: h.fields, options: d.Options}
	r.rows.fields = nil
	r.body = r.rows
	if err := r.nameColumns(names); err != nil {
		return nil, err
	}
	r.numbers = numberSurvey{ahead: r.body, columns: make([]columnMark, len(r.columns))}
	return r, nil
}

// Strata returns the columns that the user has named as the only stratum columns, if the user has.
func (r *Reader) Strata() (columns []string, named bool) {
	for _, title := range r.options.Strata {
		if name := columnName(title); name != "none" {
			columns = append(columns, name)
		}
	}
	return columns, r.options.Strata != nil
}

// Columns returns the names of the columns: as they were expected, or else in lower case. A column without a name has "".
func (r *Reader) Columns() []string { return r.columns }

// Title returns a column's name as the file spells it.
func (r *Reader) Title(column int) string { return strings.Clone(r.titles[column]) }

// Index returns the position of a column, or -1.
func (r *Reader) Index(name string) int { return slices.Index(r.columns, name) }

// Require returns the positions of columns, or an error that names those that are missing.
func (r *Reader) Require(names ...string) ([]int, error) {
	var missing []string
	positions := make([]int, len(names))
	for i, name := range names {
		if positions[i] = r.Index(name); positions[i] < 0 {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		var others []string
		for i, column := range r.columns {
			if column != "" && !slices.Contains(names, column) {
				others = append(others, words.Quote(r.titles[i]))
			}
		}
		return nil, &Error{File: r.file, Line: r.headerLine, Message: fmt.Sprintf(
			"the header lacks %s (its other columns: %s); add or rename columns, so that it has %s, or map them with %s",
			words.List(missing, 12), words.List(others, 5), words.List(names, 12), Setting("column "+missing[0]+"=TITLE", "columns"))}
	}
	return positions, nil
}

// Next moves to the next row. It returns false at the end, and at a row that cannot be split: see [Reader.Err].
func (r *Reader) Next() bool {
	more, err := r.rows.next()
	if err != nil {
		r.err = r.Errorf("%v", err)
	}
	if !more {
		return false
	}
	got, want := len(r.rows.fields), len(r.columns)
	if got == want {
		return true
	}
	named := want
	for named > 0 && r.columns[named-1] == "" {
		named--
	}
	switch {
	case got < named:
		r.err = r.Errorf("the row %s has %s where the header has %d; complete or remove it",
			r.quotedRow(), words.Count(got, "field"), named)
	case got > want && strings.Join(r.rows.fields[want:], "") != "":
		r.err = r.Errorf("the row %s has %d fields where the header has %d; put quotes around a value that holds %q",
			r.quotedRow(), got, want, r.rows.separator)
	}
	return r.err == nil
}

func (r *Reader) quotedRow() string {
	return words.Quote(strings.Join(r.rows.fields, string(r.rows.separator)))
}

// Err returns the [*Error] that stopped Next, if any.
func (r *Reader) Err() error {
	if r.err == nil {
		return nil
	}
	return r.err
}

// Line returns the line on which the current row starts; before the first row, the header's.
func (r *Reader) Line() int { return r.rows.line }

// Place returns the file and the current line, as an [Error] shows them.
func (r *Reader) Place() string { return fmt.Sprintf("%s:%d", r.file, r.Line()) }

// Field returns the current row's text in a column, without quotes and padding.
func (r *Reader) Field(column int) string { return r.rows.fields[column] }

// Flag reads a field as yes or no: in English or German words, as a cross, or as the number 1 or 0.
func (r *Reader) Flag(column int) (set, valid bool) {
	switch strings.ToLower(r.Field(column)) {
	case "true", "t", "yes", "y", "wahr", "ja", "x":
		return true, true
	case "false", "f", "no", "n", "falsch", "nein":
		return false, true
	}
	value, err := r.Number(column)
	return value == 1, err == nil && (value == 0 || value == 1)
}

// Errorf returns an error at the current line.
func (r *Reader) Errorf(format string, args ...any) *Error {
	return &Error{File: r.file, Line: r.Line(), Message: fmt.Sprintf(format, args...)}
}

// At places an error of Number or Date at the current line and a column.
func (r *Reader) At(column int, err error) error { return r.Errorf("%s: %v", r.columns[column], err) }

// IsMissing reports whether a field is one of the usual spellings of "no value".
func IsMissing(field string) bool {
	switch field {
	case "", "NA", "na", "N/A", "n/a", "#N/A", "NULL", "null", "None", "<NA>", "NaN", "nan":
		return true
	}
	return false
}
