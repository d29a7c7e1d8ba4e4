package web

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A delayProfile explains the delays of one stratum, as they were known in the current round.
type delayProfile struct {
	*visit
	counts  *truth.Counts
	stratum truth.Stratum
	strata  field
	measure measure
	delays  delays
	shares  []float64
}

func dataPage(v *visit) (response, error) {
	stratum, strata, err := v.chooseStratum()
	if err != nil {
		return response{}, err
	}
	p := delayProfile{visit: v, counts: v.Hub.KnownOn(v.Status.Current), stratum: stratum, strata: strata, measure: v.measureOf(stratum, false)}
	p.delays = delaysOf(p.counts, stratum, v.Hub.Maturity)
	p.shares = p.delays.completeness()
	return response{title: v.T("section.data"), summary: p.answer(), body: dataView(p)}, nil
}

// firstDelay is the shortest at which anything is reported, or -1.
func (p delayProfile) firstDelay() int {
	return slices.IndexFunc(p.shares, func(share float64) bool { return share > 0 })
}

func (p delayProfile) hasDelays() bool { return p.firstDelay() >= 0 && p.delays.isRevised() }

func (p delayProfile) answer() string {
	if !p.hasDelays() {
		return p.T("data.headline_unrevised")
	}
	return p.T("data.headline", "share", p.Percent(p.delays.firstShare(p.firstDelay()), 0))
}

func (p delayProfile) keyFigures() (stats []ui.Stat) {
	for _, level := range []float64{0.5, 0.9} {
		if delay := slices.IndexFunc(p.shares, func(share float64) bool { return share >= level }); delay >= 0 {
			stats = append(stats, ui.Stat{Label: p.T("data.reached", "share", p.Percent(level, 0)), Value: p.delayLabel(delay)})
		}
	}
	return append(stats,
		ui.Stat{Label: p.T("data.final"), Value: p.steps(p.delays.MaxDelay())},
		ui.Stat{Label: p.T("data.withdrawn"), Value: p.Percent(p.delays.withdrawn(), 2)})
}

func (p delayProfile) figure(id, title, subtitle string, c chart.Chart) ui.Figure {
	return ui.Figure{ID: id, Title: title, Subtitle: p.placeLabel(p.stratum) + ". " + subtitle, Chart: c, Source: p.source(min(p.counts.Date(), p.Hub.Truth.Date()))}
}

// half is a figure for a column, about the recent settled dates.
func (p delayProfile) half(id, title string, c chart.Chart) ui.Figure {
	f := p.figure(id, title, p.T("data.basis", "from", p.ShortDate(p.delays.Date(p.delays.recent)), "to", p.ShortDate(p.delays.Date(p.delays.settled-1))), c)
	f.Half = true
	return f
}

func (p delayProfile) delayLabel(delay int) string {
	if delay == 0 {
		return p.T("data.at_once")
	}
	return p.steps(delay)
}

func (p delayProfile) delayTitle() string { return p.T("data.delay_in." + p.Hub.Spec.Step.String()) }

// versions are a week apart, so that the weekday of the report does not confuse them.
func (p delayProfile) versions() ui.Figure {
	const versions = 6
	ends := p.ends(p.counts.Date(), shownSteps[p.Hub.Spec.Step]+14/int(p.Hub.Spec.Step))
	c := chart.XY{X: chart.Axis{Unit: chart.Dates, Key: "target_end_date"}, Y: p.measure.axis(), LabelsInPlace: true}
	c.Y.Title = p.measure.title
	for back := versions - 1; back >= 0; back-- {
		then := p.counts.AsOf(p.counts.Date() - calendar.Date(7*back))
		s := p.countSeries(p.measure, then, p.stratum, ends)
		s.Label, s.Key, s.Bold = p.DayMonth(then.Date()), "as_of_"+then.Date().String(), back == 0
		if back > 0 {
			s.Colour = chart.Accent
		}
		if back == 0 || p.hasDelays() && slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(y) }) {
			c.Series = append(c.Series, s)
		}
	}
	if !p.hasDelays() {
		return p.figure("versions", p.measure.title, "", c)
	}
	return p.figure("versions", p.T("data.versions"), p.T("data.versions_subtitle"), c)
}

