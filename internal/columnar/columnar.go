// Package columnar holds a table by column, with each distinct text stored once. It reads CSV and Parquet into that one form,
// and writes Parquet.
package columnar

import (
	"slices"
	"strings"
)

// Missing is the text of an empty or null cell.
const Missing = "NA"

// A Kind is the type of a column, by its name in R.
type Kind string

// The kinds. All columns of a CSV file are Text.
const (
	Text      Kind = "character"
	Integer   Kind = "integer"
	Double    Kind = "double"
	Date      Kind = "Date"
	Logical   Kind = "logical"
	Timestamp Kind = "timestamp"
)

// A Table has columns of equal length.
type Table struct {
	Columns []*Column
	Rows    int
	lines   []int32
}

// Column returns the first column with a name, or nil.
func (t *Table) Column(name string) *Column {
	if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Name == name }); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// Names returns the names of the columns.
func (t *Table) Names() (names []string) {
	for _, column := range t.Columns {
		names = append(names, column.Name)
	}
	return names
}

// Line returns the line on which a row starts. In Parquet it is the row's number, from 1.
func (t *Table) Line(row int) int {
	if t.lines == nil {
		return row + 1
	}
	return int(t.lines[row])
}

// A Column is text, or else numbers if its reader was asked for them.
type Column struct {
	Name string
	Kind Kind
	// Row i has the text Words[Codes[i]].
	Words []string
	Codes []int32
	// Numbers has NaN where a cell is missing or Unreadable. Decimal is the first cell that is not spelled as a whole number.
	Numbers    []float64
	Unreadable []Cell
	Decimal    *Cell

	numeric bool
	codeOf  map[string]int32
}

// A Cell is the text in one row.
type Cell struct {
	Row  int
	Text string
}

func newColumn(name string, kind Kind, numeric []string) *Column {
	return &Column{Name: name, Kind: kind, numeric: slices.Contains(numeric, name), codeOf: map[string]int32{}}
}

// Text returns the text in a row.
func (c *Column) Text(row int) string { return c.Words[c.Codes[row]] }

func (c *Column) code(word string) int32 {
	if word == "" {
		word = Missing
	}
	if n := len(c.Codes); n > 0 && c.Words[c.Codes[n-1]] == word {
		return c.Codes[n-1]
	}
	code, known := c.codeOf[word]
	if !known {
		word, code = strings.Clone(word), int32(len(c.Words))
		c.codeOf[word], c.Words = code, append(c.Words, word)
	}
	return code
}
