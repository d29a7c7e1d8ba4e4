package findings

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
)

// lead says what was evaluated.
func (r Report) lead() string {
	period := r.Current.Period
	lead := r.T("report.lead", "from", r.Date(period.From), "to", r.Date(period.To), "rule", r.Rule(r.Current.Analyses[0].Rule), "metric", r.Measure(r.Current.Metrics[0]))
	if r.Subject.Simulated {
		lead += " " + r.T("figure.simulated")
	}
	return lead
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
	shares := slices.DeleteFunc(numbersOf(v.rivals(), func(s evaluation.Standing) evaluation.Number { return s.Means[evaluation.Coverage95] }), math.IsNaN)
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
	fmt.Fprintf(&text, "%s\n%s\n\n%s\n%s\n\n", r.Title, r.lead(), r.stateSentence(), r.registrationSentence())
	for _, sentence := range r.Sentences() {
		fmt.Fprintln(&text, "- "+sentence)
	}
	for _, v := range r.primaryViews(r.Current, "") {
		f, aligned := v.table(r.Current.Metrics[:1]), tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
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
