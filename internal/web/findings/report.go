package findings

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// A Report is an evaluation in one language.
type Report struct {
	Words
	*evaluation.Report
	palette Palette
	zone    *time.Location
}

// NewReport takes the hub's labels from the report, as they were when it was made.
func NewReport(r *evaluation.Report, l *locale.Locale) Report {
	var boards []evaluation.Board
	for _, f := range r.Current.Primary() {
		boards = append(boards, f.Board)
	}
	zone, err := time.LoadLocation(r.Subject.TimeZone)
	if err != nil {
		zone = time.UTC
	}
	label := func(code string) string { return cmp.Or(r.Subject.Labels[code], code) }
	return Report{Words{Locale: l, Step: r.Subject.Step, Label: label}, r, NewPalette(boards...), zone}
}

// Document returns a report as one English page that needs no other file. It is an [evaluation.Renderer].
func Document(r *evaluation.Report) ([]byte, error) { return NewReport(r, locale.English).Document() }

// Document returns the report as one page that needs no other file.
func (r Report) Document() ([]byte, error) {
	var page bytes.Buffer
	host := ui.Host{Locale: r.Locale, Source: r.source(), Simulated: r.Subject.Simulated}
	err := ui.WriteDocument(context.Background(), &page, host, r.Title, ReportBody(r))
	return page.Bytes(), err
}

func (r Report) source() string {
	return r.T("figure.source", "source", ui.Credited(r.Locale, r.Subject.Title, r.Subject.Credit), "date", r.Date(r.TruthDate))
}

func (r Report) groupName(result evaluation.Result, name string) string {
	if slices.ContainsFunc(result.Groups, func(g evaluation.Group) bool { return g.Name == name && g.OfHub }) {
		return r.Group(name)
	}
	return locale.Capitalise(name)
}

func (r Report) view(result evaluation.Result, f evaluation.Finding, suffix string) View {
	group := slices.IndexFunc(result.Groups, func(g evaluation.Group) bool { return g.Name == f.Group })
	return View{r.Words, f.Board, r.palette, r.groupName(result, f.Group), fmt.Sprintf("%s-%d", suffix, group+1)}
}

func (r Report) primaryViews(result evaluation.Result, suffix string) (views []View) {
	for _, f := range result.Primary() {
		if len(f.Standings) > 0 {
			views = append(views, r.view(result, f, suffix))
		}
	}
	return views
}

func (r Report) chapters() []Chapter {
	chapters := Chapters(r.Words, r.primaryViews(r.Current, ""), r.Current.Metrics, r.Subject.Columns)
	if r.Registered != nil {
		registered := Chapter{ID: "as-registered", Title: r.T("chapter.registered"), Text: r.T("chapter.registered_text")}
		for _, v := range r.primaryViews(*r.Registered, "-registered") {
			registered.Figures = append(registered.Figures, v.Table(r.Registered.Metrics))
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

// mostGroups is how many groups get a sentence of their own.
const mostGroups = 4

// Sentences are the findings in plain words.
func (r Report) Sentences() (sentences []string) {
	views := r.primaryViews(r.Current, "")
	if len(views) == 0 {
		return []string{r.T("report.nothing_yet")}
	}
	for _, v := range views[:min(len(views), mostGroups)] {
		sentences = append(sentences, strings.TrimSpace(v.Subject+": "+v.Lead()+". "+v.noise(2)))
	}
	if r.Registered != nil {
		var leads []string
		for _, v := range r.primaryViews(*r.Registered, "") {
			leads = append(leads, v.Subject+": "+v.Lead()+".")
		}
		sentences = append(sentences, r.T("report.as_registered", "findings", cmp.Or(strings.Join(leads[:min(len(leads), mostGroups)], " "), r.T("report.nothing_yet"))))
	}
	return slices.DeleteFunc(append(sentences, r.coverageSentence(views[0]), r.ruleSentence()), func(s string) bool { return s == "" })
}

func (r Report) coverageSentence(v View) string {
	shares := slices.DeleteFunc(column(v.rivals(), func(s evaluation.Standing) evaluation.Number { return s.Means[evaluation.Coverage95] }), math.IsNaN)
	if len(shares) < 2 || !slices.Contains(r.Current.Metrics, evaluation.Coverage95) {
		return ""
	}
	return r.T("report.coverage", "subject", v.Subject, "least", r.Percent(slices.Min(shares), 0), "most", r.Percent(slices.Max(shares), 0))
}

// ruleSentence speaks only of the rules that the protocol names.
func (r Report) ruleSentence() string {
	compared := false
	for _, primary := range r.Current.Primary() {
		for _, f := range r.sameButRule(primary) {
			ours, theirs := primary.Ranked(), f.Ranked()
			if f.Analysis == "" || f.Rule == primary.Rule || len(ours) == 0 || len(theirs) == 0 {
				continue
			}
			if compared = true; ours[0].Model != theirs[0].Model {
				return r.T("report.rule_matters", "rule", r.Rule(f.Rule), "model", theirs[0].Model, "subject", r.groupName(r.Current, f.Group))
			}
		}
	}
	if compared {
		return r.T("report.rule_does_not_matter")
	}
	return ""
}

// Text is the report for a terminal: its standing, its findings and the primary standings.
func (r Report) Text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n%s\n\n%s\n%s\n\n", r.Title, r.Lead(), r.StateSentence(), r.RegistrationSentence())
	for _, sentence := range r.Sentences() {
		fmt.Fprintln(&text, "- "+sentence)
	}
	for _, v := range r.primaryViews(r.Current, "") {
		f, aligned := v.Table(r.Current.Metrics[:1]), tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintf(&text, "\n%s\n", f.Subtitle)
		for _, column := range f.Table.Columns {
			_, _ = fmt.Fprint(aligned, column.Title+"\t")
		}
		for _, row := range f.Table.Rows {
			fmt.Fprintln(aligned)
			for _, cell := range row {
				_, _ = fmt.Fprint(aligned, cell.Text+"\t")
			}
		}
		fmt.Fprintln(aligned)
		_ = aligned.Flush() // a strings.Builder cannot fail
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' { // a protocol's text must not steer the terminal
			return ' '
		}
		return c
	}, trailingSpace.ReplaceAllString(text.String(), "\n"))
}

