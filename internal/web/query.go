package web

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

func (v *visit) param(name string) string { return strings.TrimSpace(v.query.Get(name)) }

// dateParam returns fallback if the parameter is not given.
func (v *visit) dateParam(name string, fallback calendar.Date) (calendar.Date, error) {
	if v.param(name) == "" {
		return fallback, nil
	}
	date, err := calendar.Parse(v.param(name))
	if err != nil {
		return 0, v.badRequest("refusal.date", "name", name, "value", words.Quote(v.param(name)))
	}
	return date, nil
}

// An option is one value of a parameter. Neighbours with the same group stand under its heading in a list.
type option struct{ value, label, group string }

// A field is a parameter with its options. Show it with controls or switches.
type field struct {
	name, label string
	options     []option
	chosen      int
}

// choose reads a parameter, whose first option is its default. A plus that was not escaped arrives as a space.
func (v *visit) choose(name, label string, options ...option) (field, error) {
	f, given := field{name: name, label: label, options: options}, v.param(name)
	i := slices.IndexFunc(options, func(o option) bool { return o.value == given })
	if i < 0 {
		i = slices.IndexFunc(options, func(o option) bool { return strings.TrimSpace(strings.ReplaceAll(o.value, "+", " ")) == given })
	}
	if i < 0 && given != "" {
		return f, refusal{http.StatusBadRequest, v.unknown(name, given, f.values())}
	}
	f.chosen = max(i, 0)
	return f, nil
}

func (f field) value() string {
	if len(f.options) == 0 {
		return ""
	}
	return f.options[f.chosen].value
}

func (f field) values() (values []string) {
	for _, o := range f.options {
		if o.value != "" {
			values = append(values, o.value)
		}
	}
	return values
}

// groups splits the options where their group changes.
func (f field) groups() (groups [][]option) {
	for i, o := range f.options {
		if i == 0 || o.group != f.options[i-1].group {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], o)
	}
	return groups
}

// linkTo returns the address of this view with an option chosen. The default needs no parameter, and a list starts anew.
func (v *visit) linkTo(f field, o option) string {
	if o == f.options[0] {
		return v.with(f.name, "", "page", "")
	}
	return v.with(f.name, o.value, "page", "")
}

// unknown says that a parameter has no such value, and what to write instead.
func (v *visit) unknown(name, given string, valid []string) string {
	remedy := v.T("refusal.choices", "choices", v.List(valid, 12))
	if nearest := words.Nearest(given, valid); nearest != "" {
		remedy = v.T("refusal.nearest", "value", strconv.Quote(nearest))
	} else if len(valid) == 0 {
		remedy = v.T("refusal.no_choices")
	}
	return v.T("refusal.unknown", "name", name, "value", words.Quote(given), "remedy", remedy)
}

func (v *visit) findModel(id string) (hub.Model, error) {
	if model, found := v.Model(id); found {
		return model, nil
	}
	var ids []string
	for _, model := range v.Models {
		ids = append(ids, model.ID)
	}
	return hub.Model{}, refusal{http.StatusNotFound, v.unknown("model", id, ids)}
}

func stratumValue(stratum truth.Stratum) string { return strings.Join(stratum.Values(), ",") }

// chooseStratum reads stratum=DE-BY,00+. The field offers the hub's main strata, and any other that was asked for.
func (v *visit) chooseStratum() (truth.Stratum, field, error) {
	strata := slices.Concat(v.Hub.Main, v.Hub.Spec.Strata)
	options := make([]option, len(strata))
	for i, stratum := range strata {
		options[i].value = stratumValue(stratum)
	}
	f, err := v.choose("stratum", v.T("stratum.label"), options...)
	if err != nil {
		return truth.Stratum{}, f, refusal{http.StatusNotFound, err.Error()}
	}
	chosen, main := strata[f.chosen], len(v.Hub.Main)
	if strata = strata[:main:main]; f.chosen >= main {
		strata, f.chosen = append(strata, chosen), main
	}
	f.options = f.options[:0]
	for _, stratum := range strata {
		group := cmp.Or(locale.Capitalise(v.label(v.targetOf(stratum))), v.groupLabel(v.Hub.Group(stratum)))
		f.options = append(f.options, option{stratumValue(stratum), v.stratumLabel(stratum), group})
	}
	return chosen, f, nil
}

// chooseDate reads the date of the data.
func (v *visit) chooseDate() (calendar.Date, error) {
	date, err := v.dateParam("date", v.Status.Current)
	first, last := v.dateRange()
	if err == nil && (date < first || date > last) && !v.Outline(date).HasFiles() {
		err = v.notFound("front.no_data", "date", v.Date(date), "first", v.Date(first), "last", v.Date(last))
	}
	return date, err
}

func optionsOf[T any](values []T, value, label func(T) string) (options []option) {
	for _, each := range values {
		options = append(options, option{value: value(each), label: locale.Capitalise(label(each))})
	}
	return options
}

func plain[T ~string](value T) string { return string(value) }
