package offline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// lookAhead is how many days of rounds the new config lists beyond the last.
const lookAhead = 365

func (c *conversion) toHubverse() error {
	hub, dates := c.Hub, slices.Sorted(maps.Keys(c.rounds))
	last := dates[len(dates)-1]
	for date := hub.Spec.Step.Add(last, 1); date <= max(last, hub.Truth.Date())+lookAhead; date = hub.Spec.Step.Add(date, 1) {
		dates = append(dates, date)
	}
	days := hub.Settings.Deadline.DaysAfter
	files, err := hubverse.Blueprint{
		Name: hub.Settings.Title, Zone: hub.Settings.TimeZone.String(), Quantity: hub.Settings.Quantity, Spec: hub.Spec, Rounds: dates,
		RoundColumn: submissions.ForecastDateColumn, Opens: min(days, 0) - 6, Closes: days,
	}.Files()
	if err != nil {
		return err
	}
	if c.target.Hubverse, err = hubverse.Open(files, hub.Settings.Tables.Limits); err != nil {
		return err
	}
	c.target.Spec = c.target.Hubverse.Spec()
	sums, err := hub.Truth.WindowSums(hub.Spec.Window)
	if err != nil {
		return err
	}
	files = slices.Concat(files, hubverse.MarshalTargetData(sums), []hubverse.File{{Path: hubverse.WorkflowFile, Content: hubverse.Workflow}})
	if err := cmp.Or(c.write(files...), c.describeInHubverse()); err != nil {
		return err
	}
	for _, key := range []string{"deadline.days_after", "tasks.horizons", "tasks.ahead", "tasks.shift", "tasks.levels"} {
		c.settings.Remove(key)
	}
	c.settings.Set("tasks.target", hub.Spec.Target)
	c.settings.Set("tasks.pathogen", hub.Spec.Pathogen)
	var lenient atomic.Int64
	c.file = func(name submissions.Name, t *submissions.Table) (*hubverse.File, error) {
		for i := range t.Len() {
			if levels, values := t.Forecast(i).Quantiles(); len(levels) > 0 && len(levels) < len(hub.Spec.Levels) || !slices.IsSorted(values) {
				lenient.Add(1)
				break
			}
		}
		content, err := c.target.Spec.Marshal(t)
		return &hubverse.File{Path: c.target.Spec.Path(name), Content: content}, err
	}
	c.conclude = func() error {
		if lenient.Load() == 0 {
			return nil
		}
		c.settings.Set("checks.req_vals", map[string]string{"severity": "warning"})
		c.settings.Set("checks.value_col_non_desc", map[string]string{"severity": "warning"})
		c.Notes = append(c.Notes, fmt.Sprintf("missing levels or crossing quantiles are in %s, which hubValidations would refuse; "+
			"%s keeps these two checks as warnings, so that the scores stay the same", words.Count(int(lenient.Load()), "file"), config.SettingsFile))
		return nil
	}
	return nil
}

func (c *conversion) describeInHubverse() error {
	taken := map[string]string{}
	for _, model := range c.models() {
		id := hubverse.ModelID(model)
		if other, isTaken := taken[id]; isTaken {
			return fmt.Errorf("the models %s and %s would both be %s in the hubverse; rename one", other, model, id)
		}
		if taken[id] = model; id != model {
			c.Notes = append(c.Notes, fmt.Sprintf("%s is now %s, since a hubverse id is TEAM-MODEL", model, id))
		}
		fields := submissions.Metadata{
			{Key: "license", Value: "not stated"}, {Key: "designated_model", Value: fmt.Sprint(!c.Hub.Settings.Ensemble.IsSubmitted(model))},
		}
		for _, field := range c.Hub.Metadata[model].Fields {
			if !slices.Contains([]string{"team_abbr", "model_abbr", "model_id"}, field.Key) {
				fields = append(fields, field)
			}
		}
		content, err := c.target.Hubverse.MarshalMetadata(hubverse.Description{Model: id, Fields: fields})
		if err := cmp.Or(err, c.write(hubverse.File{Path: hubverse.MetadataPath(id), Content: content})); err != nil {
			return err
		}
	}
	return nil
}
