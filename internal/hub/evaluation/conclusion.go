package evaluation

import (
	"cmp"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A conclusion draws a board from the sheets of all rounds.
type conclusion struct {
	*Question
	sheets []*sheet
	// byRound has a tournament for each sheet, and overall their sum.
	byRound []*scoring.Tournament
	overall *scoring.Tournament
	ranks   []mean
}

func (q *Question) conclude(hub *definition.Hub, sheets []*sheet) Board {
	b := Board{Rule: q.Rule, Scale: q.Scale, Metric: q.Metric, Standings: []Standing{}}
	c := &conclusion{Question: q, overall: scoring.NewTournament(len(q.Models)), ranks: make([]mean, len(q.Models))}
	for _, s := range sheets {
		if b.Pending += s.pending; len(s.rows) == 0 {
			continue
		}
		tournament := scoring.NewTournament(len(q.Models))
		for i, task := range s.rows {
			tournament.Add(c.scoresOf(s, i))
			c.addRanks(c.scoresOf(s, i))
			if b.Tasks++; task.immature {
				b.Immature++
			}
		}
		c.overall.Merge(tournament)
		c.sheets, c.byRound = append(c.sheets, s), append(c.byRound, tournament)
	}
	b.Rounds, b.Baseline, b.Ensemble = len(c.sheets), c.firstScored(q.Baseline), c.firstScored(q.Ensembles...)
	for model, id := range q.Models {
		if standing := c.standing(model, &b); standing.N > 0 {
			b.Standings = append(b.Standings, standing)
		} else if standing.Skipped > 0 {
			b.Unscored = append(b.Unscored, id)
		}
	}
	rank(b.Standings, q.LeastCompleteness)
	if q.Depth >= Tests {
		b.Pairs = c.pairs(b.Standings)
	}
	if q.Depth >= Breakdowns {
		b.Slices = c.slices(hub, &b)
	}
	return b
}

func (c *conclusion) scoresOf(s *sheet, row int) []float64 {
	return s.metric[row*len(c.Models):][:len(c.Models)]
}

func (c *conclusion) firstScored(ids ...string) string {
	for _, id := range ids {
		if model := slices.Index(c.Models, id); model >= 0 {
			if n, _ := c.overall.Shared(model, model); n > 0 {
				return id
			}
		}
	}
	return ""
}

// addRanks gives each model the share of its rivals that beat it. A tie counts half.
func (c *conclusion) addRanks(scores []float64) {
	for model, own := range scores {
		var better, worse, equal int
		for _, other := range scores {
			switch {
			case other < own:
				better++
			case other > own:
				worse++
			case other == own:
				equal++
			}
		}
		if rivals := better + worse + equal - 1; rivals > 0 {
			c.ranks[model].add((float64(better) + float64(equal-1)/2) / float64(rivals))
		}
	}
}

func (c *conclusion) standing(model int, b *Board) Standing {
	s := Standing{Model: c.Models[model], MeanRank: c.ranks[model].value(), Ratio: noNumber(), Lower: noNumber(), Upper: noNumber()}
	var sum totals
	for _, sheet := range c.sheets {
		t := &sheet.totals[model]
		for i := range t.means {
			sum.means[i].merge(t.means[i])
		}
		sum.calibration.Merge(t.calibration)
		s.Filled, s.Skipped, s.Immature = s.Filled+t.filled, s.Skipped+t.skipped, s.Immature+t.immature
	}
	for i, m := range sum.means {
		s.Means[i] = m.value()
	}
	for _, level := range sum.calibration.Levels() {
		s.Calibration = append(s.Calibration, Coverage{level.Level, Number(level.Quantile), Number(level.Interval)})
	}
	s.N = int(sum.means[c.Metric].n)
	s.Completeness = Number(s.N) / Number(b.Tasks)
	s.RelativeSkill, s.ScaledSkill = c.skills(c.overall, model, b)
	if ensemble := slices.Index(c.Models, b.Ensemble); ensemble >= 0 && c.Depth >= Tests {
		if s.Ratio = Number(c.overall.Ratio(model, ensemble)); model != ensemble {
			interval := c.interval(model, ensemble)
			s.Lower, s.Upper, s.Block = Number(interval.Lower), Number(interval.Upper), interval.Block
		}
	}
	return s
}

func (c *conclusion) skills(tournament *scoring.Tournament, model int, b *Board) (relative, scaled Number) {
	relative, scaled = Number(tournament.RelativeSkill(model)), noNumber()
	if baseline := slices.Index(c.Models, b.Baseline); baseline >= 0 {
		scaled = relative / Number(tournament.RelativeSkill(baseline))
	}
	return relative, scaled
}

// interval resamples whole rounds, since a round's strata and horizons err together.
func (c *conclusion) interval(model, ensemble int) scoring.Interval {
	var own, theirs []float64
	for _, tournament := range c.byRound {
		if n, sum := tournament.Shared(model, ensemble); n > 0 {
			_, other := tournament.Shared(ensemble, model)
			own, theirs = append(own, sum), append(theirs, other)
		}
	}
	return c.Bootstrap.Ratio(own, theirs)
}

// rank gives models of equal skill the same rank.
func rank(standings []Standing, leastCompleteness float64) {
	unranked := func(s Standing) int {
		if float64(s.Completeness) < leastCompleteness || math.IsNaN(float64(s.RelativeSkill)) {
			return 1
		}
		return 0
	}
	slices.SortFunc(standings, func(a, b Standing) int {
		return cmp.Or(unranked(a)-unranked(b), cmp.Compare(a.RelativeSkill, b.RelativeSkill), cmp.Compare(a.Model, b.Model))
	})
	for i := range standings {
		if s := &standings[i]; unranked(*s) == 0 {
			if s.Rank = i + 1; i > 0 && s.RelativeSkill == standings[i-1].RelativeSkill {
				s.Rank = standings[i-1].Rank
			}
		}
	}
}

func (c *conclusion) pairs(standings []Standing) (pairs []Pair) {
	numbers, columns := make([]int, len(standings)), make([][]float64, len(standings))
	for i, standing := range standings {
		numbers[i] = slices.Index(c.Models, standing.Model)
		for _, s := range c.sheets {
			for at := numbers[i]; at < len(s.metric); at += len(c.Models) {
				columns[i] = append(columns[i], s.metric[at])
			}
		}
	}
	// The test of i against j < i is at i(i-1)/2 + j.
	var p []float64
	for i := range columns {
		for j := range i {
			p = append(p, scoring.Wilcoxon(columns[i], columns[j]))
		}
	}
	adjusted := scoring.Holm(p)
	for i, a := range numbers {
		for j, b := range numbers {
			if n, _ := c.overall.Shared(a, b); n > 0 && i != j {
				at := max(i, j)*(max(i, j)-1)/2 + min(i, j)
				pairs = append(pairs, Pair{c.Models[a], c.Models[b], n, Number(c.overall.Ratio(a, b)), Number(p[at]), Number(adjusted[at])})
			}
		}
	}
	return pairs
}
