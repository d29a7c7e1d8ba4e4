package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
)

type frontPage struct {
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

func nowcastPage(v *visit) (response, error) {
	var page frontPage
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

func (p *frontPage) chooseNowcasts(v *visit) error {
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

func (p frontPage) shows(model string) bool {
	return slices.ContainsFunc(p.nowcasts, func(n nowcast) bool { return n.model.ID == model })
}

// modelField offers the models that have a nowcast to show for a date.
func (v *visit) modelField(p frontPage) field {
	f := field{name: "model", label: v.T("front.models")}
	for _, model := range v.Models {
		offered := slices.Contains(v.query["model"], model.ID)
		for day := p.date - staleDays; day <= p.date && model.ID != builtin.Frozen; day++ {
			offered = offered || v.hasNowcast(day, model)
		}
		if offered {
			f.options = append(f.options, option{model.ID, model.ID, v.kindLabel(model.Kind)})
		}
	}
	return f
}

func (v *visit) headline(p frontPage) string {
	o, key := p.outlook, "front.headline"
	value := p.measure.roughly(o.centre)
	switch {
	case math.IsNaN(o.centre) && math.IsNaN(o.reported):
		return v.T("front.headline_nothing", "period", v.period(o.end))
	case math.IsNaN(o.centre):
		key, value = "front.headline_reported", p.measure.exactly(o.reported)
	case v.targetOf(p.stratum) != "":
		key = "front.headline_target"
	}
	return locale.Capitalise(v.T(key, "value", value, "quantity", p.measure.quantity, "period", v.period(o.end)))
}

// freshness says of when the data are.
func (v *visit) freshness(date calendar.Date) string {
	switch age := v.today() - date; {
	case age < 0:
		return v.T("front.round_of", "date", v.Date(date))
	case age == 0:
		return v.T("front.data_today", "date", v.Date(date))
	case age == 1:
		return v.T("front.data_yesterday", "date", v.Date(date))
	}
	return v.T("front.data_older", "date", v.Date(date), "age", v.age(date))
}

func (v *visit) keyFigures(p frontPage) (stats []ui.Stat) {
	o, m, n := p.outlook, p.measure, p.nowcasts[0]
	if !math.IsNaN(o.low95 + o.high95) {
		stats = append(stats, ui.Stat{Label: v.T("band.95"), Value: v.Range(m.roughly(o.low95), m.roughly(o.high95)), Note: v.T("front.interval_note")})
	}
	isPast := v.isPast(n.round)
	if !math.IsNaN(o.reported) && n.exists() {
		stat := ui.Stat{Label: v.T("front.reported"), Value: m.exactly(o.reported)}
		if isPast {
			stat.Label = v.T("front.reported_then")
		}
		if o.centre > 0 && o.reported >= 0 {
			stat.Note = v.T("front.reported_share", "share", v.Percent(o.reported/o.centre, 0))
		}
		stats = append(stats, stat)
	}
	if n.exists() && o.trend.exists() {
		stats = append(stats, v.trendFigure(o))
	}
	if n.exists() && o.threshold.exists() {
		stats = append(stats, v.thresholdFigure(o, m))
	}
	if later := v.reported(v.Hub.Truth, p.stratum, o.end); isPast && !math.IsNaN(later) {
		stats = append(stats, ui.Stat{Label: v.T("front.later"), Value: m.exactly(later), Note: v.T("front.later_note", "date", v.ShortDate(v.Hub.Truth.Date()))})
	}
	return stats
}

func (v *visit) trendFigure(o outlook) ui.Stat {
	stat := ui.Stat{Label: v.T("trend.label"), Value: v.trendLabel(o.trend.side), Tone: o.trend.side.tone()}
	if change := o.change(); !math.IsNaN(change) && !math.IsInf(change, 0) {
		stat.Note = v.N("front.change", o.weeksBefore, "change", v.signedPercent(change)) + " "
	}
	if o.isOwnJudge && !math.IsNaN(o.trend.chance) {
		stat.Note += v.T("front.rise_chance", "chance", v.chance(o.trend.chance))
	} else {
		stat.Note += v.margin(o.trend.side)
	}
	return stat
}

// margin says which interval a difference goes beyond.
func (v *visit) margin(s side) string {
	switch s {
	case 0:
		return v.T("front.within")
	case 1, -1:
		return v.T("front.beyond", "interval", v.T("band.50"))
	}
	return v.T("front.beyond", "interval", v.T("band.95"))
}

func (v *visit) thresholdFigure(o outlook, m measure) ui.Stat {
	c := o.threshold
	if o.isOwnJudge && !math.IsNaN(c.chance) {
		return ui.Stat{
			Label: v.T("front.threshold_chance", "threshold", m.exactly(c.bar)), Value: v.chance(c.chance),
			Note: v.T("front.judge", "model", o.judge), Links: []string{v.modelLink(o.judge)},
		}
	}
	return ui.Stat{
		Label: v.T("front.threshold", "threshold", m.exactly(c.bar)), Value: v.T("side." + c.side.name()), Tone: c.side.tone(),
		Note: v.T("front.difference", "change", v.signedPercent(o.centre/c.bar-1)) + " " + v.margin(c.side),
	}
}

// secondOpinion gives the chances that an ensemble lacks. They stand apart from its figures, with which they may disagree.
func (v *visit) secondOpinion(o outlook, m measure) string {
	if o.judge == "" || o.isOwnJudge {
		return ""
	}
	text := v.T("front.second_opinion", "model", o.judge, "value", m.roughly(o.expected))
	if !math.IsNaN(o.trend.chance) {
		text += " " + v.T("front.rise_chance", "chance", v.chance(o.trend.chance))
	}
	if c := o.threshold; !math.IsNaN(c.chance) {
		text += " " + v.T("front.threshold_chance", "threshold", m.exactly(c.bar)) + ": " + v.chance(c.chance) + "."
	}
	return text
}

// finality says how final a nowcast is.
func (v *visit) finality(n nowcast) string {
	output, verdict := n.published.Output, n.published.Verdict
	switch {
	case output != nil && output.Late:
		return v.T("front.computed_late", "date", v.Date(n.round))
	case output != nil && !output.Final:
		return v.T("front.provisional", "time", v.clock(output.Deadline))
	case verdict != nil && verdict.Status == round.Retrospective:
		return v.T("front.retrospective")
	}
	return ""
}

// alertsOf returns the alerts on the stratum, and those on the whole report. The page of the total also names the other
// strata that have one.
func (v *visit) alertsOf(date calendar.Date, stratum truth.Stratum) (texts []string) {
	all := v.Status.Alerts
	if date != v.Status.Current {
		all = alerts.Find(v.Hub.Truth.AsOf(date), []truth.Stratum{stratum}, v.Hub.Holidays)
	}
	var others []string
	for _, alert := range all {
		if alert.Stratum == stratum || alert.Kind == alerts.ReportOverdue {
			texts = append(texts, v.alertText(alert))
		} else if stratum == v.Hub.Main[0] && v.Hub.HasTotal {
			others = append(others, v.stratumLabel(alert.Stratum))
		}
	}
	if len(others) > 0 {
		texts = append(texts, v.T("alert.elsewhere", "strata", v.List(others, 4)))
	}
	return texts
}

func (v *visit) alertText(a alerts.Alert) string {
	date := a.Date
	if a.Kind == alerts.ReportOverdue {
		date = v.Hub.Truth.Date()
	}
	return v.T("alert."+string(a.Kind), "date", v.Date(date), "size", v.Fixed(a.Size, 0), "usual", v.Fixed(a.Usual, 0), "steps", v.steps(int(a.Size)))
}

// operatorNotices are those that hold today, or on the date that the reader has gone back to.
func (v *visit) operatorNotices(date calendar.Date) (texts []string) {
	if date == v.Status.Current {
		date = v.today()
	}
	for _, notice := range v.Hub.Settings.Site.Notices {
		if notice.Holds(date) {
			texts = append(texts, cmp.Or(notice.Translations[config.Language(v.Code)], notice.Text))
		}
	}
	return texts
}
