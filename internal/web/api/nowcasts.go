package api

import (
	"context"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func nowcastsEndpoint(s *hub.Snapshot) endpoint {
	strata, stratumColumns := stratumFields(s)
	var types []string
	for t := submissions.Mean; t <= submissions.Sample; t++ {
		types = append(types, t.String())
	}
	return endpoint{
		name: "nowcasts", summary: "The values of the teams', the built-in and the ensemble nowcasts. Without a date or a period, those of the current round.",
		parameters: slices.Concat([]parameter{dateParameter},
			periodParameters("forecast date"), []parameter{modelParameter(s)}, strata, []parameter{
				horizonParameter(s, true),
				{name: "type", kind: text, meaning: "Only these output types.", choices: types, many: true},
				{name: "quantile", kind: number, meaning: "Only the quantiles at these levels.", many: true},
			}),
		columns: slices.Concat([]column{{"model", text, "The model's id."}}, stratumColumns, []column{
			{"forecast_date", day, "The round."}, {"target_end_date", day, "The last reference date of the target."},
			{"horizon", integer, "In steps; negative ones lie before the forecast date."}, {"type", text, "The output type."},
			{"quantile", number, "The level of a quantile."}, {"type_id", text, "The category, threshold or sample."}, {"value", number, "The value."},
			{"status", text, "counted or retrospective for a team's; provisional or final for the hub's own."},
		}),
		parts: func(q *query) (parts []part, err error) {
			if q.text("date")+q.text("from")+q.text("to") == "" {
				q.values.Set("date", s.Status.Current.String())
			}
			for _, r := range s.Rounds {
				if !q.inPeriod(r.Date) || !q.keeps("date", r.Date.String()) {
					continue
				}
				for _, model := range s.Models {
					if r.Part(model.ID).HasNowcast && q.keeps("model", model.ID) {
						parts = append(parts, part{r.Date.String() + "/" + model.ID, nowcastRows(s, q, model.ID, r.Date)})
					}
				}
			}
			return parts, nil
		},
	}
}

func statusOf(published hub.Published) string {
	switch {
	case published.Verdict != nil:
		return string(published.Verdict.Status)
	case published.Output.Final:
		return "final"
	}
	return "provisional"
}

func nowcastRows(s *hub.Snapshot, q *query, model string, date calendar.Date) func(context.Context, func([]string) bool) error {
	return func(_ context.Context, yield func([]string) bool) error {
		result, err := s.Result(date)
		if err != nil {
			return err
		}
		published := hub.NowcastIn(result, model)
		table, err := s.Table(published)
		if err != nil || table == nil {
			return err
		}
		tasks, err := s.Hub.Spec.Tasks(table)
		var stratum truth.Stratum
		var kept bool
		for i, task := range tasks {
			if i == 0 || task.Stratum != stratum {
				stratum, kept = task.Stratum, q.keepsStratum(s, task.Stratum)
			}
			horizon := ""
			if task.End != 0 {
				horizon = strconv.Itoa(task.Horizon)
			}
			if !kept || !q.keeps("horizon", horizon) {
				continue
			}
			head := slices.Concat([]string{model}, stratum.Values(), []string{task.ForecastDate.String(), spellDate(task.End), horizon})
			for output, value := range table.Forecast(i).All() {
				level := ""
				if output.Type == submissions.Quantile {
					level = spellNumber(output.Level)
				}
				if q.keeps("type", output.Type.String()) && q.keeps("quantile", level) &&
					!yield(append(head, output.Type.String(), level, output.ID, spellNumber(value), statusOf(published))) {
					return nil
				}
			}
		}
		return err
	}
}
