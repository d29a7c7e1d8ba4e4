package offline

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Ensemble combines the models of one round into a submission: those that the hub's rule admits, or else the named ones, of which
// each value takes those that give it.
func (s *Source) Ensemble(ctx context.Context, date calendar.Date, method ensemble.Method, named []string) ([]byte, error) {
	combined, err := s.combine(ctx, date, method, named)
	if err != nil {
		return nil, err
	}
	file, err := s.Hub.Spec.Marshal(combined)
	if err != nil {
		return nil, err
	}
	if err := round.CheckOwn(s.Hub, submissions.Name{Model: config.EnsembleID(method), Round: date}, file); err != nil {
		s.Notes = append(s.Notes, fmt.Sprintf("as it is, %v", err))
	}
	return file, nil
}

func (s *Source) combine(ctx context.Context, date calendar.Date, method ensemble.Method, named []string) (*submissions.Table, error) {
	if len(s.rounds[date]) == 0 {
		return nil, s.noRoundError()
	}
	if len(named) > 0 {
		members, err := s.NamedMembers(date, named)
		if err != nil {
			return nil, err
		}
		for i, member := range members {
			members[i].Weight = float64(s.Hub.Settings.Ensemble.Weights[member.Model])
		}
		combined, err := ensemble.Combine(method, members)
		if err != nil {
			return nil, err
		}
		return round.Fit(s.Hub, combined)
	}
	selection, err := s.Select(ctx, date)
	if err != nil {
		return nil, err
	}
	if !selection.Any() {
		return nil, fmt.Errorf("no stratum has the %d members that an ensemble needs on %s; name the members with --members",
			s.Hub.Settings.Ensemble.Minimum, date)
	}
	build := round.EnsembleBuild{Method: method}
	combined, err := build.Combine(ctx, s.Hub, date, selection, round.Past{Judge: s.judge(false), Rounds: s.rounds})
	for _, group := range build.Training {
		s.Notes = append(s.Notes, fmt.Sprintf("%s: widened by %.1f; weights %v", group.Group, group.Widening, group.Weights))
	}
	return combined, err
}

// ReadWeights replaces the hub's weights by those of a table with the columns model (or model_id) and weight.
func (s *Source) ReadWeights(name string, content []byte) error {
	r, err := table.Open(name, content, "model", "model_id", "weight")
	if err != nil {
		return err
	}
	column := "model"
	if r.Index("model_id") >= 0 {
		column = "model_id"
	}
	at, err := r.Require(column, "weight")
	if err != nil {
		return err
	}
	weights, ids := map[string]config.Weight{}, slices.Concat(s.modelIDs(), s.Hub.Settings.OwnIDs())
	for r.Next() {
		model := r.Field(at[0])
		weight, err := r.Finite(at[1])
		switch {
		case err != nil:
			return err
		case !slices.Contains(ids, model):
			return r.Errorf("there is no model %s; %s", words.Quote(model), words.Choose(model, ids))
		case weights[model] != 0:
			return r.Errorf("%s has a second weight; keep one of the rows", model)
		}
		if weights[model] = config.Weight(weight); weights[model].Check() != nil {
			return r.At(at[1], weights[model].Check())
		}
	}
	s.Hub.Settings.Ensemble.Weights = weights
	return r.Err()
}

// NamedMembers reads the files of some models for a round, and notes those that have none.
func (s *Source) NamedMembers(date calendar.Date, named []string) (members []ensemble.Member, err error) {
	ids := s.modelIDs()
	for _, model := range slices.Compact(slices.Sorted(slices.Values(named))) {
		if !slices.Contains(ids, model) {
			return nil, fmt.Errorf("--members: there is no model %s; %s", words.Quote(model), words.Choose(model, ids))
		}
		versions := slices.DeleteFunc(slices.Clone(s.rounds[date]), func(v round.Version) bool { return modelOf(v) != model })
		entries, verdicts, err := s.judge(true).Round(date, versions)
		if err != nil {
			return nil, err
		}
		s.noteRejected(verdicts)
		// A late file is taken when its model is named, but not one that its team has set aside as retrospective.
		switch {
		case len(entries) > 0 && entries[0].OnTime != nil:
			members = append(members, ensemble.Member{Model: model, Table: entries[0].OnTime})
		case len(entries) > 0 && entries[0].Late != nil:
			members = append(members, ensemble.Member{Model: model, Table: entries[0].Late})
			s.Notes = append(s.Notes, model+" was late, and is a member only because it was named")
		default:
			s.Notes = append(s.Notes, fmt.Sprintf("left out: %s: it has no valid file for %s", model, date))
		}
	}
	if len(members) == 0 {
		return nil, fmt.Errorf("none of the named models has a valid file for %s; name others, or choose another date", date)
	}
	return members, nil
}

// Select applies the hub's membership rule to a round, and notes who is left out and why.
func (s *Source) Select(ctx context.Context, date calendar.Date) (*ensemble.Selection, error) {
	entries, verdicts, err := s.judge(false).Round(date, s.rounds[date])
	if err != nil {
		return nil, err
	}
	s.noteRejected(verdicts)
	candidates, barred := round.Candidates(s.Hub, entries, verdicts)
	for _, settings := range s.Hub.Settings.Models {
		if !settings.Member {
			continue
		}
		if made, err := round.RunModel(ctx, jobs.Runner{}, s.Hub, settings, s.Hub.Request(date)); err != nil {
			barred = append(barred, ensemble.Exclusion{Model: settings.ID(), Reason: "it failed: " + err.Error()})
		} else {
			candidates = append(candidates, ensemble.Member{Model: settings.ID(), Table: made.Table})
		}
	}
	selection, err := round.Select(s.Hub, date, candidates)
	if err != nil {
		return nil, err
	}
	for _, exclusion := range barred {
		s.Notes = append(s.Notes, fmt.Sprintf("left out: %s: %s", exclusion.Model, exclusion.Reason))
	}
	s.noteRosters(date, selection.Rosters)
	return selection, ctx.Err()
}

func (s *Source) noteRosters(date calendar.Date, rosters []ensemble.Roster) {
	reasons := map[string][]string{}
	var tooFew []string
	for _, roster := range rosters {
		for _, exclusion := range roster.LeftOut {
			if s.Hub.Hubverse != nil && s.Hub.Objection(date, exclusion.Model, roster.Stratum) != exclusion.Reason {
				continue // such a hub asks no model to cover every stratum
			}
			reasons[exclusion.Model] = append(reasons[exclusion.Model], fmt.Sprintf("%s: %s", roster.Stratum, exclusion.Reason))
		}
		if roster.TooFew {
			tooFew = append(tooFew, "“"+roster.Stratum.String()+"”")
		}
	}
	for _, model := range slices.Sorted(maps.Keys(reasons)) {
		s.Notes = append(s.Notes, fmt.Sprintf("left out: %s, in %s; the first is %s",
			model, words.Count(len(reasons[model]), "stratum"), reasons[model][0]))
	}
	if len(tooFew) > 0 {
		s.Notes = append(s.Notes, "too few members for an ensemble in "+words.List(tooFew, 5))
	}
}
