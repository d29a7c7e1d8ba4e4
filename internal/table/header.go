package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// titleLines is how far down a header is looked for.
const titleLines = 40

// A naming turns the titles of a header into the names of columns.
type naming struct {
	expected []string
	// plain has the [columnName] of each expected name, and joined the same without what joins its words.
	plain, joined []string
	// mapped has the user's name for a title. A reader that expects the title itself, and not that name, keeps the title:
	// count=value is meant for the truth, not for submissions.
	mapped map[string]string
}

func newNaming(expected []string, columns map[string]string) naming {
	n := naming{expected: expected, mapped: map[string]string{}}
	for i, name := range expected {
		n.plain = append(n.plain, columnName(name))
		n.joined = append(n.joined, join(n.plain[i]))
	}
	for name, title := range columns {
		if name, title := n.asExpected(columnName(name)), columnName(title); slices.Contains(expected, name) || !slices.Contains(expected, title) {
			n.mapped[title] = name
		}
	}
	return n
}

var joiners = strings.NewReplacer("_", "", ".", "", "-", "")

// join keeps the first character, which is all that tells .group from group.
func join(name string) string {
	first := min(len(name), 1)
	return name[:first] + joiners.Replace(name[first:])
}

func (n naming) name(title string) string {
	name := columnName(title)
	if mapped, isMapped := n.mapped[name]; isMapped {
		return mapped
	}
	return n.asExpected(name)
}

// asExpected spells a name as the reader does. It also knows one as R spells it (age.group), and as Age-Group or AgeGroup.
func (n naming) asExpected(name string) string {
	i := slices.Index(n.plain, name)
	if i < 0 {
		i = slices.Index(n.joined, join(name))
	}
	if i < 0 || name == "" {
		return name
	}
	return n.expected[i]
}

// columnName is the lower-case name with underscores. The index columns of R and pandas have none.
func columnName(title string) string {
	name := strings.Join(strings.Fields(strings.ToLower(title)), "_")
	if number, isNumbered := strings.CutPrefix(name, "..."); strings.HasPrefix(name, "unnamed:") || isNumbered && isDigits(number) {
		return ""
	}
	return strings.Clone(name)
}

// A header is a row that may be the header, as the scanner's state after it.
type header struct {
	scanner
	known, worded int // the fields that are expected names, and those with a letter
	quoted        bool
}

// beats prefers the row with more expected names; then that with more words, since titles have few fields and data have numbers.
func (h header) beats(other header) bool {
	switch {
	case h.separator == ' ':
		return h.known > other.known && (h.known > 1 || h.known == 1 && h.quoted) // or else it may be a title
	case h.known != other.known:
		return h.known > other.known
	case h.line == other.line:
		return len(h.fields) > len(other.fields)
	}
	return h.worded > other.worded
}

func (n naming) rate(h header) header {
	for _, field := range h.fields {
		worded := strings.ContainsFunc(field, unicode.IsLetter)
		if worded {
			h.worded++
		}
		if (worded || len(n.mapped) > 0) && slices.Contains(n.expected, n.name(field)) {
			h.known++
		}
	}
	return h
}

// findHeader tries the early rows under each separator.
func (n naming) findHeader(text string, mostColumns int) (header, *Error) {
	best := header{known: -1}
	fault := &Error{Message: "the file is empty or has no header; its first line must name the columns"}
	for _, separator := range []byte(",;\t| ") {
		s := scanner{rest: text, separator: separator, mostFields: mostColumns}
		for row := range titleLines {
			quoted := strings.HasPrefix(s.rest, `"`)
			more, err := s.next()
			if row == 0 && err != nil && separator != ' ' {
				if fault = (&Error{Line: s.line, Message: err.Error()}); !errors.Is(err, errOpenQuote) {
					return best, fault
				}
			}
			if !more {
				break
			}
			if h := n.rate(header{scanner: s, quoted: quoted}); h.beats(best) {
				best = h
				best.fields = slices.Clone(s.fields)
			}
			if separator == ',' && len(best.fields) > 1 && best.known > 0 && best.known == len(n.expected) {
				return best, nil
			}
		}
	}
	if best.known < 0 {
		return best, fault
	}
	return best, nil
}

// chooseSheet takes the one sheet whose header has most of the expected names.
func (n naming) chooseSheet(d document) (best header, fault *Error) {
	if len(d.Sheets) == 1 {
		return n.findHeader(d.Sheets[0].text, d.MostColumns)
	}
	var names []string
	for _, s := range d.Sheets {
		h, fault := n.findHeader(s.text, d.MostColumns)
		if fault != nil {
			return h, fault
		}
		if names == nil || h.known > best.known {
			best, names = h, nil
		}
		if h.known == best.known {
			names = append(names, words.Quote(s.Name))
		}
	}
	if len(names) > 1 {
		return best, &Error{Message: fmt.Sprintf("the table could be on any of the sheets %s; name one with %s",
			words.List(names, 8), Setting("sheet NAME", "sheet"))}
	}
	return best, nil
}

// nameColumns lets a mapped column displace one that has the name already.
func (r *Reader) nameColumns(n naming) error {
	positions := make(map[string]int, len(r.titles))
	isMapped := func(column int) bool { return n.mapped[columnName(r.titles[column])] != "" }
	r.columns = make([]string, len(r.titles))
	for i, title := range r.titles {
		name := n.name(title)
		if earlier, seen := positions[name]; seen && name != "" {
			if isMapped(i) == isMapped(earlier) {
				return r.Errorf("the column %s appears twice; remove or rename one", words.Quote(title))
			}
			if isMapped(earlier) {
				continue
			}
			r.columns[earlier] = ""
		}
		r.columns[i], positions[name] = name, i
	}
	if r.hasRowNames() {
		r.titles, r.columns = slices.Insert(r.titles, 0, ""), slices.Insert(r.columns, 0, "")
	} else if first := r.columns[0]; slices.Contains(indexNames, first) && !slices.Contains(n.expected, first) && r.startsWithRowNumbers() {
		r.columns[0] = ""
	}
	return nil
}

// indexNames are what R and pandas call the index once they have read it back.
var indexNames = []string{"x", "v1", "index"}

// hasRowNames allows for R's write.table, which has no title for the rows' numbers. After a selection they have gaps, but R quotes them.
func (r *Reader) hasRowNames() bool {
	ahead, rows, quoted := r.body, 0, true
	for ; rows < 2; rows++ {
		quoted = quoted && (ahead.rest == "" || ahead.rest[0] == '"')
		if more, _ := ahead.next(); !more {
			break
		}
		if len(ahead.fields) != len(r.columns)+1 || !isDigits(ahead.fields[0]) || ahead.fields[len(r.columns)] == "" {
			return false
		}
	}
	return rows > 0 && quoted || rows == 2 && r.startsWithRowNumbers()
}

func (r *Reader) startsWithRowNumbers() bool {
	ahead, first := r.body, 0
	for row := range titleLines {
		if more, _ := ahead.next(); !more {
			return row > 1
		}
		if row == 0 && ahead.fields[0] == "1" {
			first = 1
		}
		if ahead.fields[0] != strconv.Itoa(first+row) {
			return false
		}
	}
	return true
}

func isDigits(text string) bool { return text != "" && countDigits(text) == len(text) }

// countDigits counts those that text starts with.
func countDigits(text string) (n int) {
	for n < len(text) && text[n] >= '0' && text[n] <= '9' {
		n++
	}
	return n
}
