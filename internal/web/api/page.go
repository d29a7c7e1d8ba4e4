package api

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

const (
	defaultRows, mostRows = 1000, 100_000
	// mostParts bounds the work of a page whose filters pass over nearly every row.
	mostParts = 400
)

var formatParameter = parameter{name: "format", kind: text, meaning: "The form of the answer; json by default.", choices: []string{"json", "csv"}}

func (e endpoint) allParameters() []parameter {
	return append(slices.Clone(e.parameters), formatParameter,
		parameter{name: "limit", kind: integer, meaning: "The most rows in a page, up to 100,000. By default it is 1,000 in JSON, and 100,000 in CSV."},
		parameter{name: "cursor", kind: text, meaning: "Where the page begins. Take it from the link to the next page."},
	)
}

func (e endpoint) serve(w http.ResponseWriter, r *http.Request, snapshot *hub.Snapshot) error {
	q, err := readQuery(r, e.allParameters())
	if err != nil {
		return err
	}
	if from, to := q.date("from"), q.date("to"); to != 0 && to < from {
		return badRequest("to (%s) is before from (%s); swap them", to, from)
	}
	page, limit := &sheet{columns: e.columns, isCSV: q.text("format") == "csv", simulated: snapshot.Hub.Settings.Simulated}, defaultRows
	if page.isCSV {
		limit = mostRows
	}
	if given := q.text("limit"); given != "" {
		if limit, _ = strconv.Atoi(given); limit < 1 || limit > mostRows { // it has been checked
			return badRequest("limit: %s is not from 1 to %d", given, mostRows)
		}
	}
	parts, err := e.parts(q)
	if err != nil {
		return err
	}
	cursor, err := page.fill(r, parts, q.text("cursor"), limit)
	if err != nil {
		return err
	}
	next := ""
	if cursor != "" {
		following := r.URL.Query()
		following.Set("cursor", cursor)
		next = e.name + "?" + following.Encode()
	}
	page.send(w, e.name, next)
	return nil
}

// fill adds the rows from a cursor on, and returns the cursor of the rest. A cursor is a number of rows and the key of their part.
func (s *sheet) fill(r *http.Request, parts []part, cursor string, limit int) (next string, err error) {
	skip := 0
	if cursor != "" {
		rows, key, _ := strings.Cut(cursor, ":")
		at := slices.IndexFunc(parts, func(p part) bool { return p.key == key })
		if skip, err = strconv.Atoi(rows); err != nil || skip < 0 || at < 0 {
			return "", badRequest("the cursor %s is not in this selection; start again without it", words.Quote(cursor))
		}
		parts = parts[at:]
	}
	s.begin()
	for i, p := range parts {
		if i == mostParts {
			return "0:" + p.key, nil
		}
		row := 0
		err := p.rows(r.Context(), func(cells []string) bool {
			if row >= skip && s.rows == limit {
				next = strconv.Itoa(row) + ":" + p.key
			} else if row >= skip {
				s.add(cells)
			}
			row++
			return next == ""
		})
		if skip = 0; err != nil || next != "" {
			return next, err
		}
	}
	return "", nil
}

// listed is a part whose rows are at hand.
func listed(key string, rows ...[]string) part {
	return part{key, func(_ context.Context, yield func([]string) bool) error {
		for _, row := range rows {
			if !yield(row) {
				break
			}
		}
		return nil
	}}
}
