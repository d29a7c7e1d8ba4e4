package findings

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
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
func Document(stored *evaluation.Report) ([]byte, error) {
	r := NewReport(stored, locale.English)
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

type detail struct{ label, text string }

// methods are the rules of the current protocol.
func (r Report) methods() (rows []detail) {
	result := r.Current
	add := func(label, text string) { rows = append(rows, detail{label, text}) }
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

func (r Report) manifest() (rows []detail) {
	m := r.Manifest
	for _, row := range []detail{
		{r.T("manifest.protocol"), m.Protocol}, {r.T("manifest.protocol_hash"), m.ProtocolSHA256}, {r.T("manifest.source"), m.Source},
		{r.T("manifest.commit"), m.SourceCommit}, {r.T("manifest.truth_hash"), m.TruthSHA256}, {r.T("manifest.version"), m.Version},
		{r.T("manifest.seed"), strconv.FormatUint(m.Seed, 10)},
	} {
		if row.text != "" {
			rows = append(rows, row)
		}
	}
	return rows
}
