package offline

import (
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// contests have a tournament for each set of groups that differ only in their model.
type contests map[string]*scoring.Tournament

func contestOf(values []string, modelAt int) string {
	return strings.Join(slices.Delete(slices.Clone(values), modelAt, modelAt+1), "\x00")
}

func (c *contests) merge(other contests) {
	if *c == nil {
		*c = contests{}
	}
	for name, tournament := range other {
		if ours := (*c)[name]; ours != nil {
			ours.Merge(tournament)
		} else {
			(*c)[name] = tournament
		}
	}
}

// taskScores line up the models' scores of one round, task by task.
type taskScores struct {
	models  int
	rows    map[submissions.Task]int
	contest []string
	scores  []float64 // a row for each task, a column for each model
}

func (t *taskScores) add(task submissions.Task, model int, score float64, contest func() string) {
	row, known := t.rows[task]
	if !known {
		if t.rows == nil {
			t.rows = map[submissions.Task]int{}
		}
		row = len(t.contest)
		t.rows[task], t.contest = row, append(t.contest, contest())
		for range t.models {
			t.scores = append(t.scores, math.NaN())
		}
	}
	t.scores[row*t.models+model] = score
}

func (t *taskScores) contests() contests {
	all := contests{}
	for row, name := range t.contest {
		if all[name] == nil {
			all[name] = scoring.NewTournament(t.models)
		}
		all[name].Add(t.scores[row*t.models:][:t.models])
	}
	return all
}

func (sc *scorer) withSkill(groups []*scoring.Group, all *roundScores) []ScoreRow {
	rows := make([]ScoreRow, len(groups))
	modelAt, baseline := slices.Index(sc.By, ModelColumn), slices.Index(sc.models, sc.Baseline)
	for i, group := range groups {
		rows[i] = ScoreRow{group, math.NaN(), math.NaN(), all.measuresOf(group)}
		if modelAt < 0 {
			continue
		}
		if tournament := all.contests[contestOf(group.Values, modelAt)]; tournament != nil && group.N > 0 {
			rows[i].RelativeSkill = tournament.RelativeSkill(slices.Index(sc.models, group.Values[modelAt]))
			if baseline >= 0 {
				rows[i].ScaledSkill = rows[i].RelativeSkill / tournament.RelativeSkill(baseline)
			}
		}
	}
	return rows
}
