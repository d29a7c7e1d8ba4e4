package hub

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// SiteDocument is the name of the document that has the files of the settings' site section.
const SiteDocument = "site"

// A documentJob makes one document.
type documentJob struct {
	name, key string
	// run may set the document's ForRecord and Final.
	run func(*store.Document) ([]analysis.File, error)
}

// workThroughDocuments runs the jobs whose keys have changed, and drops the documents that no job makes any more.
func (c *cycle) workThroughDocuments(ctx context.Context) error {
	stored, err := c.store.Documents(ctx)
	if err != nil {
		return err
	}
	jobs, err := c.reportJobs(ctx, stored)
	if err != nil {
		return err
	}
	jobs = append(append(jobs, c.analysisJobs(ctx)...), c.siteJob())
	for _, job := range jobs {
		var before store.Document
		if i := slices.IndexFunc(stored, func(d store.Document) bool { return d.Name == job.name }); i >= 0 {
			before = stored[i]
		}
		if before.Key != job.key && !before.Final {
			if before, err = c.makeDocument(ctx, job, before); err != nil {
				return err
			}
			c.Documents = append(c.Documents, before)
		}
		if before.Failure != "" && job.name == SiteDocument {
			c.Status.Problems = append(c.Status.Problems, before.Failure+".")
		}
	}
	for _, document := range stored {
		if !document.Final && !slices.ContainsFunc(jobs, func(j documentJob) bool { return j.name == document.Name }) {
			c.DroppedDocuments = append(c.DroppedDocuments, document.Name)
		}
	}
	return nil
}

// makeDocument lets a job that fails cost only itself: its document keeps the last good files.
func (c *cycle) makeDocument(ctx context.Context, job documentJob, before store.Document) (store.Document, error) {
	document := store.Document{
		Name: job.name, Key: job.key, Files: []store.DocumentFile{},
		Computed: c.Status.Fetch.Finished.Truncate(time.Second).UTC(), Version: buildinfo.Version(), SourceCommit: c.tree.Commit,
	}
	var files []analysis.File
	failure := parallel.Guard(func() (err error) {
		files, err = job.run(&document)
		return err
	})
	if ctx.Err() != nil {
		return before, ctx.Err()
	}
	if failure != nil {
		before.Name, before.Key, before.Failure = job.name, job.key, failure.Error()
		return before, nil //nolint:nilerr // the failure is published
	}
	for _, file := range files {
		blob, err := c.store.Put(file.Content)
		if err != nil {
			return before, err
		}
		document.Files = append(document.Files, store.DocumentFile{Name: file.Name, Blob: blob})
	}
	return document, nil
}

// stamps change when the content of one of the files does.
func (c *cycle) stamps(paths ...yamlfile.Path) (stamps []string) {
	for _, p := range paths {
		stamps = append(stamps, c.tree.StampOf(p))
	}
	return stamps
}

func (c *cycle) analysisJobs(ctx context.Context) (jobs []documentJob) {
	settings := c.def.Settings
	for _, job := range settings.Analyses.Jobs() {
		needs, applies := job.Needs(c.def.Truth)
		if !applies {
			continue
		}
		paths := slices.DeleteFunc(slices.Concat(needs.Tables, needs.Files), func(p yamlfile.Path) bool { return p.Name == "" })
		inputs := analysis.Inputs{
			Content: map[yamlfile.Path][]byte{}, Truth: c.def.Truth, Total: c.def.Main[0], Quantity: settings.Quantity,
			Maturity: c.def.Maturity, Seed: settings.Seed, Simulated: settings.Simulated, Jobs: c.options.Jobs,
		}
		k := newKey().add(logicVersion, buildinfo.Version(), job, c.stamps(paths...), settings.Tables, inputs.Seed, inputs.Simulated)
		if needs.Truth {
			k.add(c.Status.TruthKey, inputs.Total, inputs.Quantity, inputs.Maturity)
		}
		jobs = append(jobs, documentJob{job.Name(), k.String(), func(document *store.Document) ([]analysis.File, error) {
			document.ForRecord = true
			for _, p := range paths {
				content, err := c.tree.ReadNamed(p)
				if err == nil && slices.Contains(needs.Tables, p) {
					content = settings.Tables.Apply(p.Name, content)
				}
				if err != nil {
					return nil, err
				}
				inputs.Content[p] = content
			}
			return job.Run(ctx, inputs)
		}})
	}
	return jobs
}

// siteJob copies the website's files, so that it has them while the source is out of reach.
func (c *cycle) siteJob() documentJob {
	paths := c.def.Settings.Site.Files()
	maps.DeleteFunc(paths, func(_ string, p yamlfile.Path) bool { return p.Name == "" })
	names, k := slices.Sorted(maps.Keys(paths)), newKey()
	for _, name := range names {
		k.add(name, paths[name], c.stamps(paths[name]))
	}
	return documentJob{SiteDocument, k.String(), func(*store.Document) (files []analysis.File, err error) {
		for _, name := range names {
			content, err := c.tree.ReadNamed(paths[name])
			if err != nil {
				return nil, err
			}
			files = append(files, analysis.File{Name: name, Content: content})
		}
		return files, nil
	}}
}
