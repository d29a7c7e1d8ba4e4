package web

import (
	"net/url"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

func (v *visit) param(name string) string { return strings.TrimSpace(v.request.URL.Query().Get(name)) }

// dateParam returns fallback if the parameter is not given.
func (v *visit) dateParam(name string, fallback calendar.Date) (calendar.Date, error) {
	if v.param(name) == "" {
		return fallback, nil
	}
	date, err := calendar.Parse(v.param(name))
	if err != nil {
		return 0, badRequest("The %s %s is not a date. Write it as YYYY-MM-DD.", name, words.Quote(v.param(name)))
	}
	return date, nil
}

// choiceParam returns the position of a parameter's value among the choices, or 0 if it is not given.
func (v *visit) choiceParam(name string, choices []string) (int, error) {
	value := v.param(name)
	if i := slices.Index(choices, value); i >= 0 || value == "" {
		return max(i, 0), nil
	}
	return 0, badRequest("There is no %s %s; %s", name, words.Quote(value), words.Choose(value, choices))
}

func (v *visit) findModel(id string) (hub.Model, error) {
	if model, found := v.Model(id); found {
		return model, nil
	}
	var ids []string
	for _, model := range v.Models {
		ids = append(ids, model.ID)
	}
	return hub.Model{}, notFound("There is no model %s; %s", words.Quote(id), words.Choose(id, ids))
}

func stratumParamValue(stratum truth.Stratum) string { return strings.Join(stratum.Values(), ",") }

// stratumParam reads stratum=DE-BY,00+. A plus that was not escaped arrives as a space.
func (v *visit) stratumParam() (truth.Stratum, error) {
	value := v.request.URL.Query().Get("stratum")
	if value == "" {
		return v.Hub.Main[0], nil
	}
	var choices []string
	for _, stratum := range v.Hub.Spec.Strata {
		spelled := stratumParamValue(stratum)
		if value == spelled || value == strings.ReplaceAll(spelled, "+", " ") {
			return stratum, nil
		}
		choices = append(choices, spelled)
	}
	return truth.Stratum{}, notFound("There is no stratum %s; %s", words.Quote(value), words.Choose(value, choices))
}

// with returns the address of this view with some parameters changed; an empty value removes one.
func (v *visit) with(pairs ...string) string {
	return link(v.request.URL.EscapedPath(), v.request.URL.Query(), pairs...)
}

func link(path string, query url.Values, pairs ...string) string {
	if query == nil {
		query = url.Values{}
	}
	for pair := range slices.Chunk(pairs, 2) {
		query.Set(pair[0], pair[1])
	}
	for name := range query {
		if query.Get(name) == "" {
			query.Del(name)
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

func modelLink(id string) string { return "/models/" + url.PathEscape(id) }

// An option is one entry of a list to choose from. Its value is a link where the list is one of links.
type option struct {
	value, label string
	selected     bool
}

type optionGroup struct {
	label   string
	options []option
}
