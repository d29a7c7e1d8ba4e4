package table

import (
	"errors"
	"math/bits"
	"strings"
)

// A scanner splits text into rows of trimmed fields. Fields are substrings of the text, so a clean row costs no
// allocation; this is why encoding/csv, which takes about twice as long, is not used.
type scanner struct {
	rest       string
	separator  byte
	mostFields int
	line       int // where the current row starts
	consumed   int // lines before rest
	fields     []string
}

// longestRow bounds the work that one field can cause.
const longestRow = 4 << 20

var (
	errOpenQuote = errors.New(`a quote (") is opened and never closed; close or remove it`)
	errLongRow   = errors.New("the row is longer than 4 MiB; check the file's line ends and quotes")
)

// next moves to the next row that has any content.
func (s *scanner) next() (bool, error) {
	for s.rest != "" {
		s.line = s.consumed + 1
		if err := s.split(); err != nil {
			return false, err
		}
		for _, field := range s.fields {
			if field != "" {
				return true, nil
			}
		}
	}
	return false, nil
}

func (s *scanner) split() error {
	text, separator, fields := s.rest, s.separator, s.fields[:0]
	for i := 0; ; i++ {
		for i < len(text) && text[i] == ' ' {
			i++
		}
		quoted, isQuoted := "", i < len(text) && text[i] == '"'
		if isQuoted {
			var length int
			if quoted, length = s.unquote(text[i:]); length == 0 {
				return errOpenQuote
			}
			i += length
		}
		start := i
		i = find(text, i, separator)
		field := trim(text[start:i])
		if isQuoted && field == "" {
			field = trim(quoted)
		} else if isQuoted {
			field = trim(quoted + field)
		}
		if len(fields) >= s.mostFields {
			return tooManyColumns(s.mostFields)
		}
		fields = append(fields, field)
		if i == len(text) || text[i] == '\n' {
			if i > longestRow {
				return errLongRow
			}
			s.rest, s.fields = text[min(i+1, len(text)):], fields
			s.consumed++
			return nil
		}
	}
}

// unquote reads the quoted field that text starts with. The length is 0 if the quote is not closed.
func (s *scanner) unquote(text string) (field string, length int) {
	escaped := false
	for i := find(text, 1, '"'); i < len(text); i = find(text, i+1, '"') {
		switch {
		case text[i] == '\n':
			s.consumed++
		case i+1 < len(text) && text[i+1] == '"':
			escaped = true
			i++
		case escaped:
			return strings.ReplaceAll(text[1:i], `""`, `"`), i + 1
		default:
			return text[1:i], i + 1
		}
	}
	return "", 0
}

// find returns the position of the next byte that is c or a line end, or else the length of the text. It tests eight bytes
// at once: (x - 0x01…) &^ x & 0x80… has its lowest bit in the first byte of x that is zero.
func find(text string, i int, c byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(text); i += 8 {
		s := text[i : i+8]
		word := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
			uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
		x, y := word^ones*uint64(c), word^ones*'\n'
		if hits := ((x-ones)&^x | (y-ones)&^y) & highs; hits != 0 {
			return i + bits.TrailingZeros64(hits)/8
		}
	}
	for i < len(text) && text[i] != c && text[i] != '\n' {
		i++
	}
	return i
}

func trim(field string) string {
	if n := len(field); n == 0 || isPlain(field[0]) && isPlain(field[n-1]) {
		return field
	}
	return strings.Trim(field, " \t\r\n\u00a0\u202f\u200b\ufeff")
}

func isPlain(c byte) bool { return c > ' ' && c < 0x7f }
