package table

import (
	"errors"
	"strings"
)

// A scanner splits text into rows of trimmed fields. Fields are substrings of the text, so a clean row costs no
// allocation; this is why encoding/csv, at three times the CPU time, is not used.
type scanner struct {
	rest      string
	separator byte
	line      int // where the current row starts
	consumed  int // lines before rest
	fields    []string
}

var errOpenQuote = errors.New(`a quote (") is opened and never closed; close or remove it`)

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
		for i < len(text) && text[i] != separator && text[i] != '\n' {
			i++
		}
		field := trim(text[start:i])
		if isQuoted {
			field = trim(quoted + field)
		}
		fields = append(fields, field)
		if i == len(text) || text[i] == '\n' {
			s.rest, s.fields = text[min(i+1, len(text)):], fields
			s.consumed++
			return nil
		}
	}
}

// unquote reads the quoted field that text starts with. The length is 0 if the quote is not closed.
func (s *scanner) unquote(text string) (field string, length int) {
	escaped := false
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\n':
			s.consumed++
		case text[i] != '"':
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

func trim(field string) string {
	if n := len(field); n == 0 || isPlain(field[0]) && isPlain(field[n-1]) {
		return field
	}
	return strings.Trim(field, " \t\r\n\u00a0\u202f\u200b\ufeff")
}

func isPlain(c byte) bool { return c > ' ' && c < 0x7f }