func (p delayProfile) triangle() ui.Figure {
	longest := min(p.delays.MaxDelay(), 28)
	c := chart.Heat{Rows: chart.Axis{Title: p.T("data.reference_date"), Key: "reference_date"}, Columns: chart.Counting(p.delayTitle(), longest+1, 1+6*indicator(longest >= 14))}
	t, largest := chart.Table{Columns: []chart.Column{chart.TextColumn(c.Rows.Title, c.Rows.Key)}}, 0.0
	for _, name := range c.Columns.Names {
		t.Columns = append(t.Columns, chart.NumberColumn(name, "delay_"+name))
	}
	for row := max(p.delays.Rows()-longest-7, 0); row < p.delays.Rows(); row++ {
		date, changes := p.delays.Date(row), p.delays.Row(row)
		changes = changes[:min(len(changes), longest+1)]
		if c.Rows.Names = append(c.Rows.Names, p.ShortDate(date)); (p.counts.LastReference()-date)%7 == 0 {
			c.Rows.Ticks = append(c.Rows.Ticks, chart.Tick{At: float64(len(c.Values)), Label: p.DayMonth(date)})
		}
		cells := append(make([]chart.Cell, 0, longest+2), chart.Date(p.Locale, date))
		for _, change := range changes {
			cells, largest = append(cells, chart.Number(p.measure.format(change), change)), max(largest, change)
		}
		c.Values, t.Rows = append(c.Values, changes), append(t.Rows, cells[:longest+2])
	}
	c.Scale = chart.Scale{Title: p.T("data.change"), Format: p.measure.format, Diverging: true, Reversed: true, Breaks: reportBreaks(largest, p.measure.whole)}
	f := p.figure("triangle", p.T("data.triangle"), p.T("data.triangle_subtitle"), c)
	f.Table, f.Half = &t, true
	return f
}

// reportBreaks are 0, which sets withdrawals apart, and the six largest of …, 1, 3, 10, 30, … up to a value.
func reportBreaks(largest float64, whole bool) (breaks []float64) {
	for power := math.Floor(math.Log10(largest)); largest > 0 && len(breaks) < 6 && (!whole || power >= 0); power-- {
		for _, factor := range []float64{3, 1} {
			if value := factor * math.Pow(10, power); value <= largest && len(breaks) < 6 {
				breaks = append(breaks, value)
			}
		}
	}
	breaks = append(breaks, 0)
	slices.Reverse(breaks)
	return breaks
}

func positions(n int) []float64 {
	all := make([]float64, n)
	for i := range all {
		all[i] = float64(i)
	}
	return all
}

func (p delayProfile) completeness() ui.Figure {
	return p.half("completeness", p.T("data.completeness"), chart.XY{
		X: chart.Axis{Title: p.delayTitle(), Key: "delay", Unit: chart.Whole}, Y: chart.Axis{Title: p.T("data.share_of_final"), Key: "share", Unit: chart.Shares},
		Series: []chart.Series{{Mark: chart.LineDots, X: positions(len(p.shares)), Y: p.shares}}, Height: 1.75,
	})
}

func (v *visit) weekdayAxis() chart.Axis {
	a := chart.Axis{Title: v.T("data.weekday"), Key: "weekday"}
	for day := range 7 {
		a.Names = append(a.Names, v.ShortWeekday(time.Weekday((day+1)%7)))
	}
	return a
}

func (p delayProfile) weekdays() []ui.Figure {
	if p.Hub.Spec.Step != calendar.Daily {
		return nil
	}
	columns := func(y chart.Axis, values []float64) chart.XY {
		return chart.XY{X: p.weekdayAxis(), Y: y, Height: 0.8, Series: []chart.Series{{Mark: chart.Columns, X: positions(7), Y: values}}}
	}
	meanDelay, shareReported := p.delays.byWeekday()
	return []ui.Figure{
		p.half("delay-by-weekday", p.T("data.by_weekday"), columns(chart.Axis{Title: p.delayTitle(), Key: "mean_delay"}, meanDelay)),
		p.half("reports-by-weekday", p.T("data.reports_by_weekday"), columns(chart.Axis{Title: p.T("data.share_of_reports"), Key: "share", Unit: chart.Shares}, shareReported)),
	}
}

// overTime pools a week of reference dates for each point.
func (p delayProfile) overTime() ui.Figure {
	week, first := 7/int(p.Hub.Spec.Step), p.firstDelay()
	c := chart.XY{X: chart.Axis{Unit: chart.Dates, Key: "reference_date"}, Y: chart.Axis{Title: p.T("data.share_of_final"), Unit: chart.Shares}, Height: 0.85}
	for i, delay := range slices.Compact([]int{first, first + (week+1)/2 - week/7, first + week, first + 2*week}) {
		if delay >= p.delays.MaxDelay() && i > 0 {
			break
		}
		s := chart.Series{Label: p.T("data.after", "steps", p.steps(delay)), Key: "share_by_delay_" + strconv.Itoa(delay), Colour: chart.Nth(i)}
		if delay == 0 {
			s.Label = p.T("data.at_once")
		}
		for to := min(week, p.delays.settled); to <= p.delays.settled; to++ {
			s.X, s.Y = append(s.X, float64(p.delays.Date(to-1))), append(s.Y, p.delays.shareBy(max(to-week, 0), to, delay))
		}
		c.Series = append(c.Series, s)
	}
	return p.figure("delay-over-time", p.T("data.over_time"), p.T("data.over_time_subtitle"), c)
}
