package evaluation

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A taskIndex numbers a round's tasks.
type taskIndex struct {
	tasks []submissions.Task
	// of has the number of each entry's forecasts' tasks.
	of [][]int
}

func indexTasks(r Round) (index taskIndex) {
	numbers := map[submissions.Task]int{}
	for _, entry := range r.Entries {
		of := make([]int, len(entry.Forecasts))
		for i := range entry.Forecasts {
			task := entry.Forecasts[i].Task
			number, known := numbers[task]
			if !known {
				number = len(index.tasks)
				numbers[task], index.tasks = number, append(index.tasks, task)
			}
			of[i] = number
		}
		index.of = append(index.of, of)
	}
	return index
}

// A sheet has one round's scores for one question.
type sheet struct {
	rows []row
	// metric has a value for each row and model, or NaN. covered is there for breakdowns only.
	metric  []float64
	covered [][2]float32
	totals  []totals // by model
	// pending counts the tasks whose outcome is not known yet.
	pending int
}

// A row is a task whose outcome is known.
type row struct {
	*submissions.Task
	observed, factor float64
	immature         bool
}

type totals struct {
	means                     [measureCount]mean
	calibration               scoring.Calibration
	filled, skipped, immature int
}

// outcome lets the newest counts stand in for those of a date that has not come yet.
func (q *Question) outcome(hub *definition.Hub, task *submissions.Task) (observed float64, known, immature bool) {
	rule, newest := q.Rule, hub.Truth.Date()
	if date, isDated := rule.Date(); isDated && date > newest {
		rule, immature = truth.Rule{}, true
	} else if isMoving(rule) {
		immature = newest != 0 && hub.Spec.Step.Add(task.End, hub.Maturity) > newest
	}
	observed, known = hub.Observed(rule, *task)
	// Until a later report has come, the outcome is the very count that the nowcast was correcting.
	return observed, known && (task.ForecastDate < newest || rule == truth.OracleRule() && hub.Oracle != nil), immature
}

// isMoving reports whether a rule's outcomes can change with every report.
func isMoving(rule truth.Rule) bool { return rule == truth.Rule{} || rule == truth.OracleRule() }

func (q *Question) takes(f *Forecast) bool { return !f.Filled || q.Gaps == FillGaps }

// chooseRows returns the position among the rows of each task, or -1.
func (q *Question) chooseRows(hub *definition.Hub, r Round, index taskIndex, s *sheet) []int {
	answers := make([]int, len(index.tasks))
	for e, entry := range r.Entries {
		if !slices.Contains(q.Models, entry.Model) {
			continue
		}
		for i := range entry.Forecasts {
			if f := &entry.Forecasts[i]; q.takes(f) && (q.Gaps != SharedOnly || len(f.Levels)+len(f.Samples) > 0) {
				answers[index.of[e][i]]++
			}
		}
	}
	positions := make([]int, len(index.tasks))
	for i := range index.tasks {
		task := &index.tasks[i]
		positions[i] = -1
		if answers[i] == 0 || q.Gaps == SharedOnly && answers[i] < len(q.Models) ||
			task.Horizon < q.FirstHorizon || task.Horizon > q.LastHorizon || !q.Strata[task.Stratum] {
			continue
		}
		factor, scalable := round.ScaleFactor(hub, q.Scale, task.Stratum)
		if observed, known, immature := q.outcome(hub, task); !known {
			s.pending++
		} else if scalable {
			positions[i], s.rows = len(s.rows), append(s.rows, row{task, observed, factor, immature})
		}
	}
	return positions
}

func (q *Question) mark(hub *definition.Hub, r Round, index taskIndex) *sheet {
	s, g := &sheet{totals: make([]totals, len(q.Models))}, gauge{scale: q.Scale}
	positions := q.chooseRows(hub, r, index, s)
	s.metric = slices.Repeat([]float64{math.NaN()}, len(s.rows)*len(q.Models))
	if q.Depth == Breakdowns {
		s.covered = make([][2]float32, len(s.metric))
	}
	for e, entry := range r.Entries {
		model := slices.Index(q.Models, entry.Model)
		for i := range entry.Forecasts {
			if position, f := positions[index.of[e][i]], &entry.Forecasts[i]; model >= 0 && position >= 0 && q.takes(f) {
				q.markForecast(s, &g, f, position, model)
			}
		}
	}
	return s
}

func (q *Question) markForecast(s *sheet, g *gauge, f *Forecast, position, model int) {
	task, t := &s.rows[position], &s.totals[model]
	m := unmeasured
	if len(f.Levels)+len(f.Samples) > 0 {
		m = g.measure(f, task.observed, task.factor, q.Depth > Ranking || q.Metric == CRPSApprox)
	}
	if math.IsNaN(m[q.Metric]) {
		t.skipped++
		return
	}
	for i, value := range m {
		t.means[i].add(value)
	}
	if f.Filled {
		t.filled++
	}
	if task.immature {
		t.immature++
	}
	if q.Depth > Ranking {
		t.calibration.Add(f.Levels, f.Values, task.observed)
	}
	at := position*len(q.Models) + model
	// Rounding can take a perfect score just below 0.
	if s.metric[at] = max(m[q.Metric], 0); s.covered != nil {
		s.covered[at] = [2]float32{float32(m[Coverage50]), float32(m[Coverage95])}
	}
}
