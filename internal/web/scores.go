package web

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/findings"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A leaderboard is the board that the query asks for, with the choices that lead to others.
type leaderboard struct {
	findings.View
	query hub.BoardQuery
	// The switches have few options each, and the lists may have many.
	switches, lists []field
}

func scoresPage(v *visit) (response, error) {
	b := &leaderboard{View: findings.View{Words: v.words()}}
	if err := cmp.Or(b.chooseBoard(v), b.chooseTasks(v), b.chooseModels(v)); err != nil {
		return response{}, err
	}
	var err error
	if b.Board, err = v.Leaderboard(v.request.Context(), b.query); err != nil {
		return response{}, err
	}
	b.Palette = findings.NewPalette(b.Board)
	return response{title: v.T("section.scores"), summary: b.headline(), body: scoresView(v, b)}, nil
}

// offeredRules are the hub's, the latest counts, and any other that the address names.
func (v *visit) offeredRules() []truth.Rule {
	rules := v.Hub.TruthRules()
	asked, _ := truth.ParseRule(v.param("truth")) // what is no rule is refused among the options
	for _, rule := range []truth.Rule{{}, asked} {
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	return rules
}

func (b *leaderboard) chooseBoard(v *visit) error {
	groups, rules, scales, metrics := v.ScoredGroups(), v.offeredRules(), evaluation.Scales(), evaluation.RankingMeasures()
	if len(v.Hub.Population) == 0 {
		scales = slices.DeleteFunc(scales, func(s scoring.Scale) bool { return s == round.PerPopulation })
	}
	treatments := evaluation.Treatments()
	group, badGroup := v.choose("group", v.T("scores.group"), optionsOf(groups, plain, b.Group)...)
	rule, badRule := v.choose("truth", v.T("scores.truth"), optionsOf(rules, truth.Rule.String, b.Words.Rule)...)
	scale, badScale := v.choose("scale", v.T("scores.scale"), optionsOf(scales, plain, b.Words.Scale)...)
	metric, badMetric := v.choose("metric", v.T("scores.metric"), optionsOf(metrics, evaluation.Measure.String, b.Measure)...)
	gaps, badGaps := v.choose("gaps", v.T("scores.gaps"), optionsOf(treatments, plain, b.Gaps)...)
	b.query = hub.BoardQuery{
		Group: group.value(), Rule: rules[rule.chosen], Scale: scales[scale.chosen], Metric: metrics[metric.chosen], Gaps: treatments[gaps.chosen],
	}
	b.switches, b.lists, b.Subject = []field{group, rule, scale}, []field{metric, gaps}, b.Group(group.value())
	return cmp.Or(badGroup, badRule, badScale, badMetric, badGaps)
}

func (b *leaderboard) chooseTasks(v *visit) error {
	all := option{label: v.T("scores.all")}
	strata := slices.DeleteFunc(slices.Clone(v.Hub.Spec.Strata), func(s truth.Stratum) bool { return v.Hub.Group(s) != b.query.Group })
	horizons := slices.Sorted(slices.Values(v.Hub.Spec.Horizons))
	if horizons[0] < -horizons[len(horizons)-1] {
		slices.Reverse(horizons) // the nearest first
	}
	stratum, badStratum := v.choose("stratum", v.T("stratum.label"), append([]option{all}, optionsOf(strata, stratumValue, v.stratumLabel)...)...)
	horizon, badHorizon := v.choose("horizon", v.T("slice.horizon"), append([]option{all}, optionsOf(horizons, strconv.Itoa, v.Integer)...)...)
	if stratum.chosen > 0 {
		b.query.Strata, b.Subject = []truth.Stratum{strata[stratum.chosen-1]}, v.stratumLabel(strata[stratum.chosen-1])
	}
	if horizon.chosen > 0 {
		b.query.Horizon = &horizons[horizon.chosen-1]
		b.Subject += ", " + v.T("slice.horizon") + " " + horizon.options[horizon.chosen].label
	}
	if b.lists = append(b.lists, horizon); len(strata) > 1 {
		b.lists = append(b.lists, stratum)
	}
	var badFrom, badTo error
	b.query.From, badFrom = v.dateParam("from", 0)
	b.query.To, badTo = v.dateParam("to", 0)
	if b.query.To != 0 && b.query.To < b.query.From {
		badTo = v.badRequest("scores.backwards", "from", v.Date(b.query.From), "to", v.Date(b.query.To))
	}
	return cmp.Or(badStratum, badHorizon, badFrom, badTo)
}

func (b *leaderboard) chooseModels(v *visit) error {
	for _, id := range v.query["model"] {
		if _, err := v.findModel(id); err != nil {
			return err
		}
		b.query.Models = append(b.query.Models, id)
	}
	return nil
}

// withoutStratum is the visit for links to other groups, which do not have it.
func (b *leaderboard) withoutStratum(v *visit) *visit {
	other := *v
	other.query = maps.Clone(v.query)
	other.query.Del("stratum")
	return &other
}

func (b *leaderboard) headline() string {
	if len(b.Standings) == 0 {
		return b.T("scores.none")
	}
	return b.Lead()
}

func (b *leaderboard) lead(v *visit) string {
	lead := v.T("scores.lead", "rule", b.Words.Rule(b.Board.Rule), "code", b.Board.Rule.String())
	if v.hasReports() {
		lead += " " + v.T("scores.reports")
	}
	return lead
}

// isFiltered reports whether the query has any of the choices that are folded away.
func (b *leaderboard) isFiltered(v *visit) bool {
	return slices.ContainsFunc(append(fieldNames(b.lists), "from", "to", "model"), func(name string) bool { return v.param(name) != "" })
}

func dateValue(date calendar.Date) string {
	if date == 0 {
		return ""
	}
	return date.String()
}
