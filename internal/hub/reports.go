package hub

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

const reportsFolder = "reports/"

// editionName is that of a report's document. A final report never changes, so a protocol that is amended afterwards gets a
// further edition. A report's own name has no dot.
func editionName(name string, edition int) string {
	if edition == 1 {
		return reportsFolder + name
	}
	return reportsFolder + name + "." + strconv.Itoa(edition)
}

func editions(documents []store.Document, name string) (all []store.Document) {
	for {
		i := slices.IndexFunc(documents, func(d store.Document) bool { return d.Name == editionName(name, len(all)+1) })
		if i < 0 {
			return all
		}
		all = append(all, documents[i])
	}
}

// ReportNames returns the names of the reports, sorted.
func (s *Snapshot) ReportNames() (names []string) {
	for _, document := range s.Documents {
		if name, isReport := strings.CutPrefix(document.Name, reportsFolder); isReport && !strings.Contains(name, ".") {
			names = append(names, name)
		}
	}
	return names
}

// Editions returns a report's documents, oldest first. All but the last are final.
func (s *Snapshot) Editions(name string) []store.Document { return editions(s.Documents, name) }

func (c *cycle) reportJobs(ctx context.Context, stored []store.Document) (jobs []documentJob, err error) {
	histories, err := c.register(ctx)
	if err != nil || len(histories) == 0 {
		return nil, err
	}
	// Of two protocols with one name, the first to arrive keeps it.
	slices.SortStableFunc(histories, func(a, b evaluation.History) int { return a[0].Seen.Compare(b[0].Seen) })
	taken := map[string]string{}
	for _, history := range histories {
		name := evaluation.NameOf(history.Path())
		if history.Abandoned(c.def.Settings.TimeZone.Location) {
			continue
		}
		if other := taken[name]; other != "" {
			c.Status.Problems = append(c.Status.Problems, fmt.Sprintf("%s has no report, since %s has the same name; rename it.", history.Path(), other))
			continue
		}
		taken[name] = history.Path()
		historyKey, past := history.Identity()+"/", editions(stored, name)
		// Renaming or deleting a protocol must not have its final report computed again, on later counts.
		if slices.ContainsFunc(stored, func(d store.Document) bool { return d.Final && strings.HasPrefix(d.Key, historyKey) }) {
			continue
		}
		edition := max(len(past), 1)
		if len(past) > 0 && past[edition-1].Final {
			edition++
		}
		document := editionName(name, edition)
		jobs = append(jobs, documentJob{document, historyKey + c.evidenceKey(history), func(d *store.Document) ([]analysis.File, error) {
			return c.makeReport(ctx, history, d)
		}})
	}
	return jobs, nil
}

// evidenceKey leaves out the open rounds, which no report reads, so a team's push does not wait for one.
func (c *cycle) evidenceKey(history evaluation.History) string {
	period, lists := history.Scope()
	k := newKey().add(history, rulesKey(c.def), c.Status.TruthKey, (&evaluation.Material{Hub: c.def, Rounds: c.versions}).ModelIDs())
	for _, date := range slices.Sorted(maps.Keys(c.heads)) {
		if period.Has(date) && evaluation.Settled(c.def, date) {
			k.add(date, c.heads[date].Keys.Files)
		}
	}
	for _, list := range lists {
		k.add(c.stamps(c.listPath(history, list)))
	}
	return k.String()
}

// listPath looks for an exclusion list beside its protocol, and then from the root of the source.
func (c *cycle) listPath(history evaluation.History, name string) yamlfile.Path {
	beside := yamlfile.Path{Name: path.Join(path.Dir(history.Path()), name)}
	for _, p := range c.def.Settings.Protocols {
		if operatorsPath(p) == history.Path() {
			beside = yamlfile.Path{Name: path.Join(path.Dir(p.Name), name), Dir: p.Dir}
		}
	}
	if c.tree.StampOf(beside) != "" {
		return beside
	}
	return yamlfile.Path{Name: name}
}

func (c *cycle) makeReport(ctx context.Context, history evaluation.History, document *store.Document) ([]analysis.File, error) {
	material := &evaluation.Material{
		Hub: c.def, Tree: c.tree, Rounds: c.versions, Read: c.judge().Read, HasRecord: true, Progress: c.options.Progress,
		ReadOwn:  func(own evaluation.Own) ([]byte, error) { return c.store.Get(own.SHA256) },
		ReadList: func(name string) ([]byte, error) { return c.tree.ReadNamed(c.listPath(history, name)) },
	}
	period, _ := history.Scope()
	for _, date := range slices.DeleteFunc(slices.Sorted(maps.Keys(c.heads)), func(date calendar.Date) bool { return !period.Has(date) }) {
		r, err := c.roundAsOfNow(ctx, date)
		if err != nil {
			return nil, err
		}
		material.Own = append(material.Own, evaluation.OwnOf(r.Outputs...)...)
	}
	manifest := evaluation.Manifest{SourceCommit: c.tree.Commit, ByHub: true}
	if source.IsURL(c.Status.Source) && !strings.HasPrefix(c.Status.Source, "file:") {
		manifest.Source = c.Status.Source
	}
	manifest.Command = "nowcasthub report --verify REPORT --source SOURCE --record RECORD --out rebuilt"
	report, err := material.Report(ctx, history, manifest)
	if err != nil {
		return nil, err
	}
	made, err := report.Files(c.options.RenderReport)
	files := make([]analysis.File, len(made))
	for i, file := range made {
		files[i] = analysis.File(file)
	}
	document.Final, document.ForRecord = report.Final, report.Final
	return files, err
}

// roundAsOfNow returns a round with what this cycle has made of it.
func (c *cycle) roundAsOfNow(ctx context.Context, date calendar.Date) (store.Round, error) {
	if i := slices.IndexFunc(c.Rounds, func(r store.Round) bool { return r.Date == date }); i >= 0 {
		return c.Rounds[i], nil
	}
	return c.store.Round(ctx, date)
}
