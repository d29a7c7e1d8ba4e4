// Package tabletest writes a clean CSV file again in the forms in which people save tables. It shares no code with the reader.
package tabletest

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A Form is one way to save a table.
type Form struct {
	Name string
	Save func(Table) []byte
	// Flags settle what a table in this form may leave open.
	Flags []string
}

// A Table is a header and rows.
type Table struct {
	rows [][]string
	// codes are the columns that hold text, even if it looks like a number.
	codes []string
}

// Parse reads a clean CSV file, and panics if it is none. The codes name the columns whose digits are not numbers.
func Parse(clean []byte, codes ...string) Table {
	return Table{must(csv.NewReader(bytes.NewReader(clean)).ReadAll()), codes}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Forms returns every form.
func Forms() []Form {
	return []Form{
		{Name: "byte-order mark", Save: func(t Table) []byte { return append([]byte("\ufeff"), t.csv(',')...) }},
		{Name: "UTF-16", Save: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		{Name: "UTF-16 without a mark", Save: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))},
		{Name: "Windows-1252", Save: encoded(charmap.Windows1252)},
		{Name: "Mac Roman", Save: encoded(charmap.Macintosh), Flags: []string{"--encoding", "macintosh"}},
		{Name: "CRLF", Save: lineEnds("\r\n")},
		{Name: "CR", Save: lineEnds("\r")},
		{Name: "semicolons", Save: func(t Table) []byte { return t.csv(';') }},
		{Name: "tabs", Save: func(t Table) []byte { return t.csv('\t') }},
		{Name: "decimal commas", Save: func(t Table) []byte { return t.numbers(grouped("", ",")).csv(';') }},
		{Name: "German thousands", Save: func(t Table) []byte { return t.numbers(grouped(".", ",")).csv(';') }, Flags: []string{"--decimal", "comma"}},
		{Name: "English thousands", Save: func(t Table) []byte { return t.numbers(grouped(",", ".")).csv(',') }, Flags: []string{"--decimal", "point"}},
		{Name: "spaced thousands", Save: func(t Table) []byte { return t.numbers(grouped("\u202f", ".")).csv(',') }},
		{Name: "exponents", Save: func(t Table) []byte { return t.numbers(exponent).csv(',') }},
		{Name: "capital headers", Save: func(t Table) []byte { return t.titles(strings.ToUpper).csv(',') }},
		{Name: "padded headers", Save: func(t Table) []byte {
			return t.titles(func(title string) string { return " " + strings.ReplaceAll(title, "_", " ") + "  " }).csv(',')
		}},
		{Name: "reversed columns", Save: func(t Table) []byte {
			return t.eachRow(func(_ int, row []string) []string { slices.Reverse(row); return row }).csv(',')
		}},
		{Name: "pandas' index", Save: func(t Table) []byte { return t.indexed("", 0).csv(',') }},
		{Name: "pandas' index, read back", Save: func(t Table) []byte { return t.indexed("Unnamed: 0", 0).csv(',') }},
		{Name: "R's index, read back", Save: func(t Table) []byte { return t.indexed("X", 1).csv(',') }},
		{Name: "R's write.csv", Save: func(t Table) []byte { return t.indexed("", 1).quoted(",") }},
		{Name: "R's write.table", Save: func(t Table) []byte { return bytes.TrimPrefix(t.indexed("", 1).quoted(" "), []byte(`"" `)) }},
		{Name: "empty rows and columns", Save: func(t Table) []byte { return t.withGaps().csv(',') }},
		{Name: "title", Save: func(t Table) []byte {
			return append([]byte("Table 1: counts, by place; provisional\n\n"), t.csv(',')...)
		}},
		{Name: "German dates", Save: dates(layout("02.01.2006"))},
		{Name: "day first", Save: dates(layout("02/01/2006")), Flags: []string{"--date-order", "dmy"}},
		{Name: "month first", Save: dates(layout("1/2/06")), Flags: []string{"--date-order", "mdy"}},
		{Name: "English months", Save: dates(layout("Monday, January 2, 2006"))},
		{Name: "German months", Save: dates(germanMonth)},
		{Name: "timestamps", Save: dates(layout("2006-01-02T15:04:05Z"))},
		{Name: "ISO weeks", Save: dates(isoWeek), Flags: []string{"--week-day", "sunday"}},
		{Name: "gzip", Save: func(t Table) []byte { return Gzip(t.csv(',')) }},
		{Name: "xlsx", Save: Table.Workbook},
		{Name: "xlsx with gaps", Save: func(t Table) []byte { return t.withGaps().Workbook() }},
	}
}

