package offline

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Ensemble combines the models of one round: those that the hub's rule admits, or else the named ones, of which each
// value takes those that give it.
func (s *Source) Ensemble(ctx context.Context, date calendar.Date, method ensemble.Method, named []string) (*submissions.Table, error) {
	if len(s.rounds[date]) == 0 {
		return nil, s.noRoundError()
	}
	if len(named) > 0 {
		members, err := s.NamedMembers(date, named)
		if err != nil {
			return nil, err
		}
		return ensemble.Combine(method, members)
	}
	selection, err := s.Select(ctx, date)
	if err != nil {
		return nil, err
	}
	if !selection.Any() {
		return nil, fmt.Errorf("no stratum has the %d members that an ensemble needs on %s; name the members with --members",
			s.Hub.Settings.Ensemble.Minimum, date)
	}
	return selection.Combine(method)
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
		model, err := builtin.New(settings.Model, settings.Set)
		if err != nil {
			return nil, err
		}
		request := s.Hub.Request(date)
		if result, err := models.Run(ctx, model, request); err != nil {
			barred = append(barred, ensemble.Exclusion{Model: settings.ID(), Reason: "it failed: " + err.Error()})
		} else {
			candidates = append(candidates, ensemble.Member{Model: settings.ID(), Table: result.Table(request)})
		}
	}
	selection, err := round.Select(s.Hub, date, candidates)
	if err != nil {
		return nil, err
	}
	for _, exclusion := range barred {
		s.Notes = append(s.Notes, fmt.Sprintf("left out: %s: %s", exclusion.Model, exclusion.Reason))
	}
	s.noteRosters(selection.Rosters)
	return selection, ctx.Err()
}

func (s *Source) noteRosters(rosters []ensemble.Roster) {
	reasons := map[string][]string{}
	var tooFew []string
	for _, roster := range rosters {
		for _, exclusion := range roster.LeftOut {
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
