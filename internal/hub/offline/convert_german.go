package offline

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// losses are what the German layout cannot hold of the submissions.
type losses struct {
	sync.Mutex
	values int
	// gaps are the tasks, without their round, for which the time series has no value though it has later ones.
	gaps map[submissions.Task]bool
	// otherOutcomes counts the forecasts whose outcome in the oracle output is not the time series' newest value.
	otherOutcomes int
}

func (c *conversion) toGerman() error {
	hub, e := c.Hub, c.settings
	if len(hub.Truth.Strata()) == 0 || len(hub.Spec.Levels) == 0 {
		return errors.New("the German layout needs a time series and quantiles, and this hub lacks one of them")
	}
	c.target.Spec = hub.Spec
	c.target.Spec.Dialect, c.target.Spec.Target, c.target.Spec.Pathogen = nil, hub.Settings.Tasks.Target, hub.Settings.Tasks.Pathogen
	rounds := hub.Hubverse.Rounds()
	_, closes, _ := hub.Hubverse.Window(rounds[len(rounds)-1])
	e.Set("time_zone", hub.Settings.TimeZone.String())
	e.Set("deadline.days_after", int(closes-rounds[len(rounds)-1])+hub.Settings.Deadline.DaysAfter)
	e.Set("tasks.horizons", max(-slices.Min(hub.Spec.Horizons), 0))
	e.Set("tasks.ahead", max(slices.Max(hub.Spec.Horizons), 0))
	e.Set("tasks.shift", hub.Spec.Shift)
	e.Set("tasks.levels", hub.Spec.Levels)
	e.Set("labels", hub.Settings.Labels)
	e.Set("credit", hub.Settings.Credit)
	files := []hubverse.File{{Path: "data-truth/counts.csv", Content: marshalTotals(hub.Truth)}}
	for _, model := range c.models() {
		if fields := hub.Metadata[model].Fields; len(fields) > 0 {
			files = append(files, hubverse.File{Path: submissions.MetadataPath(model), Content: fields.Marshal()})
		}
	}
	if len(hub.Population) > 0 && !c.has(definition.PopulationRole) {
		file := table.AppendExactRow(nil, append(hub.Truth.Columns(), "population")...)
		for _, stratum := range slices.SortedFunc(maps.Keys(hub.Population), truth.Stratum.Compare) {
			file = table.AppendExactRow(file, append(stratum.Values(), table.FormatNumber(hub.Population[stratum]))...)
		}
		files = append(files, hubverse.File{Path: "other_data/population_sizes.csv", Content: file})
	}
	lost := &losses{gaps: map[submissions.Task]bool{}}
	c.file = func(name submissions.Name, t *submissions.Table) (*hubverse.File, error) {
		return c.germanFile(name, t, lost)
	}
	c.conclude = func() error { return c.noteLosses(lost) }
	return c.write(files...)
}

func (c *conversion) has(role definition.Role) bool {
	return slices.ContainsFunc(c.Hub.Inputs, func(in definition.Input) bool { return in.Role == role })
}

// marshalTotals writes the long form with the totals so far, which keeps values that are not whole as they are.
func marshalTotals(counts *truth.Counts) []byte {
	file := table.AppendExactRow(nil, append(counts.Columns(), "reference_date", "report_date", "confirm")...)
	for _, stratum := range counts.Strata() {
		values := slices.Clip(stratum.Values())
		var last truth.Total
		for last = range counts.Totals(stratum) {
			file = table.AppendExactRow(file, append(values, last.Reference.String(), last.Reported.String(), table.FormatNumber(last.Value))...)
		}
		if reported, _ := counts.LastReport(stratum); last.Reported < reported { // the trace of a report that changed nothing
			file = table.AppendExactRow(file, append(values, last.Reference.String(), reported.String(), table.FormatNumber(last.Value))...)
		}
	}
	return file
}

func (c *conversion) germanFile(name submissions.Name, t *submissions.Table, lost *losses) (*hubverse.File, error) {
	hub := c.Hub
	tasks, err := hub.Spec.Tasks(t)
	if err != nil {
		return nil, err
	}
	b := submissions.NewBuilder(hub.Spec.Columns()...)
	var gaps []submissions.Task
	otherOutcomes := 0
	for i, task := range tasks {
		if !hub.Truth.Has(task.Stratum) || task != hub.Spec.Task(task.Stratum, task.ForecastDate, task.Horizon) || !slices.Contains(hub.Spec.Horizons, task.Horizon) {
			continue
		}
		at := -1
		for output, value := range t.Forecast(i).All() {
			if output.Type == submissions.Mean || output.Type == submissions.Quantile && slices.Contains(hub.Spec.Levels, output.Level) {
				if at < 0 {
					at = b.Task(task.Values()...)
				}
				b.Add(at, output, value)
			}
		}
		newest, known := hub.Observed(truth.Rule{}, task)
		if !known && task.End <= hub.Truth.Date() {
			gaps = append(gaps, submissions.Task{Stratum: task.Stratum, End: task.End})
		}
		if outcome, has := hub.Observed(truth.OracleRule(), task); at >= 0 && (has != known || outcome != newest) {
			otherOutcomes++
		}
	}
	kept := b.Table()
	lost.Lock()
	lost.values, lost.otherOutcomes = lost.values+t.Rows()-kept.Rows(), lost.otherOutcomes+otherOutcomes
	for _, gap := range gaps {
		lost.gaps[gap] = true
	}
	lost.Unlock()
	if kept.Len() == 0 {
		return nil, nil //nolint:nilnil // a file of which nothing fits is not written
	}
	content, err := c.target.Spec.Marshal(kept)
	return &hubverse.File{Path: name.Path(), Content: content}, err
}

func (c *conversion) noteLosses(lost *losses) error {
	if lost.values > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("left out: %s; the German layout has only means and one set of levels, for the strata of the time series",
			words.Count(lost.values, "value")))
	}
	if lost.otherOutcomes > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("the oracle output differs from the time series for %s; the new hub's scores are those of --truth latest",
			words.Count(lost.otherOutcomes, "forecast")))
	}
	if len(lost.gaps) == 0 {
		return nil
	}
	// The German layout takes a date without a row for a count of 0.
	const gapsFile = "other_data/gaps.csv"
	var rows []string
	for gap := range lost.gaps {
		rows = append(rows, string(table.AppendExactRow(nil, append(gap.Stratum.Values(), gap.End.String(), "no value was published")...)))
	}
	slices.Sort(rows)
	header := table.AppendExactRow(nil, append(c.Hub.Truth.Columns(), submissions.TargetEndDateColumn, "reason")...)
	if c.has(definition.ExclusionsRole) {
		c.Notes = append(c.Notes, "the time series has gaps, which now count as 0; for the same scores, give score --exclude "+gapsFile)
	} else {
		c.settings.Set("files.exclusions", gapsFile)
	}
	return c.write(hubverse.File{Path: gapsFile, Content: append(header, strings.Join(rows, "")...)})
}
