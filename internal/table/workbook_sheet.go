package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A sheetWriter turns cells into lines. Semicolons part them, so that a number typed as text is not taken to have a decimal point.
type sheetWriter struct {
	*workbook
	text        []byte
	row, column int // of the current cell, from 1
	// lines and fields have been begun, the latter in the last line.
	lines, fields, width int
	// filled has the end and the number of fields of each line that has any.
	filled [][2]int
	cell   cell
	whole  bool
}

type cell struct {
	kind       string
	format     cellFormat
	hasFormula bool
}

func (w *workbook) readSheet(part string) (string, error) {
	s := sheetWriter{workbook: w, lines: 1}
	if err := w.walk(part, visitor{s.start, s.end}); err != nil {
		return "", err
	}
	if !s.whole {
		return "", errors.New("it is cut short")
	}
	return s.padded()
}

func (s *sheetWriter) start(e xml.StartElement) error {
	switch place := attribute(e, "r"); e.Name.Local {
	case "row":
		next := s.row + 1
		if place != "" {
			next = number(place)
		}
		if next <= s.row {
			return fmt.Errorf("the row %s is out of order", words.Quote(place))
		}
		s.row, s.column, s.fields = next, 0, 0
	case "c":
		next := s.column + 1
		if place != "" {
			next = columnNumber(place)
		}
		if next <= s.column || s.row == 0 {
			return fmt.Errorf("the cell %s is out of order", words.Quote(place))
		}
		s.column, s.cell = next, cell{kind: attribute(e, "t")}
		if style := number(attribute(e, "s")); style >= 0 && style < len(s.formats) {
			s.cell.format = s.formats[style]
		}
	case "f":
		s.cell.hasFormula = true
	}
	return nil
}

// columnNumber reads the letters of a place such as AB12.
func columnNumber(place string) (n int) {
	for i := 0; i < min(len(place), 4) && place[i] >= 'A' && place[i] <= 'Z'; i++ {
		n = 26*n + int(place[i]-'A') + 1
	}
	return n
}

func (s *sheetWriter) end(name string, text []byte) error {
	s.whole = s.whole || name == "sheetData"
	if name != "c" {
		return nil
	}
	value, err := s.value(string(text))
	switch {
	case err != nil || value == "":
		return err
	case s.column <= s.fields:
		return fmt.Errorf("a cell of row %d ends twice", s.row)
	case s.row > s.most.Rows:
		return refusal{tooManyRows(s.most.Rows)}
	case s.column > s.most.Columns:
		return refusal{fmt.Errorf("row %d: %w", s.row, tooManyColumns(s.most.Columns))}
	}
	if strings.ContainsAny(value, `;"`) {
		value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
	}
	breaks, gaps := s.row-s.lines, s.column-max(s.fields, 1)
	if err := s.spend(breaks + gaps + len(value)); err != nil {
		return err
	}
	if s.fields == 0 {
		s.filled = append(s.filled, [2]int{})
	}
	s.text = append(appendRepeated(appendRepeated(s.text, '\n', breaks), ';', gaps), value...)
	s.lines, s.fields, s.width = s.row, s.column, max(s.width, s.column)
	s.filled[len(s.filled)-1] = [2]int{len(s.text), s.fields}
	return nil
}

func (w *workbook) spend(bytes int) error {
	if w.unwritten -= int64(bytes); w.unwritten < 0 {
		return refusal{unpackedError(w.most.UnpackedMiB)}
	}
	return nil
}

func appendRepeated(text []byte, c byte, n int) []byte {
	for range n {
		text = append(text, c)
	}
	return text
}

// padded gives all lines the same number of fields, since a sheet leaves out a row's empty last cells.
func (s *sheetWriter) padded() (string, error) {
	missing := 0
	for _, line := range s.filled {
		missing += s.width - line[1]
	}
	if err := s.spend(missing); err != nil || missing == 0 {
		return shared(s.text), err
	}
	text, start := make([]byte, 0, len(s.text)+missing), 0
	for _, line := range s.filled {
		text, start = appendRepeated(append(text, s.text[start:line[0]]...), ';', s.width-line[1]), line[0]
	}
	return shared(text), nil
}

func (s *sheetWriter) value(text string) (string, error) {
	switch {
	case text == "" && s.cell.hasFormula && s.cell.kind != "str":
		return "", refusal{fmt.Errorf("row %d has a formula that was never calculated; open the workbook in a spreadsheet, and save it", s.row)}
	case text == "":
		return "", nil
	}
	switch s.cell.kind {
	case "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.strings) {
			return "", fmt.Errorf("row %d refers to a text that it lacks", s.row)
		}
		return cellText(s.strings[i]), nil
	case "b":
		return strings.ToUpper(strconv.FormatBool(text == "1" || text == "true")), nil
	case "", "n":
		if value, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			return s.cell.format.spell(value, s.from1904), nil
		}
	}
	return cellText(text), nil
}

var escapedCharacter = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// cellText has no line ends, so that a line stays a row.
func cellText(text string) string {
	if strings.Contains(text, "_x") {
		text = escapedCharacter.ReplaceAllStringFunc(text, func(escaped string) string {
			code, _ := strconv.ParseUint(escaped[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return trim(norm.NFC.String(strings.Map(func(c rune) rune { return max(c, ' ') }, text)))
}
