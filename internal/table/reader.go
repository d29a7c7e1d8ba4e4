// Package table reads and writes delimited text. It is the one place that knows how people really save tables:
// encodings, separators, titles above the header, and local spellings of numbers and dates.
package table

import (
	"fmt"
	"slices"
	"strings"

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
	numbers    numberStyle
	slashes    slashOrder
	err        *Error
}

// titleLines is how far down a header is looked for.
const titleLines = 20

// Open finds the header: the early row that has most of the expected column names, under whichever separator
// shows most of them. Its error is an [*Error].
func Open(file string, content []byte, expected ...string) (*Reader, error) {
	text, err := Text(content)
	if err != nil {
		return nil, &Error{File: file, Message: err.Error()}
	}
	header, found := findHeader(text, expected)
	if !found {
		return nil, &Error{File: file, Message: "the file is empty or has no header; its first line must name the columns"}
	}
	r := &Reader{file: file, rows: header, headerLine: header.line, titles: header.fields}
	r.rows.fields = nil
	r.body = r.rows
	for _, title := range r.titles {
		name := columnName(title)
		if name != "" && slices.Contains(r.columns, name) {
			return nil, r.Errorf("the column %s appears twice; remove or rename one", words.Quote(title))
		}
		r.columns = append(r.columns, name)
	}
	r.addRowNameColumn()
	r.numbers = r.sniffNumbers()
	return r, nil
}

func findHeader(text string, expected []string) (best scanner, found bool) {
	most := -1
	for _, separator := range []byte(",;\t|") {
		s := scanner{rest: text, separator: separator}
		for range titleLines {
			if more, _ := s.next(); !more {
				break
			}
			known := 0
			for _, field := range s.fields {
				if slices.Contains(expected, columnName(field)) {
					known++
				}
			}
			if known > most || known == most && s.line == best.line && len(s.fields) > len(best.fields) {
				best, most = s, known
				best.fields = slices.Clone(s.fields)
			}
			if known == len(expected) && separator == ',' && len(s.fields) > 1 {
				return best, true
			}
		}
	}
	return best, most >= 0
}

// columnName is the lower-case name with underscores. The index columns of R and pandas have none.
func columnName(title string) string {
	name := strings.Join(strings.Fields(strings.ToLower(title)), "_")
	if strings.HasPrefix(name, "unnamed:") || name == "...1" {
		return ""
	}
	return strings.Clone(name)
}

// addRowNameColumn allows for R's write.table, which numbers the rows without a title for that column.
func (r *Reader) addRowNameColumn() {
	ahead := r.body
	for _, number := range []string{"1", "2"} {
		more, _ := ahead.next()
		if !more || len(ahead.fields) != len(r.columns)+1 || ahead.fields[0] != number || ahead.fields[len(r.columns)] == "" {
			return
		}
	}
	r.titles, r.columns = slices.Insert(r.titles, 0, ""), slices.Insert(r.columns, 0, "")
}

// Columns returns the names of the columns, in lower case. A column without a name has "".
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
			"the header lacks %s (its other columns: %s); add or rename columns, so that it has %s",
			words.List(missing, 12), words.List(others, 5), words.List(names, 12))}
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

// Field returns the current row's text in a column, without quotes and padding.
func (r *Reader) Field(column int) string { return r.rows.fields[column] }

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

// lookAhead shows the fields of the first rows to visit, until it returns false.
func (r *Reader) lookAhead(rows int, visit func(field string) bool) {
	ahead := r.body
	for range rows {
		if more, _ := ahead.next(); !more {
			return
		}
		for _, field := range ahead.fields {
			if !visit(field) {
				return
			}
		}
	}
}
