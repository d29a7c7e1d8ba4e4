package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A numberSurvey finds the decimal mark of each column. It looks ahead only as far as it must, and never twice.
type numberSurvey struct {
	ahead   scanner
	columns []columnMark
	// inFile is the mark of the columns that show one, unless they are mixed.
	inFile Mark
	mixed  bool
}

type columnMark struct {
	mark Mark
	line int // that shows it
	// isPoint spares the fast path a comparison of strings.
	isPoint bool
}

// Number reads a field as a number. Inf and NaN are numbers here: the caller knows whether they are allowed.
// The error does not name the place.
func (r *Reader) Number(column int) (float64, error) {
	field := r.Field(column)
	if n, isWhole := wholeNumber(field); isWhole {
		return n, nil
	}
	if r.numbers.columns[column].isPoint || !strings.Contains(field, ".") {
		if value, err := parseDecimal(field); err == nil {
			return value, nil
		}
	}
	return r.localNumber(column, field)
}

// Finite reads a field as a number that is neither infinite nor NaN. The error names the place.
func (r *Reader) Finite(column int) (float64, error) {
	value, err := r.Number(column)
	if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		err = fmt.Errorf("%s is not a finite number; write a number such as 12", words.Quote(r.Field(column)))
	}
	if err != nil {
		return 0, r.At(column, err)
	}
	return value, nil
}

func wholeNumber(field string) (float64, bool) {
	if field == "" || len(field) > 15 {
		return 0, false
	}
	n := 0
	for _, c := range []byte(field) {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int(c-'0')
	}
	return float64(n), true
}

func parseDecimal(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrRange) {
		return value, nil
	}
	return value, err
}

func (r *Reader) localNumber(column int, field string) (float64, error) {
	text := plainSigns(field)
	switch mark, isNumber := markOf(text); {
	case !isNumber:
	case mark != "":
		r.numbers.note(column, mark, r.Line())
		if first := r.numbers.columns[column]; first.mark != mark {
			return 0, fmt.Errorf("%s has another decimal mark than the %s that line %d implies; use one mark throughout",
				words.Quote(field), first.mark, first.line)
		}
		text = withPoint(text, mark)
	case strings.ContainsAny(text, ".,"):
		if mark = r.settleMark(column, text); mark == "" {
			return 0, fmt.Errorf("%s may have a decimal mark or a thousands separator, and nothing in the file shows which; "+
				"save it without thousands separators, or give the decimal mark with %s", words.Quote(field), Setting("decimal point|comma", "decimal"))
		}
		text = withPoint(text, mark)
	}
	value, err := parseDecimal(text)
	if err != nil {
		return 0, fmt.Errorf("%s is not a number; write a number such as 12 or 12.5", words.Quote(field))
	}
	return value, nil
}

// settleMark decides on a number such as 1,234: by its column, the user's option, the other columns, and last by the rule that
// a comma-separated file has decimal points.
func (r *Reader) settleMark(column int, text string) Mark {
	s := &r.numbers
	for s.columns[column].mark == "" && s.ahead.rest != "" {
		s.advance()
	}
	switch {
	case s.columns[column].mark != "":
		return s.columns[column].mark
	case r.options.Decimal != "":
		return r.options.Decimal
	case s.inFile != "" && !s.mixed:
		return s.inFile
	case r.rows.separator == ',' && !strings.Contains(text, ","):
		return Point
	}
	return ""
}

func (s *numberSurvey) advance() {
	if more, _ := s.ahead.next(); !more {
		s.ahead.rest = ""
		return
	}
	for column, field := range s.ahead.fields[:min(len(s.ahead.fields), len(s.columns))] {
		if s.columns[column].mark == "" && (strings.Contains(field, ".") || strings.Contains(field, ",")) {
			if mark, _ := markOf(plainSigns(field)); mark != "" {
				s.note(column, mark, s.ahead.line)
			}
		}
	}
}

func (s *numberSurvey) note(column int, mark Mark, line int) {
	if s.columns[column].mark == "" {
		s.columns[column] = columnMark{mark, line, mark == Point}
		s.inFile, s.mixed = mark, s.mixed || s.inFile != "" && s.inFile != mark
	}
}

// markOf returns the mark of a number that can be read in one way only, as 0,025 and 1.5 can and 1,234 cannot.
func markOf(text string) (mark Mark, isNumber bool) {
	switch point, comma := fits(text, '.', ','), fits(text, ',', '.'); {
	case point == comma:
		return "", point
	case point:
		return Point, true
	}
	return Comma, true
}

// fits reports whether text is a number with this decimal mark and, if it has any, this thousands separator.
func fits(text string, mark, separator byte) bool {
	text = withoutSign(text)
	digits := countDigits(text)
	rest := text[digits:]
	if digits >= 1 && digits <= 3 && text[0] != '0' {
		for len(rest) > 0 && rest[0] == separator && countDigits(rest[1:]) == 3 {
			rest = rest[4:]
		}
	}
	if len(rest) > 0 && rest[0] == mark {
		decimals := countDigits(rest[1:])
		digits, rest = digits+decimals, rest[1+decimals:]
	}
	return digits > 0 && (rest == "" || (rest[0] == 'e' || rest[0] == 'E') && isDigits(withoutSign(rest[1:])))
}

func withoutSign(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func withPoint(text string, mark Mark) string {
	if mark == Point {
		return strings.ReplaceAll(text, ",", "")
	}
	return strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
}

var (
	spacedGroup = regexp.MustCompile(`^[-+]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	groupSpaces = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
)

// plainSigns replaces a typographic minus, and removes the thousands separators that cannot be decimal marks.
func plainSigns(field string) string {
	if !strings.ContainsFunc(field, func(c rune) bool { return c <= '\'' || c > 'z' }) {
		return field
	}
	field = strings.Replace(strings.Replace(field, "−", "-", 1), "–", "-", 1)
	if spacedGroup.MatchString(field) {
		return groupSpaces.Replace(field)
	}
	return field
}
