package offline

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// The columns that scores can be grouped and filtered by, besides the hub's task columns.
const (
	ModelColumn   = "model"
	groupColumn   = "group"
	weekdayColumn = "weekday"
)

// A ScoreQuery says what to score.
type ScoreQuery struct {
	// From and To bound the forecast dates; 0 is no bound.
	From, To      calendar.Date
	Rule          truth.Rule
	Scale         scoring.Scale
	By            []string
	Where         []Condition
	Exclusions    definition.Exclusions
	Retrospective bool
	// Baseline is the model that relative skill is scaled to, or empty. A built-in one is computed and scored too.
	Baseline string
	// Backtests are folders of further files to score, as if they were on time.
	Backtests []string
}

// A ScoreRow is the mean scores of a group.
type ScoreRow struct {
	*scoring.Group
	// RelativeSkill is among the groups that differ only in their model, and ScaledSkill that over the baseline's. Either
	// is NaN where there is none.
	RelativeSkill, ScaledSkill float64
}

// Score returns the mean scores by group, sorted.
func (s *Source) Score(ctx context.Context, query ScoreQuery) ([]ScoreRow, error) {
	sc := &scorer{Source: s, ScoreQuery: query, columns: append(s.Hub.Spec.Columns(), ModelColumn, groupColumn, weekdayColumn)}
	if err := sc.findBacktests(); err != nil {
		return nil, err
	}
	if err := sc.prepare(); err != nil {
		return nil, err
	}
	dates := slices.Concat(slices.Collect(maps.Keys(s.rounds)), slices.Collect(maps.Keys(sc.added)))
	slices.Sort(dates)
	dates = slices.DeleteFunc(slices.Compact(dates), func(date calendar.Date) bool {
		return query.From != 0 && date < query.From || query.To != 0 && date > query.To ||
			!sc.keeps(submissions.ForecastDateColumn, date.String())
	})
	if len(dates) == 0 {
		return nil, s.noRoundError()
	}
	results := make([]roundScores, len(dates))
	err := s.Progress.Each(ctx, "scoring rounds", len(dates), func(i int) error { return sc.scoreRound(ctx, dates[i], &results[i]) })
	if err != nil {
		return nil, err
	}
	var all roundScores
	for i := range results {
		all.groups.Merge(&results[i].groups)
		all.contests.merge(results[i].contests)
		all.unscalable += results[i].unscalable
		all.otherHorizons = all.otherHorizons || results[i].otherHorizons
		all.verdicts, all.pending = append(all.verdicts, results[i].verdicts...), all.pending+results[i].pending
	}
	groups, err := sc.conclude(&all)
	return sc.withSkill(groups, all.contests), err
}

func (s *Source) noRoundError() error {
	dates := slices.Sorted(maps.Keys(s.rounds))
	if len(dates) == 0 {
		return fmt.Errorf("the source has no submissions; add them as %s/MODEL/YYYY-MM-DD-MODEL.csv", submissions.Folder)
	}
	return fmt.Errorf("nobody submitted for those dates; the rounds run from %s to %s", dates[0], dates[len(dates)-1])
}

type scorer struct {
	*Source
	ScoreQuery
	columns  []string
	baseline models.Nowcaster
	models   []string // all that can have scores
	added    map[calendar.Date][]backtestFile
	// baselineAlone is set if the conditions keep no submitted model; the baseline then runs in every round.
	baselineAlone bool
}

type roundScores struct {
	groups   scoring.Groups
	contests contests
	verdicts []round.Verdict // only those that the user is told of
	pending  int
	// unscalable counts the forecasts of strata without a population.
	unscalable int
	// otherHorizons is set if a backtest has horizons that the hub lacks.
	otherHorizons bool
}

func (sc *scorer) prepare() (err error) {
	if date, isDated := sc.Rule.Date(); isDated && date > sc.Hub.Truth.Date() {
		return fmt.Errorf("the truth rule is %s, but the last report is of %s; choose that date or an earlier one", sc.Rule, sc.Hub.Truth.Date())
	}
	known := definition.StratumValues(sc.Hub.Spec)
	known[groupColumn], known[ModelColumn] = sc.Hub.Groups(), slices.Concat(sc.modelIDs(), sc.addedIDs())
	known[weekdayColumn] = []string{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}
	if sc.Baseline != "" && !slices.Contains(known[ModelColumn], sc.Baseline) {
		sc.baselineAlone = !slices.ContainsFunc(known[ModelColumn], func(id string) bool { return sc.keeps(ModelColumn, id) })
		known[ModelColumn] = append(known[ModelColumn], sc.Baseline)
		if sc.baseline, err = builtin.New(sc.Baseline, nil); err != nil {
			return fmt.Errorf("--baseline: there is no model %s; %s", words.Quote(sc.Baseline),
				words.Choose(sc.Baseline, append(builtin.Names(), known[ModelColumn][:len(known[ModelColumn])-1]...)))
		}
	}
	sc.models = slices.Compact(slices.Sorted(slices.Values(known[ModelColumn])))
	if sc.Scale == round.PerPopulation && len(sc.Hub.Population) == 0 {
		return fmt.Errorf("--scale %s needs populations; add them to the hub as files.population", sc.Scale)
	}
	for _, column := range sc.By {
		if !slices.Contains(sc.columns, column) {
			return fmt.Errorf("--by: there is no column %s; %s", words.Quote(column), words.Choose(column, sc.columns))
		}
	}
	for _, condition := range sc.Where {
		if err := condition.check(sc.columns, known); err != nil {
			return err
		}
	}
	return nil
}

func (s *Source) modelIDs() []string {
	ids := map[string]bool{}
	for _, versions := range s.rounds {
		for _, version := range versions {
			ids[modelOf(version)] = true
		}
	}
	return slices.Sorted(maps.Keys(ids))
}

