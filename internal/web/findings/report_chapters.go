package findings

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

func (r Report) chapters() []Chapter {
	chapters := Chapters(r.Words, r.primaryViews(r.Current, ""), r.Current.Metrics, r.Subject.Columns)
	if r.Registered != nil {
		registered := Chapter{ID: "as-registered", Title: r.T("chapter.registered"), Text: r.T("chapter.registered_text")}
		for _, v := range r.primaryViews(*r.Registered, "-registered") {
			registered.Figures = append(registered.Figures, v.table(r.Registered.Metrics))
		}
		chapters = slices.Insert(chapters, min(1, len(chapters)), registered)
	}
	rules := Chapter{ID: "truth-rules", Title: r.T("chapter.rules"), Text: r.T("chapter.rules_text")}
	others := Chapter{ID: "secondary", Title: r.T("chapter.secondary"), Text: r.T("chapter.secondary_text")}
	for _, f := range r.Current.Primary() {
		rules.Figures, others.Figures = append(rules.Figures, r.byRule(f)), append(others.Figures, r.byAnalysis(f))
	}
	chapters = append(chapters, rules, others, Chapter{ID: "who", Title: r.T("chapter.submissions"), Figures: []ui.Figure{r.calendar(), r.punctuality()}})
	for i := range chapters {
		chapters[i].Figures = slices.DeleteFunc(chapters[i].Figures, func(f ui.Figure) bool { return f.ID == "" })
		// A report shows the data of its own day, also within a site that has moved on.
		for j := range chapters[i].Figures {
			chapters[i].Figures[j].Source = r.source()
		}
	}
	return slices.DeleteFunc(chapters, func(c Chapter) bool { return len(c.Figures) == 0 })
}

// sameButRule returns the findings that differ from a primary one in their truth rule alone, itself first.
func (r Report) sameButRule(primary evaluation.Finding) (all []evaluation.Finding) {
	main := r.Current.Analyses[0]
	for _, f := range r.Current.Findings {
		alike := f.Analysis == "" || slices.ContainsFunc(r.Current.Analyses, func(a evaluation.Analysis) bool {
			return a.Name == f.Analysis && a.Gaps == main.Gaps && a.FirstHorizon == main.FirstHorizon && a.LastHorizon == main.LastHorizon
		})
		if alike && f.Group == primary.Group && f.Scale == primary.Scale && len(f.Standings) > 0 {
			all = append(all, f)
		}
	}
	return all
}

func (r Report) byRule(primary evaluation.Finding) ui.Figure {
	all, ids := r.sameButRule(primary), modelsOf(primary.Ranked())
	if len(all) < 2 || len(ids) == 0 {
		return ui.Figure{}
	}
	// From the least mature counts to the most.
	order := func(f evaluation.Finding) int {
		steps, isMaturity := f.Rule.Maturity()
		date, isDated := f.Rule.Date()
		switch {
		case isMaturity:
			return steps
		case isDated:
			return 1<<20 + int(date)
		}
		return 1 << 30
	}
	slices.SortStableFunc(all, func(a, b evaluation.Finding) int { return order(a) - order(b) })
	rules := chart.Axis{}
	for _, f := range all {
		if rules.Names = append(rules.Names, f.Rule.String()); f.Analysis == "" {
			rules.Names[len(rules.Names)-1] += "\u2009†"
		}
	}
	heat := newHeat(chart.Axis{Title: r.T("board.model"), Key: "model", Names: ids}, rules, chart.Scale{Title: r.T("board.rank"), Key: "rank", Unit: chart.Whole})
	for j, f := range all {
		for i, id := range ids {
			if s, _ := f.Standing(id); s.Rank > 0 {
				heat.Values[i][j], heat.Text[i][j] = float64(s.Rank), r.Integer(s.Rank)
			}
		}
	}
	v := r.view(r.Current, primary, "")
	return ui.Figure{ID: "rules" + v.Suffix, Title: r.T("report.rules"), Subtitle: v.Subject, Note: r.T("report.rules_note"), Chart: heat, Half: true}
}

// byAnalysis sets all the analyses and scales of one group side by side.
func (r Report) byAnalysis(primary evaluation.Finding) ui.Figure {
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(r.T("board.model"), "model")}}
	for _, s := range primary.Standings {
		t.Rows = append(t.Rows, []chart.Cell{r.model(s.Model)})
	}
	for _, f := range r.Current.Findings {
		if f.Analysis == "" || f.Group != primary.Group {
			continue
		}
		key := f.Analysis + ", " + string(f.Scale)
		t.Columns = append(t.Columns, chart.NumberColumn(f.Analysis+", "+r.Scale(f.Scale), key+": mean", key+": rank"))
		for i, own := range primary.Standings {
			cell := chart.Cell{Text: locale.NoValue, Values: []string{"", ""}}
			if s, has := f.Standing(own.Model); has {
				mean, rank := r.score(s.Means[f.Metric]), r.rank(s)
				if cell = (chart.Cell{Text: mean.Text + " (" + rank.Text + ")", Values: append(mean.Values, rank.Values...)}); s.Rank == 1 {
					cell.Class = "strong"
				}
			}
			t.Rows[i] = append(t.Rows[i], cell)
		}
	}
	if len(t.Columns) < 3 || len(t.Rows) == 0 {
		return ui.Figure{}
	}
	v := r.view(r.Current, primary, "")
	return ui.Figure{ID: "analyses" + v.Suffix, Title: r.T("report.analyses", "metric", v.metric()), Subtitle: v.Subject, Note: r.T("report.analyses_note"), Table: &t}
}
