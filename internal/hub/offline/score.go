package offline

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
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
	weekdayColumn = evaluation.WeekdayColumn
	typeColumn    = "output_type"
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
	// Brief spares the measures that quantiles have besides their [scoring.Score].
	Brief bool
}

// A ScoreRow is the mean scores of a group.
type ScoreRow struct {
	*scoring.Group
	// RelativeSkill is among the groups that differ only in their model, and ScaledSkill that over the baseline's. Either
	// is NaN where there is none.
	RelativeSkill, ScaledSkill float64
	// Measures cover all output types, where the Group is of the quantiles.
	Measures *Measures
}

// Score returns the mean scores by group, sorted.
func (s *Source) Score(ctx context.Context, query ScoreQuery) ([]ScoreRow, error) {
	sc := &scorer{Source: s, ScoreQuery: query, columns: append(s.Hub.Spec.Columns(), ModelColumn, groupColumn, weekdayColumn, typeColumn)}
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
		all.merge(&results[i])
	}
	groups, err := sc.conclude(&all)
	return sc.withSkill(groups, &all), err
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
	measures map[*scoring.Group]*Measures
	contests contests
	verdicts []round.Verdict // only those that the user is told of
	pending  int
	// unscalable counts the forecasts of strata without a population.
	unscalable int
	// otherHorizons is set if a backtest has horizons that the hub lacks.
	otherHorizons bool
}

func (r *roundScores) measuresOf(group *scoring.Group) *Measures {
	if r.measures[group] == nil {
		if r.measures == nil {
			r.measures = map[*scoring.Group]*Measures{}
		}
		r.measures[group] = &Measures{}
	}
	return r.measures[group]
}

func (r *roundScores) merge(other *roundScores) {
	r.groups.Merge(&other.groups)
	for group, measures := range other.measures {
		r.measuresOf(r.groups.Of(group.Values...)).merge(measures)
	}
	r.contests.merge(other.contests)
	r.verdicts, r.otherHorizons = append(r.verdicts, other.verdicts...), r.otherHorizons || other.otherHorizons
	r.pending, r.unscalable = r.pending+other.pending, r.unscalable+other.unscalable
}

func (sc *scorer) prepare() (err error) {
	switch {
	case sc.Rule == truth.OracleRule() && sc.Hub.Oracle == nil:
		return errors.New("the hub has no oracle output; add target-data/oracle-output.csv to a hubverse hub, or choose another --truth")
	case sc.Hub.Oracle == nil && len(sc.Hub.Truth.Strata()) == 0:
		return errors.New("the hub has nothing to score against; add time-series.csv or oracle-output.csv to target-data")
	}
	if date, isDated := sc.Rule.Date(); isDated && date > sc.Hub.Truth.Date() {
		return fmt.Errorf("the truth rule is %s, but the last report is of %s; choose that date or an earlier one", sc.Rule, sc.Hub.Truth.Date())
	}
	known := definition.StratumValues(sc.Hub.Spec)
	known[groupColumn], known[ModelColumn] = sc.Hub.Groups(), slices.Concat(sc.modelIDs(), sc.addedIDs())
	known[weekdayColumn] = []string{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}
	known[typeColumn] = []string{"mean", "median", "quantile", "cdf", "pmf", "sample"}
	if sc.Baseline != "" && !slices.Contains(known[ModelColumn], sc.Baseline) {
		sc.baselineAlone = !slices.ContainsFunc(known[ModelColumn], func(id string) bool { return sc.keeps(ModelColumn, id) })
		if sc.baseline, err = builtin.New(sc.Baseline, nil); err != nil {
			return fmt.Errorf("--baseline: there is no model %s; %s", words.Quote(sc.Baseline),
				words.Choose(sc.Baseline, append(builtin.Names(), known[ModelColumn]...)))
		}
		known[ModelColumn] = append(known[ModelColumn], sc.Baseline)
	}
	sc.models = slices.Compact(slices.Sorted(slices.Values(known[ModelColumn])))
	if sc.Scale == round.PerPopulation && len(sc.Hub.Population) == 0 {
		return fmt.Errorf("--scale %s needs populations; add them to the hub as files.population", sc.Scale)
	}
	for i, column := range sc.By {
		if !slices.Contains(sc.columns, column) {
			return fmt.Errorf("--by: there is no column %s; %s", words.Quote(column), words.Choose(column, sc.columns))
		}
		if slices.Contains(sc.By[:i], column) {
			return fmt.Errorf("--by: %s is named twice; name it once", column)
		}
	}
	for _, condition := range sc.Where {
		if err := condition.check(sc.columns, known); err != nil {
			return err
		}
	}
	return nil
}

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
	switch groups = slices.DeleteFunc(groups, func(g *scoring.Group) bool { return all.measuresOf(g).Forecasts == 0 }); {
	case len(groups) > 0:
		return groups, nil
	case all.pending > 0:
		return nil, fmt.Errorf("no forecast could be scored; the last report is of %s, so try another --truth", sc.Hub.Truth.Date())
	case len(sc.Notes) > 0:
		return nil, errors.New("no forecast could be scored, for the reasons above")
	}
	return nil, errors.New("no forecast could be scored; widen --from, --to or --where")
}
