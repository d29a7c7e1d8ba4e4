package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func modelsPage(v *visit) (response, error) {
	return response{title: v.T("section.models"), summary: v.T("models.lead"), body: modelsView(v)}, nil
}

func isSubmitted(model hub.Model) bool { return model.Kind > hub.BuiltIn }

func (v *visit) activity(model hub.Model) string {
	dates := v.RoundsOf(model.ID)
	if len(dates) == 0 {
		return v.T("models.idle")
	}
	return v.N("models.activity", len(dates), "first", v.ShortDate(dates[0]), "last", v.ShortDate(dates[len(dates)-1]))
}

// methodOf describes a model. The hub's own are described in the reader's language, and a team's in the team's words.
func (v *visit) methodOf(model hub.Model) string {
	key := ""
	if model.Kind == hub.Ensemble {
		key = "method." + model.ID
	} else if model.ID == builtin.Frozen {
		key = "method." + builtin.Frozen
	}
	for _, own := range v.Hub.Settings.Models {
		if own.ID() == model.ID && own.Command == nil {
			key = "method." + own.Model
		}
	}
	if v.Has(key) {
		return v.T(key)
	}
	return cmp.Or(model.Metadata.Fields.Get("methods"), v.T("models.undescribed"))
}

type modelProfile struct {
	hub.Model
	stratum truth.Stratum
	strata  field
	// rounds are the dates for which it has a nowcast of any stratum.
	rounds []calendar.Date
	// past are its nowcasts of the stratum, oldest first.
	past []nowcast
	// fit is nil unless the model describes its fits.
	fit       *latestFit
	standings []standing
	files     []round.Verdict
	// current is the result of the current round.
	current store.Result
}

const recentFiles, mostPastRounds = 5, 180

func modelPage(v *visit) (response, error) {
	model, err := v.findModel(v.request.PathValue("id"))
	if err != nil {
		return response{}, err
	}
	p := modelProfile{Model: model, rounds: v.RoundsOf(model.ID)}
	if p.stratum, p.strata, err = v.chooseStratum(); err != nil {
		return response{}, err
	}
	if p.fit, err = v.loadFit(model, p.stratum); err != nil {
		return response{}, err
	}
	_, last := v.dateRange()
	dates := slices.DeleteFunc(slices.Clone(p.rounds), func(date calendar.Date) bool { return date > last })
	for _, date := range dates[max(len(dates)-mostPastRounds, 0):] {
		n, err := v.loadNowcast(date, p.stratum, model)
		if err != nil {
			return response{}, err
		}
		if n.exists() {
			p.past = append(p.past, n)
		}
	}
	files := v.Files(func(f hub.File) bool { return f.Model == model.ID })
	var errStandings, errFiles, errCurrent error
	p.standings, errStandings = v.standings(model.ID)
	p.files, errFiles = v.Verdicts(files[:min(len(files), recentFiles)])
	p.current, errCurrent = v.Result(v.Status.Current)
	return response{title: model.ID, summary: v.methodOf(model), body: modelView(v, p)}, cmp.Or(errStandings, errFiles, errCurrent)
}

func (v *visit) profileFigures(p modelProfile) []ui.Stat {
	stats := []ui.Stat{{Label: v.T("models.rounds"), Value: v.Integer(len(p.rounds)), Note: v.activity(p.Model)}}
	var member, all int
	for _, r := range v.Rounds {
		all, member = all+indicator(r.HasEnsemble()), member+indicator(r.Part(p.ID).Member)
	}
	if all > 0 && (member > 0 || p.Kind == hub.Team) {
		stats = append(stats, ui.Stat{Label: v.T("models.member"), Value: v.Percent(float64(member)/float64(all), 0), Note: v.N("models.membership", all, "member", v.Integer(member))})
	}
	if len(p.standings) > 0 {
		s := p.standings[0]
		note, link := v.T("models.scored_on", "group", v.groupLabel(s.group)), []string{v.link("/scores")}
		if !math.IsNaN(s.relative) && !math.IsInf(s.relative, 0) {
			stats = append(stats, ui.Stat{Label: v.T("models.relative"), Value: v.Percent(s.relative, 1), Note: note, Links: link})
		}
		stats = append(stats, ui.Stat{Label: v.T("models.coverage_95"), Value: v.Percent(s.mean(evaluation.Coverage95), 0), Note: note, Links: link})
	}
	return stats
}

// troubles say what went wrong in a model's last run.
func (v *visit) troubles(model modelProfile) (troubles []string) {
	for _, output := range model.current.Outputs {
		if output.Model != model.ID {
			continue
		}
		if output.Failure != "" {
			troubles = append(troubles, v.T("models.failed", "date", v.Date(output.Round), "reason", output.Failure))
		} else if output.BuiltIn != nil {
			for _, withheld := range output.BuiltIn.Withheld {
				troubles = append(troubles, v.T("models.withheld", "stratum", v.stratumLabel(withheld.Stratum), "date", v.Date(output.Round), "reason", withheld.Reason))
			}
		}
	}
	return troubles
}

// leftOut says where a model is not in the current ensemble, and why.
func (v *visit) leftOut(model modelProfile) (texts []string) {
	build := hub.EnsembleOf(model.current)
	if build == nil || model.Kind != hub.Team {
		return nil
	}
	// A model that is left out for one target may be in for another, under the same places' names.
	type cause struct{ target, reason string }
	var causes []cause
	strata := map[cause][]string{}
	for _, roster := range build.Rosters {
		for _, exclusion := range slices.Concat(roster.LeftOut, build.Barred) {
			if exclusion.Model != model.ID {
				continue
			}
			c := cause{v.targetOf(roster.Stratum), exclusion.Reason}
			if strata[c] == nil {
				causes = append(causes, c)
			}
			strata[c] = append(strata[c], v.partLabel(roster.Stratum))
		}
	}
	for _, c := range causes[:min(len(causes), 5)] {
		where := v.List(strata[c], 3)
		if c.target != "" {
			where = v.label(c.target) + " (" + where + ")"
		}
		texts = append(texts, v.T("models.left_out", "date", v.Date(v.Status.Current), "strata", where, "reason", v.phrase("reason.", c.reason)))
	}
	return texts
}

// details returns the metadata that the top of a model's page does not show.
func details(model hub.Model) submissions.Metadata {
	return slices.DeleteFunc(slices.Clone(model.Metadata.Fields), func(field submissions.MetadataField) bool {
		return field.Value == "" || field.Value == "none" || field.Key == "methods" || field.Key == "model_abbr" || !isSubmitted(model)
	})
}

func (v *visit) detailLabel(key string) string {
	if v.Has("metadata." + key) {
		return v.T("metadata." + key)
	}
	return locale.Capitalise(strings.ReplaceAll(key, "_", " "))
}

func isWebAddress(text string) bool {
	return (strings.HasPrefix(text, "https://") || strings.HasPrefix(text, "http://")) && !strings.ContainsAny(text, " \t\n")
}
