package chart

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Table has each value twice: as readers see it, and as a CSV file holds it. The first cell of a row is its heading.
type Table struct {
	Columns []Column
	Rows    [][]Cell
}

// A Column heads one cell of each row.
type Column struct {
	Title string
	// Keys are its columns in the CSV file, such as two for an interval. Without any, it has one, named by its title.
	Keys    []string
	Numeric bool
	// Link makes the title a link, and Sorted is "ascending" or "descending" if the rows are in the order of this column.
	Link, Sorted string
}

// A Cell has a value for each key of its column.
type Cell struct {
	Text   string
	Values []string
	// Link makes the text a link, and Class styles it, such as "strong", "muted" or "badge good".
	Link, Class string
}

// TextColumn returns a column of names or dates.
func TextColumn(title string, keys ...string) Column { return Column{Title: title, Keys: keys} }

// NumberColumn returns a column that is aligned to the right.
func NumberColumn(title string, keys ...string) Column {
	return Column{Title: title, Keys: keys, Numeric: true}
}

// Text returns a cell that is the same in a page and in a file.
func Text(text string) Cell { return Cell{Text: text, Values: []string{text}} }

// Number returns a cell that shows a text, and stands for one value or several. A file gets ten significant digits.
func Number(text string, values ...float64) Cell {
	cell := Cell{Text: text, Values: make([]string, len(values))}
	for i, value := range values {
		if stats.IsFinite(value) {
			value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 9, 64), 64)
			cell.Values[i] = table.FormatNumber(value)
		}
	}
	return cell
}

// Date returns the cell of a date.
func Date(l *locale.Locale, date calendar.Date) Cell {
	return Cell{Text: l.ShortDate(date), Values: []string{date.String()}}
}

// CSV writes the table for a spreadsheet, in which no cell runs as a formula. A note, if given, ends every row.
func (t Table) CSV(note string) (file []byte) {
	write := func(fields []string, last string) {
		if note != "" {
			fields = append(fields, last)
		}
		file = table.AppendRow(file, fields...)
	}
	var header []string
	for _, column := range t.Columns {
		if header = append(header, column.Keys...); len(column.Keys) == 0 {
			header = append(header, column.Title)
		}
	}
	write(header, "note")
	for _, row := range t.Rows {
		var fields []string
		for i, column := range t.Columns {
			values := make([]string, max(len(column.Keys), 1))
			if i < len(row) {
				copy(values, row[i].Values)
			}
			fields = append(fields, values...)
		}
		write(fields, note)
	}
	return file
}

func (a Axis) column(fallback string) Column {
	return TextColumn(cmp.Or(a.Title, fallback), cmp.Or(a.Key, a.Title, fallback))
}

// columnsOf returns a column for the values of each series, and one for each of its bands.
func columnsOf(l *locale.Locale, series []Series, axis Axis) (columns []Column) {
	banded := len(slices.DeleteFunc(slices.Clone(series), func(s Series) bool { return len(s.Bands) == 0 }))
	for _, s := range series {
		title := cmp.Or(s.Label, axis.Title, l.T("chart.value"))
		key := cmp.Or(s.Key, s.Label, axis.Key, "value")
		if s.Y != nil {
			columns = append(columns, NumberColumn(title, key))
		}
		for _, band := range slices.Backward(s.Bands) {
			bandTitle, bandKey := cmp.Or(band.Label, l.T("chart.interval")), cmp.Or(band.Key, key+"_"+cmp.Or(band.Label, "interval"))
			if banded > 1 && s.Label != "" {
				bandTitle = s.Label + ", " + bandTitle
			}
			columns = append(columns, NumberColumn(bandTitle, bandKey+"_lower", bandKey+"_upper"))
		}
	}
	return columns
}

// appendCells appends those of position i, or empty ones if that is -1.
func (s Series) appendCells(row []Cell, l *locale.Locale, axis Axis, i int) []Cell {
	if s.Y != nil {
		row = append(row, axis.cell(l, valueAt(s.Y, i)))
	}
	for _, band := range slices.Backward(s.Bands) {
		low, high := valueAt(band.Low, i), valueAt(band.High, i)
		row = append(row, Number(l.Range(axis.format(l, low), axis.format(l, high)), low, high))
	}
	return row
}

// Table has a row for each X.
func (xy XY) Table(l *locale.Locale) Table {
	first := xy.X.column("x")
	if xy.X.Unit == Dates {
		first = TextColumn(cmp.Or(xy.X.Title, l.T("chart.date")), cmp.Or(xy.X.Key, "date"))
	}
	t := Table{Columns: append([]Column{first}, columnsOf(l, xy.Series, xy.Y)...)}
	places, _ := xy.places()
	for _, place := range places {
		t.Rows = append(t.Rows, append(make([]Cell, 0, len(t.Columns)), xy.X.cell(l, place)))
	}
	for _, s := range xy.Series {
		positions := slices.Repeat([]int{-1}, len(places))
		for i, at := range s.X {
			if row, found := slices.BinarySearch(places, at); found {
				positions[row] = i
			}
		}
		for row, i := range positions {
			t.Rows[row] = s.appendCells(t.Rows[row], l, xy.Y, i)
		}
	}
	return t
}
