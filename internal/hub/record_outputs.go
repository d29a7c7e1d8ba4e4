package hub

import (
	"context"
	"encoding/json"
	"path"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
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
		return record.Remove(name.Path())
	}
	if metadata := submissions.MetadataPath(output.Model); !record.Has(metadata) {
		if err := record.Write(metadata, describe(output, d.hub.Settings.Simulated).Marshal()); err != nil {
			return err
		}
	}
	return d.recordBlob(ctx, record, name.Path(), output.Blob)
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
		method = ensembleMethods[output.Ensemble.Method] + " The members of a stratum are the models that were on time and complete, " +
			"and not below the count already reported."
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
