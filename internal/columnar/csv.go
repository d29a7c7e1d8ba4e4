package columnar

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

const saveAsCSV = `save it as CSV in UTF-8, with commas between the fields, "." as the decimal mark and the header on the first line`

// ReadStrictCSV reads only what Apache Arrow's reader takes by default, and changes no spelling. Its error is a [*table.Error].
func ReadStrictCSV(content []byte, most limits.Input, numeric ...string) (*Table, error) {
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	if err := checkPlain(content); err != nil {
		return nil, err
	}
	if !bytes.Contains(content, []byte{'\n'}) {
		content = bytes.ReplaceAll(content, []byte{'\r'}, []byte{'\n'})
	}
	r := csv.NewReader(bytes.NewReader(content))
	r.ReuseRecord, r.LazyQuotes, r.FieldsPerRecord = true, true, -1
	header, err := r.Read()
	if err != nil {
		return nil, &table.Error{Message: "the file is empty; its first line must name the columns"}
	}
	if len(header) == 1 {
		return nil, &table.Error{Line: 1, Message: fmt.Sprintf("the first line, %s, has no comma; %s", words.Quote(header[0]), saveAsCSV)}
	}
	t := &Table{lines: []int32{}}
	for _, name := range header {
		t.Columns = append(t.Columns, newColumn(name, Text, numeric))
	}
	for most = most.OrDefault(); ; t.Rows++ {
		fields, err := r.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		}
		if err == nil {
			err = checkSize(t.Rows+1, len(t.Columns), most)
		}
		if err != nil {
			return nil, &table.Error{Message: err.Error()}
		}
		line, _ := r.FieldPos(0)
		if len(fields) != len(t.Columns) {
			return nil, &table.Error{Line: line, Message: fmt.Sprintf("the row %s has %s where the header has %d; complete it, or %s",
				words.Quote(strings.Join(fields, ",")), words.Count(len(fields), "field"), len(t.Columns), saveAsCSV)}
		}
		t.lines = append(t.lines, int32(line))
		for i, column := range t.Columns {
			column.addText(fields[i])
		}
	}
}

func checkPlain(content []byte) error {
	if utf8.Valid(content) && bytes.IndexByte(content, 0) < 0 && !bytes.HasPrefix(content, []byte(lfsPointer)) {
		return nil
	}
	if _, err := table.Text(content); err != nil {
		return &table.Error{Message: err.Error()}
	}
	return &table.Error{Message: "the file is packed, or in another encoding than UTF-8; " + saveAsCSV}
}

const lfsPointer = "version https://git-lfs"

func (c *Column) addText(text string) {
	if !c.numeric {
		c.Codes = append(c.Codes, c.code(text))
		return
	}
	row := len(c.Numbers)
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case text == "" || text == Missing:
		value = math.NaN()
	case err != nil && !errors.Is(err, strconv.ErrRange):
		value, c.Unreadable = math.NaN(), append(c.Unreadable, Cell{row, strings.Clone(text)})
	case c.Decimal == nil && strings.ContainsAny(text, ".eE"):
		c.Decimal = &Cell{row, strings.Clone(text)}
	}
	c.Numbers = append(c.Numbers, value)
}

// A Layout names the columns that a table may have.
type Layout struct{ Texts, Dates, Numbers []string }

// Read reads the columns of a layout from Parquet, or from any table as people save it. Names come out in lower case, and dates
// as YYYY-MM-DD.
func Read(name string, content []byte, most limits.Input, layout Layout) (*Table, error) {
	if IsParquet(content) {
		t, err := ReadParquet(content, most, layout.Numbers...)
		if err != nil {
			return nil, &table.Error{File: name, Message: err.Error()}
		}
		for _, column := range t.Columns {
			if column.Name = strings.ToLower(column.Name); len(column.Unreadable) > 0 {
				cell := column.Unreadable[0]
				return nil, &table.Error{File: name, Line: cell.Row + 1, Message: fmt.Sprintf(
					"%s: %s is not a number; store the column as numbers", column.Name, words.Quote(cell.Text))}
			}
		}
		return t, nil
	}
	wanted := slices.Concat(layout.Texts, layout.Dates, layout.Numbers)
	r, err := table.Open(name, content, wanted...)
	if err != nil {
		return nil, err
	}
	t := &Table{lines: []int32{}}
	var cells []func() error
	for at, title := range r.Columns() {
		if slices.Contains(wanted, title) {
			column := newColumn(title, Text, layout.Numbers)
			t.Columns, cells = append(t.Columns, column), append(cells, column.filler(r, at, slices.Contains(layout.Dates, title)))
		}
	}
	for ; r.Next(); t.Rows++ {
		t.lines = append(t.lines, int32(r.Line()))
		for _, fill := range cells {
			if err := fill(); err != nil {
				return nil, err
			}
		}
	}
	return t, r.Err()
}

// filler returns what adds the reader's current cell to the column.
func (c *Column) filler(r *table.Reader, at int, isDate bool) func() error {
	dates := map[string]string{}
	return func() (err error) {
		text, value := r.Field(at), math.NaN()
		switch missing := table.IsMissing(text); {
		case c.numeric:
			if !missing {
				value, err = r.Finite(at)
			}
			c.Numbers = append(c.Numbers, value)
			return err
		case missing && (isDate || text == ""):
			text = Missing
		case isDate:
			if dates[text] == "" {
				date, err := r.Date(at)
				if err != nil {
					return r.At(at, err)
				}
				dates[text] = date.String()
			}
			text = dates[text]
		}
		c.Codes = append(c.Codes, c.code(text))
		return nil
	}
}
