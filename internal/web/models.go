package web

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

func modelsPage(v *visit) (response, error) {
	return response{title: "Models", body: modelsView(v)}, nil
}

func (v *visit) modelsOf(kinds ...hub.Kind) []hub.Model {
	return slices.DeleteFunc(slices.Clone(v.Models), func(m hub.Model) bool { return !slices.Contains(kinds, m.Kind) })
}

// roundsOf returns the dates for which a model has a nowcast.
func (v *visit) roundsOf(model hub.Model) (dates []calendar.Date) {
	for _, r := range v.Rounds {
		if v.hasNowcastOn(r.Date)(model) {
			dates = append(dates, r.Date)
		}
	}
	return dates
}

func (v *visit) activity(model hub.Model) string {
	switch dates := v.roundsOf(model); len(dates) {
	case 0:
		return "No nowcast yet"
	case 1:
		return "1 round, " + shortDate(dates[0])
	default:
		return fmt.Sprintf("%s, %s to %s", words.Count(len(dates), "round"), shortDate(dates[0]), shortDate(dates[len(dates)-1]))
	}
}

type modelProfile struct {
	hub.Model
	// latest is nil if the model has no nowcast.
	latest  *nowcast
	stratum truth.Stratum
	strata  field
	// fit is nil unless the model describes its fits.
	fit       *fitView
	standings []standing
	files     []round.Verdict
	// membership says how often it was in the hub's ensemble, and troubles what went wrong in its last run.
	membership string
	troubles   []string
}

const recentFiles = 8

func modelPage(v *visit) (response, error) {
	model, err := v.findModel(v.request.PathValue("id"))
	if err != nil {
		return response{}, err
	}
	profile := modelProfile{Model: model, membership: v.membership(model), troubles: v.troubles(model)}
	if profile.stratum, profile.strata, err = v.chooseStratum(); err != nil {
		return response{}, err
	}
	if profile.fit, err = v.loadFit(model, profile.stratum); err != nil {
		return response{}, err
	}
	dates := slices.DeleteFunc(v.roundsOf(model), func(date calendar.Date) bool { return date > max(v.Hub.Truth.Date(), v.Status.Current) })
	if len(dates) > 0 {
		if profile.latest, err = v.loadNowcast(dates[len(dates)-1], profile.stratum, model); err != nil {
			return response{}, err
		}
	}
	for _, group := range v.scoredGroups() {
		standings, _ := v.standings(round.Board{Rule: v.Hub.TruthRules()[0], Scale: scoring.Natural, Group: group})
		profile.standings = append(profile.standings, slices.DeleteFunc(standings, func(s standing) bool { return s.Model != model.ID })...)
	}
	profile.files = v.files(func(f round.Verdict) bool { return f.Model == model.ID })
	profile.files = profile.files[:min(len(profile.files), recentFiles)]
	return response{title: model.ID, body: modelView(v, profile)}, nil
}

func (v *visit) membership(model hub.Model) string {
	var member, all int
	for _, r := range v.Rounds {
		i := slices.IndexFunc(r.Outputs, func(o round.Output) bool { return o.Ensemble != nil && o.Blob != "" })
		if i < 0 {
			continue
		}
		all++
		for _, roster := range r.Outputs[i].Ensemble.Rosters {
			if !roster.TooFew && slices.Contains(roster.Members, model.ID) {
				member++
				break
			}
		}
	}
	if all == 0 || member == 0 && model.Kind != hub.Team {
		return ""
	}
	return fmt.Sprintf("In the ensemble in %s of %s.", words.Integer(member), words.Count(all, "round"))
}

func (v *visit) troubles(model hub.Model) (troubles []string) {
	for _, output := range v.Round(v.Status.Current).Outputs {
		if output.Model != model.ID {
			continue
		}
		if output.Failure != "" {
			troubles = append(troubles, fmt.Sprintf("No new nowcast for %s: %s.", longDate(output.Round), output.Failure))
		} else if output.BuiltIn != nil {
			for _, withheld := range output.BuiltIn.Withheld {
				troubles = append(troubles, fmt.Sprintf("Withheld for %s on %s: %s.", v.stratumLabel(withheld.Stratum), longDate(output.Round), withheld.Reason))
			}
		}
	}
	return troubles
}

// details returns the metadata that the top of a model's page does not show.
func details(model hub.Model) submissions.Metadata {
	return slices.DeleteFunc(slices.Clone(model.Metadata.Fields), func(field submissions.MetadataField) bool {
		return field.Value == "" || field.Value == "none" || field.Key == "methods" || field.Key == "model_abbr" ||
			!isSubmitted(model) && strings.HasSuffix(field.Key, "_name")
	})
}

func detailLabel(key string) string {
	labels := map[string]string{
		"team_name": "Team", "model_name": "Model", "model_contributors": "Contributors", "website_url": "Website", "repo_url": "Code",
		"license": "Licence", "team_model_designation": "Designation", "institution_affil": "Institution", "methods_long": "Method in full",
		"team_funding": "Funding",
	}
	if label, known := labels[key]; known {
		return label
	}
	return capitalise(strings.ReplaceAll(key, "_", " "))
}

func isWebAddress(text string) bool {
	return (strings.HasPrefix(text, "https://") || strings.HasPrefix(text, "http://")) && !strings.ContainsAny(text, " \t")
}
