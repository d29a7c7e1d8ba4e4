package hub

import (
	"context"
	"encoding/json"
	"path"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func (d *Daemon) recordOutput(ctx context.Context, record *gitwrite.Repository, output round.Output) error {
	manifest, err := json.MarshalIndent(output, "", "  ")
	if err != nil {
		return err
	}
	name := submissions.Name{Model: output.Model, Round: output.Round}
	if err := record.Write(path.Join("manifests", output.Model, output.Round.String()+".json"), append(manifest, '\n')); err != nil {
		return err
	}
	if output.Fits != "" {
		if err := d.recordBlob(ctx, record, path.Join("fits", output.Model, output.Round.String()+".json"), output.Fits); err != nil {
			return err
		}
	}
	if output.Blob == "" {
		return record.Remove(d.hub.Spec.Path(name))
	}
	if err := d.recordMetadata(record, output); err != nil {
		return err
	}
	csv, err := d.store.Get(ctx, output.Blob)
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
	fields := describe(output, d.hub.Settings.Simulated)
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

func (d *Daemon) recordBlob(ctx context.Context, record *gitwrite.Repository, file, blob string) error {
	content, err := d.store.Get(ctx, blob)
	if err != nil {
		return err
	}
	return record.Write(file, content)
}

var ensembleMethods = map[ensemble.Method]string{
	ensemble.Mean:           "Takes the mean of the members' values, quantile by quantile.",
	ensemble.Median:         "Takes the median of the members' values, quantile by quantile.",
	ensemble.WeightedMean:   "Takes the mean of the members' values by fixed weights, quantile by quantile.",
	ensemble.WeightedMedian: "Takes the median of the members' values by fixed weights, quantile by quantile.",
	ensemble.LinearPool:     "Mixes the members' distributions, so that their disagreement widens its intervals.",
	ensemble.Trained:        "Weighs the members, and widens its intervals, by how recent rounds had turned out at the time.",
}

// describe returns the metadata of one of the hub's own models.
func describe(output round.Output, simulated bool) submissions.Metadata {
	method := "A program that the hub's operator runs."
	if output.Ensemble != nil {
		method = ensembleMethods[output.Ensemble.Method] + " Each round's manifest says who the members were, and why others were not."
	} else if kind, err := builtin.Find(output.BuiltIn.Model); err == nil {
		method = kind.Method
	}
	metadata := submissions.Metadata{
		{Key: "team_name", Value: "This hub"}, {Key: "model_name", Value: output.Model}, {Key: "methods", Value: method},
	}
	if simulated {
		metadata = append(metadata, submissions.MetadataField{Key: "data_inputs", Value: "Simulated counts"})
	}
	return metadata
}