// modelOf returns the model of a version that is in a round, and so in its model's folder.
func modelOf(version round.Version) string { return path.Base(path.Dir(version.Path)) }

func (sc *scorer) keeps(column, value string) bool {
	return !slices.ContainsFunc(sc.Where, func(c Condition) bool { return c.Column == column && !c.keeps(value) })
}

func (sc *scorer) scoreRound(ctx context.Context, date calendar.Date, result *roundScores) error {
	versions := slices.DeleteFunc(slices.Clone(sc.rounds[date]), func(v round.Version) bool { return !sc.keeps(ModelColumn, modelOf(v)) })
	entries, verdicts, err := sc.judge(sc.Retrospective).Round(date, versions)
	if err != nil {
		return err
	}
	result.verdicts = slices.DeleteFunc(verdicts, func(v round.Verdict) bool { return v.Status != round.Invalid && !v.Late })
	added, err := sc.readBacktests(date)
	if err != nil {
		return err
	}
	entries = append(entries, added...)
	var tables []*submissions.Table
	for _, entry := range entries {
		tables = append(tables, entry.OnTime, entry.Late, entry.Retrospective)
	}
	tables = slices.DeleteFunc(tables, func(t *submissions.Table) bool { return t == nil })
	hasBaseline := slices.ContainsFunc(entries, func(e round.Entry) bool { return e.Model == sc.Baseline })
	if sc.baseline != nil && !hasBaseline && (len(tables) > 0 || sc.baselineAlone) {
		table, err := round.Baseline(ctx, sc.Hub, sc.baseline, date, tables)
		if err != nil {
			return fmt.Errorf("%s on %s: %w", sc.Baseline, date, err)
		}
		entries = append(entries, round.Entry{Model: sc.Baseline, OnTime: table})
	}
	tasks := taskScores{models: len(sc.models)}
	for _, entry := range entries {
		if err := sc.scoreEntry(entry, result, &tasks); err != nil {
			return err
		}
	}
	result.contests = tasks.contests()
	return nil
}

func (sc *scorer) scoreEntry(entry round.Entry, result *roundScores, tasks *taskScores) error {
	cases, pending, err := round.Examiner{Hub: sc.Hub, Rule: sc.Rule, Exclusions: sc.Exclusions}.Cases(entry.OnTime, entry.Late, entry.Retrospective)
	if err != nil {
		return err
	}
	result.pending += pending
	cell := func(c round.Case, column string) string {
		switch column {
		case ModelColumn:
			return entry.Model
		case groupColumn:
			return sc.Hub.Group(c.Stratum)
		case weekdayColumn:
			return c.ForecastDate.Weekday().String()
		}
		return c.Forecast.Task(slices.Index(sc.columns, column))
	}
	values := make([]string, len(sc.By))
	model, modelAt := slices.Index(sc.models, entry.Model), slices.Index(sc.By, ModelColumn)
	for _, c := range cases {
		if slices.ContainsFunc(sc.Where, func(w Condition) bool { return w.Column != ModelColumn && !w.keeps(cell(c, w.Column)) }) {
			continue
		}
		result.otherHorizons = result.otherHorizons || len(sc.Backtests) > 0 && !slices.Contains(sc.Hub.Spec.Horizons, c.Horizon)
		for i, column := range sc.By {
			values[i] = cell(c, column)
		}
		factor, scalable := round.ScaleFactor(sc.Hub, sc.Scale, c.Stratum)
		if !scalable {
			result.unscalable++
			continue
		}
		group := result.groups.Of(values...)
		if !c.Complete {
			group.Skipped++
			continue
		}
		score := c.Score(sc.Scale).Times(factor)
		if group.Add(score); modelAt >= 0 {
			tasks.add(c.Task, model, score.WIS, func() string { return contestOf(values, modelAt) })
		}
	}
	return nil
}

// conclude notes what was not scored, and drops the groups in which nothing was.
func (sc *scorer) conclude(all *roundScores) ([]*scoring.Group, error) {
	sc.noteRejected(all.verdicts)
	late := slices.DeleteFunc(all.verdicts, func(v round.Verdict) bool { return v.Status != round.Retrospective })
	if len(late) > 0 && !sc.Retrospective {
		sc.Notes = append(sc.Notes, "left out: "+words.Count(len(late), "late file")+"; --retrospective fills gaps from them")
	}
	if all.otherHorizons {
		sc.Notes = append(sc.Notes, "a backtest has horizons that the hub lacks; compare models with --by horizon or --where horizon=…")
	}
	groups := all.groups.Sorted()
	skipped := 0
	for _, group := range groups {
		skipped += group.Skipped
	}
	if skipped > 0 {
		sc.Notes = append(sc.Notes, "skipped for lack of a required level: "+words.Count(skipped, "forecast"))
	}
	if all.unscalable > 0 {
		sc.Notes = append(sc.Notes, "left out for lack of a population: "+words.Count(all.unscalable, "forecast"))
	}
	if all.pending > 0 {
		sc.Notes = append(sc.Notes, fmt.Sprintf("not yet known under %s: the outcome of %s", sc.Rule, words.Count(all.pending, "forecast")))
	}
	switch groups = slices.DeleteFunc(groups, func(g *scoring.Group) bool { return g.N == 0 }); {
	case len(groups) > 0:
		return groups, nil
	case all.pending > 0:
		return nil, fmt.Errorf("no forecast could be scored; the last report is of %s, so try another --truth", sc.Hub.Truth.Date())
	case len(sc.Notes) > 0:
		return nil, errors.New("no forecast could be scored, for the reasons above")
	}
	return nil, errors.New("no forecast could be scored; widen --from, --to or --where")
}
