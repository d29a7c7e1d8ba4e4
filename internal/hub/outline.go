package hub

import (
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// An Outline is what a snapshot keeps in memory of a round: enough to list and count it, in about 100 bytes.
type Outline struct {
	Date   calendar.Date
	closed int64 // as in [store.Keys]
	blob   string
	*shape
}

// A shape has no hashes and no times, so rounds in which the same models did the same share one.
type shape struct {
	parts []Part
	// files has a mark for each verdict.
	files []Mark
	// groups are those of the packs.
	groups []string
}

// A Part is what became of a model in a round.
type Part struct {
	Model      string
	HasNowcast bool
	// Late is set if its nowcast is retrospective, or was computed after the deadline.
	Late bool
	// Member is set if it is in the ensemble of any stratum.
	Member     bool
	HasInvalid bool
	HasFits    bool

	isOwn, failed bool
	maker         maker
}

// A Mark is what the files of a hub are chosen and counted by. Its fields are those of a [round.Verdict].
type Mark struct {
	Model               string
	Status              round.Status
	Late, CountedBefore bool
	// newest is set on the newest version of a path.
	newest bool
}

func markOf(v round.Verdict) Mark {
	return Mark{Model: v.Model, Status: v.Status, Late: v.Late, CountedBefore: v.CountedBefore}
}

func outlineOf(r store.Round, before *shape) Outline {
	s, build := &shape{}, EnsembleOf(r.Result)
	partOf := func(model string) Part {
		published := NowcastIn(r.Result, model)
		return Part{
			Model: model, HasNowcast: published.Blob != "",
			Late:       published.Output != nil && published.Output.Late || published.Verdict != nil && published.Verdict.Status == round.Retrospective,
			Member:     build != nil && slices.ContainsFunc(build.Rosters, func(r ensemble.Roster) bool { return !r.TooFew && slices.Contains(r.Members, model) }),
			HasInvalid: slices.ContainsFunc(r.Verdicts, func(v round.Verdict) bool { return v.Model == model && v.Status == round.Invalid }),
		}
	}
	for _, output := range r.Outputs {
		part := partOf(output.Model)
		part.isOwn, part.maker, part.HasFits, part.failed = true, makerOf(output), output.Fits != "", output.BuiltIn != nil && output.Failure != ""
		s.parts = append(s.parts, part)
	}
	// Verdicts are sorted by model, and then newest first.
	for i, verdict := range r.Verdicts {
		if i == 0 || verdict.Model != r.Verdicts[i-1].Model {
			s.parts = append(s.parts, partOf(verdict.Model))
		}
		mark := markOf(verdict)
		mark.newest = !slices.ContainsFunc(r.Verdicts[:i], func(v round.Verdict) bool { return v.Path == verdict.Path })
		s.files = append(s.files, mark)
	}
	for _, pack := range r.Packs {
		s.groups = append(s.groups, pack.Group)
	}
	if slices.Equal(s.parts, before.parts) && slices.Equal(s.files, before.files) && slices.Equal(s.groups, before.groups) {
		s = before
	}
	return Outline{r.Date, r.Keys.Closed, r.Blob, s}
}

// EnsembleOf returns how a round's first ensemble was made, or nil if it has none.
func EnsembleOf(r store.Result) *round.EnsembleBuild {
	if i := slices.IndexFunc(r.Outputs, func(o round.Output) bool { return o.Ensemble != nil && o.Blob != "" }); i >= 0 {
		return r.Outputs[i].Ensemble
	}
	return nil
}

// Part returns a model's. It is empty if the model had none.
func (o Outline) Part(model string) Part {
	if i := slices.IndexFunc(o.parts, func(p Part) bool { return p.Model == model }); i >= 0 {
		return o.parts[i]
	}
	return Part{Model: model}
}

// HasEnsemble reports whether the hub built one.
func (o Outline) HasEnsemble() bool {
	return slices.ContainsFunc(o.parts, func(p Part) bool { return p.Member })
}

// HasFiles reports whether any team has sent one.
func (o Outline) HasFiles() bool { return len(o.files) > 0 }

// Deadline returns the one that a round closed with, or else that of the settings.
func (s *Snapshot) Deadline(date calendar.Date) time.Time {
	if closed := s.Outline(date).closed; closed != 0 {
		return time.Unix(closed, 0).In(s.Hub.Settings.TimeZone.Location)
	}
	deadline, _ := s.Hub.Settings.DeadlineOf(date)
	return deadline
}

// RoundsOf returns the dates for which a model has a nowcast, oldest first.
func (s *Snapshot) RoundsOf(model string) (dates []calendar.Date) {
	for _, r := range s.Rounds {
		if r.Part(model).HasNowcast {
			dates = append(dates, r.Date)
		}
	}
	return dates
}