var trailingSpace = regexp.MustCompile(` +\n`)

// Lead says what was evaluated.
func (r Report) Lead() string {
	period := r.Current.Period
	lead := r.T("report.lead", "from", r.Date(period.From), "to", r.Date(period.To), "rule", r.Rule(r.Current.Analyses[0].Rule), "metric", r.Measure(r.Current.Metrics[0]))
	if r.Subject.Simulated {
		lead += " " + r.T("figure.simulated")
	}
	return lead
}

// methods are the rules of the current protocol, as pairs of a label and a text.
func (r Report) methods() (rows [][2]string) {
	result := r.Current
	add := func(label, text string) { rows = append(rows, [2]string{label, text}) }
	add(r.T("method.models"), strings.Join(result.Models, ", "))
	var groups []string
	for _, g := range result.Groups {
		groups = append(groups, r.N("method.group", g.Strata, "name", r.groupName(result, g.Name)))
	}
	add(r.T("method.groups"), strings.Join(groups, ", "))
	for i, a := range result.Analyses {
		var scales []string
		for _, scale := range a.Scales {
			scales = append(scales, r.Scale(scale))
		}
		label := r.T("method.secondary")
		if i == 0 {
			label = r.T("method.primary")
		}
		add(label, r.T("method.analysis", "name", a.Name, "rule", r.Rule(a.Rule), "code", a.Rule.String(), "scales", r.List(scales, 3),
			"horizons", r.Range(r.Integer(a.FirstHorizon), r.Integer(a.LastHorizon)), "gaps", r.Gaps(a.Gaps)))
	}
	for _, e := range result.Exclusions {
		text := e.Where
		if e.File != "" {
			text = r.N("method.list", e.Rows, "file", e.File, "hash", e.SHA256)
		}
		if e.File != "" && !e.Pinned {
			text += " " + r.T("method.unpinned")
		}
		add(r.T("method.excluded"), strings.TrimSpace(e.Reason+" ("+text+")"))
	}
	return rows
}

func (r Report) manifest() (rows [][2]string) {
	m := r.Manifest
	for _, row := range [][2]string{
		{r.T("manifest.protocol"), m.Protocol}, {r.T("manifest.protocol_hash"), m.ProtocolSHA256}, {r.T("manifest.source"), m.Source},
		{r.T("manifest.commit"), m.SourceCommit}, {r.T("manifest.truth_hash"), m.TruthSHA256}, {r.T("manifest.version"), m.Version},
		{r.T("manifest.seed"), strconv.FormatUint(m.Seed, 10)},
	} {
		if row[1] != "" {
			rows = append(rows, row)
		}
	}
	return rows
}
