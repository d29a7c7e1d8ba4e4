package ensemble

import (
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Rule decides membership, for each stratum by itself. A member gives every horizon and level without crossing, and
// its rounded mean and median are not below the count already reported.
type Rule struct {
	Spec submissions.Spec
	// Truth is the view as of the forecast date. If it is nil, no forecast is held against what was reported.
	Truth *truth.Counts
	// Minimum is the number of members below which a stratum has no ensemble.
	Minimum int
	// Objection, if set, replaces the demands on a member's forecasts: it says why a model is not a member, or returns "".
	// Each task then combines the members that give it.
	Objection func(model string, stratum truth.Stratum) string
}

// A Roster says who is in the ensemble of one stratum, and why each other candidate is not.
type Roster struct {
	Stratum truth.Stratum `json:"stratum"`
	Members []string      `json:"members"`
	LeftOut []Exclusion   `json:"left_out,omitempty"`
	// TooFew is set if the members are below the minimum, so that there is no ensemble.
	TooFew bool `json:"too_few,omitempty"`
}

// An Exclusion is the reason why a model is not a member.
type Exclusion struct {
	Model  string `json:"model"`
	Reason string `json:"reason"`
}

// A Selection is the outcome of a [Rule].
type Selection struct {
	// Rosters has every stratum that some candidate gives, sorted.
	Rosters    []Roster
	spec       submissions.Spec
	candidates []Member
	taken      [][]bool // by candidate and forecast
}

// Select applies the rule to the forecasts of one round.
func (r Rule) Select(candidates []Member) (*Selection, error) {
	s := &Selection{spec: r.Spec, candidates: candidates, taken: make([][]bool, len(candidates))}
	tasks := make([][]submissions.Task, len(candidates))
	given := map[truth.Stratum][][]int{} // the forecasts of each candidate
	for c, candidate := range candidates {
		var err error
		if tasks[c], err = r.Spec.Tasks(candidate.Table); err != nil {
			return nil, fmt.Errorf("%s: %w", candidate.Model, err)
		}
		s.taken[c] = make([]bool, len(tasks[c]))
		for i, task := range tasks[c] {
			if given[task.Stratum] == nil {
				given[task.Stratum] = make([][]int, len(candidates))
			}
			given[task.Stratum][c] = append(given[task.Stratum][c], i)
		}
	}
	for _, stratum := range slices.SortedFunc(maps.Keys(given), truth.Stratum.Compare) {
		roster := Roster{Stratum: stratum, Members: []string{}}
		var admitted []int
		for c, candidate := range candidates {
			if reason := r.objection(candidate, tasks[c], given[stratum][c]); reason != "" {
				roster.LeftOut = append(roster.LeftOut, Exclusion{candidate.Model, reason})
			} else {
				roster.Members, admitted = append(roster.Members, candidate.Model), append(admitted, c)
			}
		}
		roster.TooFew = len(admitted) < max(r.Minimum, 1)
		for _, c := range admitted {
			for _, i := range given[stratum][c] {
				s.taken[c][i] = !roster.TooFew
			}
		}
		s.Rosters = append(s.Rosters, roster)
	}
	return s, nil
}

// objection returns why the forecasts of one stratum do not make a member, or "".
func (r Rule) objection(candidate Member, tasks []submissions.Task, forecasts []int) string {
	if len(forecasts) == 0 {
		return "it does not cover this stratum"
	}
	if r.Objection != nil {
		return r.Objection(candidate.Model, tasks[forecasts[0]].Stratum)
	}
	for _, horizon := range slices.Backward(r.Spec.Horizons) {
		at := slices.IndexFunc(forecasts, func(i int) bool { return tasks[i].Horizon == horizon })
		if at < 0 {
			return fmt.Sprintf("it lacks horizon %d", horizon)
		}
		forecast, task := candidate.Table.Forecast(forecasts[at]), tasks[forecasts[at]]
		if missing := forecast.MissingLevels(r.Spec.Levels); len(missing) > 0 {
			return fmt.Sprintf("it lacks the %v quantile for %s", missing[0], task.End)
		}
		if _, values := forecast.Quantiles(); !slices.IsSorted(values) {
			return fmt.Sprintf("its quantiles cross for %s", task.End)
		}
		if r.Truth == nil {
			continue
		}
		reported := r.Truth.Sum(task.Stratum, task.End, r.Spec.Window)
		for _, centre := range centres {
			if value, has := forecast.Value(centre.output); has && stats.IsBelow(value, reported) {
				return fmt.Sprintf("its %s for %s (%.1f) is below the %s already reported", centre.name, task.End, value, table.FormatNumber(reported))
			}
		}
	}
	return ""
}

var centres = []struct {
	name   string
	output submissions.Output
}{{"mean", submissions.Output{Type: submissions.Mean}}, {"median", submissions.QuantileAt(0.5)}}

// Any reports whether some stratum has an ensemble.
func (s *Selection) Any() bool {
	return slices.ContainsFunc(s.Rosters, func(r Roster) bool { return !r.TooFew })
}

// Combine combines the members of each stratum that has enough.
func (s *Selection) Combine(method Method) (*submissions.Table, error) {
	return combine(method, s.candidates, s.takes)
}

func (s *Selection) takes(member, forecast int) bool { return s.taken[member][forecast] }
