package api

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A parameter is checked by its kind and its choices before an endpoint sees it.
type parameter struct {
	name    string
	kind    kind
	meaning string
	choices []string
	// many lets it be repeated, or list values between commas.
	many bool
}

// A query has the checked values of the parameters that were given.
type query struct{ values url.Values }

func readQuery(r *http.Request, parameters []parameter) (*query, error) {
	given, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, badRequest("the query cannot be read (%v); escape %% as %%25 and ; as %%3B", err)
	}
	var names []string
	for _, p := range parameters {
		names = append(names, p.name)
	}
	q := &query{url.Values{}}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		at := slices.Index(names, name)
		if at < 0 {
			return nil, badRequest("there is no parameter %s; %s", words.Quote(name), words.Choose(name, names))
		}
		for _, value := range parameters[at].split(given[name]) {
			if value, err = parameters[at].check(value); err != nil {
				return nil, err
			}
			q.values.Add(name, value)
		}
		if len(q.values[name]) > 1 && !parameters[at].many {
			return nil, badRequest("%s is given %d times; give it once", name, len(q.values[name]))
		}
	}
	return q, nil
}

func (p parameter) split(given []string) (values []string) {
	for _, value := range given {
		if p.many && !slices.Contains(p.choices, value) {
			values = append(values, strings.Split(value, ",")...)
		} else {
			values = append(values, value)
		}
	}
	return slices.DeleteFunc(values, func(value string) bool { return value == "" })
}

// check returns a value in the spelling that rows have.
func (p parameter) check(value string) (string, error) {
	switch p.kind {
	case day:
		if _, err := calendar.Parse(value); err != nil {
			return "", badRequest("%s: %s is not a date; write it as YYYY-MM-DD", p.name, words.Quote(value))
		}
	case integer:
		n, err := strconv.Atoi(strings.TrimSpace(value)) // the plus of +1 arrives as a space
		if err != nil {
			return "", badRequest("%s: %s is not a whole number", p.name, words.Quote(value))
		}
		value = strconv.Itoa(n)
	case number:
		x, err := strconv.ParseFloat(value, 64)
		if err != nil || spellNumber(x) == "" {
			return "", badRequest("%s: %s is not a number; write one such as 0.5", p.name, words.Quote(value))
		}
		value = table.FormatNumber(x)
	case boolean:
		if value != "true" && value != "false" {
			return "", badRequest("%s: %s is neither true nor false", p.name, words.Quote(value))
		}
	case text, moment:
	}
	if p.choices == nil || slices.Contains(p.choices, value) {
		return value, nil
	}
	// A plus that was not escaped arrives as a space.
	if plus := strings.ReplaceAll(value, " ", "+"); slices.Contains(p.choices, plus) {
		return plus, nil
	}
	return "", badRequest("there is no %s %s; %s", p.name, words.Quote(value), words.Choose(value, p.choices))
}

// keeps reports whether a parameter is absent or has a value.
func (q *query) keeps(name, value string) bool {
	return len(q.values[name]) == 0 || slices.Contains(q.values[name], value)
}

func (q *query) text(name string) string { return q.values.Get(name) }

// date is 0 for an absent parameter.
func (q *query) date(name string) calendar.Date {
	date, _ := calendar.Parse(q.text(name)) // it has been checked
	return date
}

var dateParameter = parameter{name: "date", kind: day, meaning: "Only the rounds with these forecast dates.", many: true}

func periodParameters(of string) []parameter {
	return []parameter{{name: "from", kind: day, meaning: "The first " + of + "."}, {name: "to", kind: day, meaning: "The last " + of + "."}}
}

func (q *query) inPeriod(date calendar.Date) bool {
	return q.date("from") <= date && (q.date("to") == 0 || date <= q.date("to"))
}

func horizonParameter(s *hub.Snapshot, many bool) parameter {
	p := parameter{name: "horizon", kind: integer, meaning: "Only the forecasts at this horizon.", many: many}
	for _, horizon := range s.Hub.Spec.Horizons {
		p.choices = append(p.choices, strconv.Itoa(horizon))
	}
	return p
}

func modelParameter(s *hub.Snapshot) parameter {
	p := parameter{name: "model", kind: text, meaning: "Only these models.", choices: []string{}, many: true}
	for _, model := range s.Models {
		p.choices = append(p.choices, model.ID)
	}
	return p
}
