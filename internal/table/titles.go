package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// What is kept to suggest a title from.
const mostTitles, longestTitle = 1000, 100

// Titles finds the mappings of [Options.Columns] that fit no table. One table alone cannot show that, since a mapping may be meant for
// another. The zero value is ready, and safe for concurrent use.
type Titles struct {
	mutex sync.Mutex
	// found has an entry for each mapping that held for some table.
	found map[mapping]bool
	seen  map[string]bool
}

type mapping struct{ name, title string }

func (t *Titles) add(d document) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.found == nil {
		t.found, t.seen = map[mapping]bool{}, map[string]bool{}
	}
	for name, title := range d.Options.Columns {
		if m := (mapping{name, title}); !t.found[m] {
			t.found[m] = t.search(d, m)
		}
	}
}

// search takes for the header the row that has the title, or else that with most words.
func (t *Titles) search(d document, m mapping) bool {
	names := newNaming([]string{columnName(m.title)}, map[string]string{m.title: m.title})
	for _, s := range d.Sheets {
		h, _ := names.findHeader(s.text, d.MostColumns) // the table's reader reports the fault
		for _, title := range h.fields {
			if columnName(title) == columnName(m.title) {
				return true
			}
			if len(h.fields) > 1 && title != "" && len(title) <= longestTitle && len(t.seen) < mostTitles {
				t.seen[strings.Clone(title)] = true
			}
		}
	}
	return false
}

// Unmatched returns a note on each mapping whose title was in none of the tables so far.
func (t *Titles) Unmatched() (notes []string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for m, found := range t.found {
		if !found {
			notes = append(notes, fmt.Sprintf("%s had no effect: no CSV file or workbook that was read has a column %s; %s",
				Setting("column "+m.name+"=…", "columns"), words.Quote(m.title), words.Choose(m.title, slices.Sorted(maps.Keys(t.seen)))))
		}
	}
	slices.Sort(notes)
	return notes
}
