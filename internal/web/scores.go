package web

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A standing is a model's place on a board.
type standing struct {
	round.Tally
	mean scoring.Score
	// relative is its WIS over frozen's on the same forecasts, which allows for models that skipped hard or easy days.
	relative float64
	// rank is 0 for a model with too few forecasts to compare.
	rank int
}

type leaderboard struct {
	round.Board
	groups, rules, scales []option
	standings             []standing
	// unscored are the models whose forecasts all lack a level.
	unscored []string
	// widest is the WIS that fills a bar.
	widest float64
}

func scoresPage(v *visit) (response, error) {
	board, err := v.chooseBoard()
	if err != nil {
		return response{}, err
	}
	format, err := v.choiceParam("format", []string{"html", "csv"})
	if err != nil {
		return response{}, err
	}
	board.standings, board.unscored = v.standings(board.Board)
	if format == 1 {
		return v.scoresFile(board), nil
	}
	for _, s := range board.standings {
		if s.Model != builtin.Frozen {
			board.widest = max(board.widest, s.mean.WIS)
		}
	}
	return response{title: "Scores", section: "/scores", body: scoresView(v, board)}, nil
}

func (v *visit) chooseBoard() (board leaderboard, err error) {
	choose := func(name string, values []string, label func(i int) string) (chosen int, options []option) {
		chosen, refused := v.choiceParam(name, values)
		err = cmp.Or(err, refused)
		for i, value := range values {
			options = append(options, option{v.with(name, value), label(i), i == chosen})
		}
		return chosen, options
	}
	groups, rules := v.scoredGroups(), v.Hub.TruthRules()
	var ruleNames []string
	for _, rule := range rules {
		ruleNames = append(ruleNames, rule.String())
	}
	scales := []string{string(scoring.Natural), string(scoring.Log)}
	var group, rule, scale int
	group, board.groups = choose("group", groups, func(i int) string { return groupLabel(groups[i]) })
	rule, board.rules = choose("truth", ruleNames, func(i int) string { return capitalise(v.ruleLabel(rules[i])) })
	scale, board.scales = choose("scale", scales, func(i int) string { return capitalise(scales[i]) })
	board.Board = round.Board{Rule: rules[rule], Scale: scoring.Scale(scales[scale]), Group: groups[group]}
	return board, err
}

// scoredGroups are the groups of the hub's main strata, and any other that has scores.
func (v *visit) scoredGroups() []string {
	used := map[string]bool{}
	for _, stratum := range v.Hub.Main {
		used[v.Hub.Group(stratum)] = true
	}
	for _, r := range v.Rounds {
		for _, tally := range r.Tallies {
			used[tally.Group] = true
		}
	}
	return slices.DeleteFunc(v.Hub.Groups(), func(group string) bool { return !used[group] })
}

// standings ranks the models that have at least half as many forecasts as the one with the most.
func (v *visit) standings(board round.Board) (standings []standing, unscored []string) {
	sums, most := map[string]*round.Tally{}, 0
	for _, r := range v.Rounds {
		for _, tally := range r.Tallies {
			if tally.Board != board {
				continue
			}
			if sums[tally.Model] == nil {
				sums[tally.Model] = &round.Tally{Board: board, Model: tally.Model}
			}
			sums[tally.Model].Merge(tally)
			most = max(most, sums[tally.Model].N)
		}
	}
	for _, model := range slices.Sorted(maps.Keys(sums)) {
		if sum := sums[model]; sum.N == 0 {
			unscored = append(unscored, model)
		} else {
			standings = append(standings, standing{Tally: *sum, mean: sum.Mean(), relative: sum.Sum.WIS / sum.BaselineWIS})
		}
	}
	tier := func(s standing) int { return most / (2*s.N + 1) } // 0 for those that are ranked
	slices.SortStableFunc(standings, func(a, b standing) int {
		return cmp.Or(cmp.Compare(min(tier(a), 1), min(tier(b), 1)), cmp.Compare(a.relative, b.relative), cmp.Compare(a.mean.WIS, b.mean.WIS))
	})
	for i, s := range standings {
		if tier(s) == 0 {
			standings[i].rank = i + 1
		}
	}
	return standings, unscored
}

func (s standing) rankLabel() string {
	if s.rank == 0 {
		return noValue
	}
	return strconv.Itoa(s.rank)
}

func (b leaderboard) headline() string {
	switch {
	case len(b.standings) == 0:
		return "No nowcast can be scored yet"
	case b.standings[0].relative < 1:
		return fmt.Sprintf("%s leads, with %s less error than the uncorrected counts", b.standings[0].Model, percent(1-b.standings[0].relative))
	}
	return "No model has done better than the uncorrected counts"
}

// chartedModels is how many lines have colours that can be told apart.
const chartedModels = 7

func (v *visit) horizonChart(board leaderboard) chart.Chart {
	c := chart.Chart{
		Description: "Line chart of the leading models' mean WIS by horizon.", Unit: "Mean WIS, by horizon in " + v.Hub.Spec.Step.String() + "s",
		Ticks: chart.WholeTicks,
	}
	for _, s := range board.standings {
		if s.rank == 0 || s.Model == builtin.Frozen || len(c.Series) == chartedModels {
			continue
		}
		series := chart.Series{Label: s.Model, Class: "colour" + strconv.Itoa(len(c.Series))}
		for i, horizon := range v.Hub.Spec.Horizons {
			if i < len(s.Horizons) && s.Horizons[i].N > 0 {
				series.X, series.Y = append(series.X, float64(horizon)), append(series.Y, s.Horizons[i].WIS/s.Horizons[i].N)
			}
		}
		c.Series = append(c.Series, series)
	}
	return c
}

func (v *visit) scoresFile(board leaderboard) response {
	file := sheet{simulated: v.Hub.Settings.Simulated}
	file.add("model", "group", "truth", "scale", "n", "wis", "dispersion", "overprediction", "underprediction",
		"ae_median", "bias", "coverage_50", "coverage_95", "wis_over_frozen", "skipped")
	for _, s := range board.standings {
		cells, m := []string{s.Model, s.Group, s.Rule.String(), string(s.Scale)}, s.mean
		for _, value := range []float64{
			float64(s.N), m.WIS, m.Dispersion, m.Overprediction, m.Underprediction, m.AEMedian, m.Bias, m.Coverage50, m.Coverage95,
			s.relative, float64(s.Skipped),
		} {
			cells = append(cells, table.FormatNumber(value))
		}
		file.add(cells...)
	}
	return response{fileName: "scores.csv", file: file.content}
}
