package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A front is what the front page shows. The feed and a model's page show parts of one.
type front struct {
	date    calendar.Date
	stratum truth.Stratum
	strata  field
	display
	// The first nowcast is the one that the text is about. There is always one, though it may have no estimates.
	nowcasts []nowcast
	outlook  outlook
	// notices say why the page shows something other than what the reader would expect.
	notices []string
}

func frontPage(v *visit) (response, error) {
	var page front
	var errDate, errStratum, errDisplay error
	page.date, errDate = v.chooseDate()
	page.stratum, page.strata, errStratum = v.chooseStratum()
	if err := cmp.Or(errDate, errStratum); err != nil {
		return response{}, err
	}
	page.display, errDisplay = v.chooseDisplay(page.stratum)
	if err := cmp.Or(errDisplay, page.chooseNowcasts(v)); err != nil {
		return response{}, err
	}
	page.outlook = v.outlookOf(page.nowcasts[0], page.mean)
	answer := response{summary: v.stratumLabel(page.stratum) + ": " + v.headline(page), body: frontView(v, page)}
	if page.stratum != v.Hub.Main[0] {
		answer.title = v.stratumLabel(page.stratum)
	}
	return answer, nil
}

// askedModels reads model=a&model=b, or model=a,b.
func (v *visit) askedModels() (models []hub.Model, err error) {
	for _, value := range v.query["model"] {
		ids := []string{value}
		if _, isOne := v.Model(value); !isOne {
			ids = strings.FieldsFunc(value, func(r rune) bool { return r == ',' })
		}
		for _, id := range ids {
			model, err := v.findModel(id)
			if err != nil {
				return nil, err
			}
			if !slices.ContainsFunc(models, func(m hub.Model) bool { return m.ID == id }) {
				models = append(models, model)
			}
		}
	}
	return models, nil
}

func (p *front) chooseNowcasts(v *visit) error {
	asked, err := v.askedModels()
	if err != nil {
		return err
	}
	choices := [][]hub.Model{v.preferred()}
	// The form names the first choice too, which must not keep the others from standing in.
	isChosen := len(asked) > 1 || len(asked) == 1 && (len(choices[0]) == 0 || asked[0].ID != choices[0][0].ID || asked[0].Kind != hub.Ensemble)
	if isChosen {
		choices = slices.Collect(slices.Chunk(asked, 1))
	}
	for _, models := range choices {
		n, err := v.newestNowcast(p.date, p.stratum, models...)
		switch {
		case err != nil:
			return err
		case !n.exists() && isChosen:
			p.notices = append(p.notices, v.T("front.model_lacks", "model", models[0].ID, "stratum", v.stratumLabel(p.stratum), "date", v.Date(p.date)))
			continue
		case !n.exists():
			p.notices = append(p.notices, v.T("front.none"))
			continue
		case n.round != p.date:
			p.notices = append(p.notices, v.T("front.older", "model", n.model.ID, "date", v.Date(p.date), "older", v.Date(n.round)))
		case n.model.Kind == hub.BuiltIn && !isChosen:
			p.notices = append(p.notices, v.N("front.no_ensemble", v.Hub.Settings.Ensemble.Minimum, "model", n.model.ID))
		}
		p.nowcasts = append(p.nowcasts, n)
	}
	if len(p.nowcasts) == 0 {
		p.nowcasts = []nowcast{{round: p.date, stratum: p.stratum}}
	}
	return nil
}

func (p front) shows(model string) bool {
	return slices.ContainsFunc(p.nowcasts, func(n nowcast) bool { return n.model.ID == model })
}

// modelField offers the models that have a nowcast to show for a date.
func (v *visit) modelField(p front) field {
	f := field{name: "model", label: v.T("front.models")}
	for _, model := range v.Models {
		offered := slices.Contains(v.query["model"], model.ID)
		for day := p.date - staleDays; day <= p.date && model.ID != builtin.Frozen; day++ {
			offered = offered || v.Outline(day).Part(model.ID).HasNowcast
		}
		if offered {
			f.options = append(f.options, option{model.ID, model.ID, v.kindLabel(model.Kind)})
		}
	}
	return f
}