// Gzip compresses content.
func Gzip(content []byte) []byte {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	must(packer.Write(content))
	must(0, packer.Close())
	return packed.Bytes()
}

func (t Table) csv(separator rune) []byte {
	var file bytes.Buffer
	writer := csv.NewWriter(&file)
	writer.Comma = separator
	must(0, writer.WriteAll(t.rows))
	return file.Bytes()
}

func (t Table) quoted(separator string) (file []byte) {
	for _, row := range t.rows {
		file = append(file, `"`+strings.Join(row, `"`+separator+`"`)+"\"\n"...)
	}
	return file
}

func encoded(e encoding.Encoding) func(Table) []byte {
	return func(t Table) []byte { return must(e.NewEncoder().Bytes(t.csv(','))) }
}

func lineEnds(end string) func(Table) []byte {
	return func(t Table) []byte { return bytes.ReplaceAll(t.csv(','), []byte("\n"), []byte(end)) }
}

func (t Table) eachRow(change func(i int, row []string) []string) Table {
	changed := Table{codes: t.codes}
	for i, row := range t.rows {
		changed.rows = append(changed.rows, change(i, slices.Clone(row)))
	}
	return changed
}

func (t Table) eachCell(change func(row, column int, text string) string) Table {
	return t.eachRow(func(i int, row []string) []string {
		for column := range row {
			row[column] = change(i, column, row[column])
		}
		return row
	})
}

func (t Table) titles(change func(string) string) Table {
	return t.eachCell(func(row, _ int, text string) string {
		if row == 0 {
			return change(text)
		}
		return text
	})
}

func (t Table) indexed(title string, first int) Table {
	return t.eachRow(func(i int, row []string) []string {
		if i == 0 {
			return slices.Insert(row, 0, title)
		}
		return slices.Insert(row, 0, strconv.Itoa(first+i-1))
	})
}

func (t Table) withGaps() Table {
	t = t.eachRow(func(_ int, row []string) []string { return append(slices.Insert(row, 1, ""), "", "") })
	empty := make([]string, len(t.rows[0]))
	t.rows = append(slices.Insert(t.rows, 2, empty), empty)
	return t
}

var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

func (t Table) isNumber(column int, text string) bool {
	return plainNumber.MatchString(text) && !slices.Contains(t.codes, t.rows[0][column])
}

func (t Table) numbers(spell func(string) string) Table {
	return t.eachCell(func(_, column int, text string) string {
		if t.isNumber(column, text) {
			return spell(text)
		}
		return text
	})
}

func grouped(separator, mark string) func(string) string {
	return func(text string) string {
		whole, decimals, hasDecimals := strings.Cut(text, ".")
		for i := len(whole) - 3; i > strings.Count(text, "-"); i -= 3 {
			whole = whole[:i] + separator + whole[i:]
		}
		if hasDecimals {
			return whole + mark + decimals
		}
		return whole
	}
}

func exponent(text string) string {
	return strconv.FormatFloat(must(strconv.ParseFloat(text, 64)), 'E', -1, 64)
}

func dates(spell func(time.Time) string) func(Table) []byte {
	return func(t Table) []byte {
		return t.eachCell(func(_, _ int, text string) string {
			if day, err := time.Parse(time.DateOnly, text); err == nil {
				return spell(day)
			}
			return text
		}).csv(',')
	}
}

func layout(layout string) func(time.Time) string {
	return func(day time.Time) string { return day.Format(layout) }
}

func germanMonth(day time.Time) string {
	months := strings.Fields("Januar Februar März April Mai Juni Juli August September Oktober November Dezember")
	return fmt.Sprintf("%d. %s %d", day.Day(), months[day.Month()-1], day.Year())
}

// isoWeek leaves out the day if it is the week's last.
func isoWeek(day time.Time) string {
	year, week := day.ISOWeek()
	return strings.TrimSuffix(fmt.Sprintf("%d-W%02d-%d", year, week, day.Weekday()), "-0")
}
