package hub

import (
	"encoding/json"
	"path"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func (d *Daemon) recordOutput(record *gitwrite.Repository, output round.Output) error {
	manifest, err := json.MarshalIndent(output, "", "  ")
	if err != nil {
		return err
	}
	name := submissions.Name{Model: output.Model, Round: output.Round}
	if err := record.Write(path.Join("manifests", output.Model, output.Round.String()+".json"), append(manifest, '\n')); err != nil {
		return err
	}
	if output.Fits != "" {
		if err := d.recordBlob(record, path.Join("fits", output.Model, output.Round.String()+".json"), output.Fits); err != nil {
			return err
		}
	}
	if output.Blob == "" {
		return record.Remove(d.hub.Spec.Path(name))
	}
	if err := d.recordMetadata(record, output); err != nil {
		return err
	}
	csv, err := d.store.Get(output.Blob)
	if err != nil {
		return err
	}
	file, content, err := d.hub.File(name, csv)
	if err != nil {
		return err
	}
	return record.Write(file, content)
}

func (d *Daemon) recordMetadata(record *gitwrite.Repository, output round.Output) (err error) {
	fields := makerOf(output).describe(output.Model, d.hub.Settings.Simulated)
	file, content := submissions.MetadataPath(output.Model), fields.Marshal()
	if d.hub.Hubverse != nil {
		file = hubverse.MetadataPath(output.Model)
		content, err = d.hub.Hubverse.MarshalMetadata(hubverse.Description{Model: output.Model, Fields: fields, IsEnsemble: output.Ensemble != nil})
	}
	if err != nil || record.Has(file) {
		return err
	}
	return record.Write(file, content)
}

func (d *Daemon) recordDocument(record *gitwrite.Repository, document store.Document) error {
	manifest, err := json.MarshalIndent(document, "", "  ")
	if err != nil {
		return err
	}
	for _, file := range document.Files {
		if err := d.recordBlob(record, path.Join(document.Name, file.Name), file.Blob); err != nil {
			return err
		}
	}
	return record.Write(path.Join(document.Name, "record.json"), append(manifest, '\n'))
}

func (d *Daemon) recordBlob(record *gitwrite.Repository, file, blob string) error {
	content, err := d.store.Get(blob)
	if err != nil {
		return err
	}
	return record.Write(file, content)
}
