package submissions

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A taskReader remembers what each spelling of a stratum, a date or a horizon means, since a file repeats a few of
// them thousands of times.
type taskReader struct {
	known             map[truth.Stratum]bool
	strata            memo[truth.Stratum]
	forecastDate, end memo[calendar.Date]
	horizon           memo[int]
	key               []byte
	stratumFields     []string
	stratum           *meaning[truth.Stratum]
	codes             map[[3]int32]int32 // by the numbers of the meanings of stratum, date and horizon
	typed             []Task
	last              [3]int32
	lastCode          int32
}

// A meaning is a parsed field or its fault, with the codes of its words in the table.
type meaning[T comparable] struct {
	value  T
	fault  *fault
	number int32 // the same for all spellings of a value
	words  []int32
}

type memo[T comparable] struct {
	spelled  map[string]*meaning[T]
	numbers  map[T]int32
	lastText string
	last     *meaning[T]
}

// of returns the meaning of a spelling, and calls parse only if it is new.
func (m *memo[T]) of(text string, parse func() meaning[T]) *meaning[T] {
	if m.last != nil && text == m.lastText {
		return m.last
	}
	if m.lastText, m.last = text, m.spelled[text]; m.last == nil {
		if m.spelled == nil {
			m.spelled, m.numbers = map[string]*meaning[T]{}, map[T]int32{}
		}
		m.last = new(parse())
		if _, seen := m.numbers[m.last.value]; !seen {
			m.numbers[m.last.value] = int32(len(m.numbers))
		}
		m.last.number, m.spelled[text] = m.numbers[m.last.value], m.last
	}
	return m.last
}

func newTaskReader(spec Spec) taskReader {
	r := taskReader{
		known: make(map[truth.Stratum]bool, len(spec.Strata)), stratumFields: make([]string, len(spec.StratumColumns)),
		codes: make(map[[3]int32]int32, 1024), typed: make([]Task, 0, 1024), lastCode: -1,
	}
	for _, stratum := range spec.Strata {
		r.known[stratum] = true
	}
	return r
}

func (r *taskReader) explain(columns, values []string) checked {
	for i, column := range columns {
		choices := map[string]bool{}
		for stratum := range r.known {
			choices[stratum.Values()[i]] = true
		}
		if !choices[values[i]] {
			return refuse(checkKnownValues, column, "the %s %s is not one of the hub's; %s",
				column, words.Quote(values[i]), words.Choose(values[i], slices.Sorted(maps.Keys(choices))))
		}
	}
	return refuse(checkKnownValues, "stratum", "the hub has no stratum %s; remove these rows", truth.NewStratum(values...))
}

func (f *fileReader) task() checked {
	r, n := &f.tasks, len(f.at.strata)
	stratum := f.stratum()
	date := r.forecastDate.of(f.Field(f.at.forecastDate), func() meaning[calendar.Date] { return f.date(f.at.forecastDate, n) })
	end := r.end.of(f.Field(f.at.end), func() meaning[calendar.Date] { return f.date(f.at.end, n+1) })
	horizon := r.horizon.of(f.Field(f.at.horizon), func() meaning[int] {
		value, refused := f.horizon()
		return meaning[int]{value: value, fault: refused.fault, words: []int32{f.builder.wordCode(n+2, strconv.Itoa(value))}}
	})
	if fault := cmp.Or(stratum.fault, date.fault, end.fault, horizon.fault); fault != nil {
		return checked{-1, fault}
	}
	task := f.spec.Task(stratum.value, date.value, horizon.value)
	switch {
	case f.spec.Pathogen != "" && f.Field(f.at.pathogen) != f.spec.Pathogen:
		return refuse(checkKnownValues, pathogenColumn, "the pathogen %s is not the hub's; write %s",
			words.Quote(f.Field(f.at.pathogen)), f.spec.Pathogen)
	case f.round != 0 && date.value != f.round:
		return refuse(checkRound, "", "the forecast date is %s, but the file is for the round of %s; make them agree", date.value, f.round)
	case end.value != task.End:
		return refuse(checkHorizonDates, "", "the target end date is %s, but horizon %d of %s ends on %s; correct the date or the horizon",
			end.value, horizon.value, date.value, task.End)
	}
	if key := [3]int32{stratum.number, date.number, horizon.number}; key != r.last || r.lastCode < 0 {
		code, seen := r.codes[key]
		if !seen {
			code = f.builder.addTask(stratum.words, date.words, end.words, horizon.words)
			r.codes[key], r.typed = code, append(r.typed, task)
		}
		r.last, r.lastCode = key, code
	}
	return checked{code: r.lastCode}
}

func (f *fileReader) stratum() *meaning[truth.Stratum] {
	r := &f.tasks
	same := r.stratum != nil
	for i, column := range f.at.strata {
		same = same && r.stratumFields[i] == f.Field(column)
		r.stratumFields[i] = f.Field(column)
	}
	if same {
		return r.stratum
	}
	r.key = r.key[:0]
	for _, field := range r.stratumFields {
		r.key = append(append(r.key, field...), 0)
	}
	if r.stratum = r.strata.spelled[string(r.key)]; r.stratum == nil {
		r.stratum = r.strata.of(string(r.key), func() meaning[truth.Stratum] {
			m := meaning[truth.Stratum]{value: truth.NewStratum(r.stratumFields...)}
			if !r.known[m.value] {
				m.fault = r.explain(f.spec.StratumColumns, r.stratumFields).fault
			}
			for column, word := range r.stratumFields {
				m.words = append(m.words, f.builder.wordCode(column, word))
			}
			return m
		})
	}
	return r.stratum
}

func (f *fileReader) date(position, column int) meaning[calendar.Date] {
	date, err := f.Date(position)
	if name := f.Columns()[position]; err != nil {
		return meaning[calendar.Date]{fault: refuse(checkTypes, name, "%s: %v", name, err).fault}
	}
	return meaning[calendar.Date]{value: date, words: []int32{f.builder.wordCode(column, date.String())}}
}

func (f *fileReader) horizon() (int, checked) {
	text := f.Field(f.at.horizon)
	number := strings.TrimSuffix(text, ".0")
	if f.Columns()[f.at.horizon] == targetColumn {
		var unit, name string
		number, unit, _ = strings.Cut(text, " ")
		unit, name, _ = strings.Cut(unit, " ahead ")
		rightUnit := unit == f.spec.Step.String() || unit == "wk" && f.spec.Step == calendar.Weekly
		if !rightUnit || f.spec.Target != "" && name != f.spec.Target {
			return 0, refuse(checkKnownValues, targetColumn, "the target %s is not the hub's; write it as in %q",
				words.Quote(text), f.spec.targetText("-3"))
		}
	}
	horizon, err := strconv.Atoi(strings.Replace(number, "−", "-", 1))
	if err != nil {
		if value, fault := f.Number(f.at.horizon); fault == nil && value == math.Trunc(value) && math.Abs(value) < 1e6 {
			horizon, err = int(value), nil
		}
	}
	if err != nil {
		return 0, refuse(checkTypes, HorizonColumn, "the horizon in %s is not a whole number; write one such as -3", words.Quote(text))
	}
	if !slices.Contains(f.spec.Horizons, horizon) {
		return 0, refuse(checkKnownValues, HorizonColumn, "the horizon %d is not one of the hub's; give only %d to %d",
			horizon, slices.Max(f.spec.Horizons), slices.Min(f.spec.Horizons))
	}
	return horizon, checked{}
}

func (s Spec) targetText(horizon string) string {
	return fmt.Sprintf("%s %s ahead %s", horizon, s.Step, s.Target)
}
