package hubverse

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func (in *inspection) runOptionalChecks() {
	for _, check := range in.optional {
		replaced := slices.ContainsFunc(in.optional, func(other *optionalCheck) bool { return other.name == check.name && other.round == in.round.id })
		if check.round != in.round.id && (check.round != "" || replaced) {
			continue
		}
		for _, task := range in.tasks {
			if check.gap != nil {
				in.checkGap(check.name, check.gap, task)
			} else if check.population != nil {
				in.checkPopulation(check.name, check.population, task)
			}
		}
	}
}

// cell returns a task's value in a column, which is missing if the round has no such column.
func (in *inspection) cell(task *fileTask, column string) string {
	if c := slices.Index(in.round.columns, column); c >= 0 {
		return task.values[c]
	}
	return columnar.Missing
}

func addMonths(date calendar.Date, months int) calendar.Date {
	return calendar.Of(date.Start(time.UTC).AddDate(0, months, 0))
}

func (in *inspection) checkGap(name submissions.Check, gap *gapCheck, task *fileTask) {
	from, fromErr := calendar.Parse(in.cell(task, gap.from))
	to, toErr := calendar.Parse(in.cell(task, gap.to))
	times, at := 1, ""
	if gap.horizon != "" {
		var err error
		if times, err = strconv.Atoi(in.cell(task, gap.horizon)); err != nil {
			return
		}
		at = fmt.Sprintf(" at %s %d", gap.horizon, times)
	}
	if wanted := addMonths(from, times*gap.months) + calendar.Date(times*gap.days); fromErr == nil && toErr == nil && to != wanted {
		in.found.Add(name, "", in.line(task.groups[0].rows[0]), func() string {
			return fmt.Sprintf("%s is %s, but for the %s %s%s it must be %s; correct it", gap.to, to, gap.from, from, at, wanted)
		})
	}
}

func (in *inspection) checkPopulation(name submissions.Check, p *populationCheck, task *fileTask) {
	selects := func(target map[string][]string) bool {
		for column, values := range target {
			if !slices.Contains(values, in.cell(task, column)) {
				return false
			}
		}
		return true
	}
	if len(p.targets) > 0 && !slices.ContainsFunc(p.targets, selects) {
		return
	}
	location := in.cell(task, p.location)
	people, known := p.people[location]
	if !known {
		in.found.Add(name, "unknown", in.line(task.groups[0].rows[0]), func() string {
			return fmt.Sprintf("%s has no population for the %s %s; ask the hub to add it", p.file, p.location, words.Quote(location))
		})
		return
	}
	for _, g := range task.groups {
		for _, row := range g.rows {
			if in.values[row] >= people {
				in.found.Add(name, "", in.line(row), func() string {
					return fmt.Sprintf("the %s (%s) for %s is not below its population of %s; check the unit and the model's output",
						in.describeRow(row), table.FormatNumber(in.values[row]), in.describe(task.values), words.Integer(int(people)))
				})
			}
		}
	}
}
