package hub

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// output returns what the round has of one of the hub's own models. It is empty if there is nothing.
func (j *roundJob) output(model string) round.Output {
	if i := slices.IndexFunc(j.result.Outputs, func(o round.Output) bool { return o.Model == model }); i >= 0 {
		return j.result.Outputs[i]
	}
	return round.Output{}
}

// ownTable returns nil if the model has no nowcast, or one that the hub's present tasks no longer fit.
func (j *roundJob) ownTable(model string) (*submissions.Table, error) {
	if blob := j.output(model).Blob; j.tables[model] == nil && blob != "" {
		content, err := j.store.Get(blob)
		if err != nil {
			return nil, err
		}
		j.tables[model], _ = j.def.Spec.Read(content)
	}
	return j.tables[model], nil
}

// put makes an output the round's. A nowcast that comes out as before keeps the time at which it was first computed.
func (j *roundJob) put(output round.Output, table *submissions.Table) error {
	if table != nil {
		content, err := j.def.Spec.Marshal(table)
		if err != nil {
			return err
		}
		if err := round.CheckOwn(j.def, submissions.Name{Model: output.Model, Round: j.result.Date}, content); err != nil {
			output.Failure, table = err.Error(), nil
		} else if output.Blob, err = j.store.Put(content); err != nil {
			return err
		}
	}
	j.tables[output.Model] = table
	before := j.output(output.Model)
	output.Round, output.Deadline = j.result.Date, j.deadline
	output.Computed, output.Late = j.Status.Fetch.Finished.Truncate(time.Second).UTC(), j.closed
	output.Version, output.SourceCommit, output.TruthSHA256 = buildinfo.Version(), j.tree.Commit, j.truthHash
	if before.Model != "" && before.Blob == output.Blob {
		output.Computed, output.Late = before.Computed, before.Late
		output.Version, output.SourceCommit, output.TruthSHA256 = before.Version, before.SourceCommit, before.TruthSHA256
	}
	j.result.Outputs = append(slices.DeleteFunc(j.result.Outputs, func(o round.Output) bool { return o.Model == output.Model }), output)
	return nil
}

// runModels never touches a nowcast after its deadline. A model that fails keeps its last nowcast of the round.
func (j *roundJob) runModels(ctx context.Context) error {
	if !j.runsModels {
		return nil
	}
	request := j.def.Request(j.result.Date)
	request.Describe = j.result.Date == j.Status.Current
	for _, model := range j.def.Settings.Models {
		run := &round.BuiltInRun{
			Model: model.Model, Settings: model.Set, Window: request.Window, Maturity: request.Maturity, Seed: request.Seed,
			Key: newKey().add(j.rulesKey, j.Status.TruthKey).String(),
		}
		before := j.output(model.ID())
		if before.Blob != "" && (j.closed || before.Final) || before.BuiltIn != nil && before.BuiltIn.Key == run.Key {
			continue
		}
		output := round.Output{Model: model.ID(), BuiltIn: run}
		made, err := round.RunModel(ctx, j.options.Jobs, j.def, model, request)
		run.Withheld, run.Outlooks = made.Withheld, made.Outlooks
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			output.Failure, output.Blob, output.Fits = err.Error(), before.Blob, before.Fits
		}
		if made.Result != nil && len(made.Result.Fits) > 0 {
			fits, err := json.Marshal(made.Result.Fits)
			if err != nil {
				return err
			}
			if output.Fits, err = j.store.Put(fits); err != nil {
				return err
			}
		}
		if err := j.put(output, made.Table); err != nil {
			return err
		}
	}
	return nil
}

// buildEnsembles leaves a final ensemble as it is, unless its round has since been given a deadline of its own.
func (j *roundJob) buildEnsembles(ctx context.Context) error {
	open := slices.DeleteFunc(j.def.Settings.Ensemble.Built(), func(method ensemble.Method) bool {
		before := j.output(config.EnsembleID(method))
		return before.Final && before.Blob != "" && (!j.extended || before.Deadline.Equal(j.deadline))
	})
	if len(open) == 0 {
		return nil
	}
	candidates, build, err := j.candidates()
	if err != nil || len(candidates) == 0 && len(j.entries) == 0 {
		return err
	}
	selection, err := round.Select(j.def, j.result.Date, candidates)
	if err != nil {
		return err
	}
	for _, method := range open {
		build.Method, build.Rosters = method, selection.Rosters
		before := j.output(config.EnsembleID(method))
		output := round.Output{Model: config.EnsembleID(method), Ensemble: new(build), Revisions: before.Revisions}
		if before.Final && before.Blob != "" {
			output.Revisions = append(output.Revisions, fmt.Sprintf("built again because the deadline was moved from %s to %s; its SHA-256 was %s",
				before.Deadline.Format(time.RFC3339), j.deadline.Format(time.RFC3339), before.Blob))
		}
		var table *submissions.Table
		if !selection.Any() {
			output.Failure = fmt.Sprintf("no stratum has the %d members that an ensemble needs", build.Minimum)
		} else if table, err = output.Ensemble.Combine(ctx, j.def, j.result.Date, selection, round.Past{Judge: j.judge(), Rounds: j.versions}); err != nil {
			return err
		}
		if err := j.put(output, table); err != nil {
			return err
		}
	}
	return nil
}

func (j *roundJob) candidates() ([]ensemble.Member, round.EnsembleBuild, error) {
	candidates, barred := round.Candidates(j.def, j.entries, j.result.Verdicts)
	build := round.EnsembleBuild{Minimum: j.def.Settings.Ensemble.Minimum, Barred: barred}
	for _, candidate := range candidates {
		i := slices.IndexFunc(j.entries, func(e round.Entry) bool { return e.Model == candidate.Model })
		build.Candidates = append(build.Candidates, round.Candidate{Model: candidate.Model, Blob: j.entries[i].Blob})
	}
	for _, model := range j.def.Settings.Models {
		if !model.Member {
			continue
		}
		table, err := j.ownTable(model.ID())
		if err != nil {
			return nil, build, err
		}
		if table != nil {
			candidates = append(candidates, ensemble.Member{Model: model.ID(), Table: table})
			build.Candidates = append(build.Candidates, round.Candidate{Model: model.ID(), Blob: j.output(model.ID()).Blob})
		}
	}
	return candidates, build, nil
}
