package web

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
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
	fields    []field
	standings []standing
}

func scoresPage(v *visit) (response, error) {
	var groups, rules []option
	for _, group := range v.scoredGroups() {
		groups = append(groups, option{value: group, label: v.groupLabel(group)})
	}
	for _, rule := range v.Hub.TruthRules() {
		rules = append(rules, option{value: rule.String(), label: locale.Capitalise(v.ruleLabel(rule))})
	}
	group, errGroup := v.choose("group", "Strata", groups...)
	rule, errRule := v.choose("truth", "Truth", rules...)
	scale, errScale := v.choose("scale", "Scale", option{value: string(scoring.Natural), label: "Natural"}, option{value: string(scoring.Log), label: "Log"})
	if err := cmp.Or(errGroup, errRule, errScale); err != nil {
		return response{}, err
	}
	board := leaderboard{fields: []field{group, rule, scale}}
	board.Board = round.Board{Rule: v.Hub.TruthRules()[rule.chosen], Scale: scoring.Scale(scale.value()), Group: group.value()}
	board.standings, _ = v.standings(board.Board)
	return response{title: v.T("section.scores"), body: scoresView(v, board)}, nil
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
		return locale.NoValue
	}
	return strconv.Itoa(s.rank)
}

func (b leaderboard) headline() string {
	switch {
	case len(b.standings) == 0:
		return "No nowcast can be scored yet"
	case b.standings[0].relative < 1:
		return fmt.Sprintf("%s leads, with %s less error than the uncorrected counts", b.standings[0].Model, locale.English.Percent(1-b.standings[0].relative, 0))
	}
	return "No model has done better than the uncorrected counts"
}

func (v *visit) standingsFigure(board leaderboard) ui.Figure {
	t := chart.Table{Columns: []chart.Column{
		chart.NumberColumn("#", "rank"), chart.TextColumn("Model", "model"), chart.NumberColumn("Share of frozen", "wis_over_frozen"),
		chart.NumberColumn("WIS", "wis"), chart.NumberColumn("In 50% interval", "coverage_50"), chart.NumberColumn("In 95% interval", "coverage_95"),
	}}
	for _, s := range board.standings {
		model := chart.Text(s.Model)
		model.Link = v.modelLink(s.Model)
		t.Rows = append(t.Rows, []chart.Cell{
			chart.Text(s.rankLabel()), model, chart.Number(v.Percent(s.relative, 1), s.relative), chart.Number(v.Significant(s.mean.WIS, 3), s.mean.WIS),
			chart.Number(v.Percent(s.mean.Coverage50, 0), s.mean.Coverage50), chart.Number(v.Percent(s.mean.Coverage95, 0), s.mean.Coverage95),
		})
	}
	return ui.Figure{ID: "scores", Title: "Mean scores", Subtitle: "Against the count " + v.ruleLabel(board.Rule), Table: &t}
}
