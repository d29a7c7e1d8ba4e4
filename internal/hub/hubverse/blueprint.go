package hubverse

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Workflow is a GitHub workflow that validates the files of a pull request.
//
//go:embed template/validate.yml
var Workflow []byte

// WorkflowFile is the place of [Workflow].
const WorkflowFile = ".github/workflows/validate.yml"

//go:embed template/model-metadata-schema.json
var metadataSchemaJSON []byte

const schemas = "https://raw.githubusercontent.com/hubverse-org/schemas/main/v6.0.0/"

// A Blueprint is what the config of a new hub is made from. It has one target, with quantiles and an optional mean.
type Blueprint struct {
	Name, Zone, Quantity string
	Spec                 submissions.Spec
	Rounds               []calendar.Date
	// RoundColumn names the task id of the round's date. Opens and Closes are the window, in days from that date.
	RoundColumn   string
	Opens, Closes int
}

// Files returns the config, in version 6 of the schemas.
func (b Blueprint) Files() ([]File, error) {
	if b.Zone == "UTC" {
		b.Zone = "Atlantic/Reykjavik" // the schema lists only places, and this one keeps UTC all year
	}
	admin := struct {
		Schema     string            `json:"schema_version"`
		Repository map[string]string `json:"repository"`
		adminJSON
	}{schemas + "admin-schema.json", map[string]string{"host": "github", "owner": "example", "name": "hub"}, adminJSON{
		Name: b.Name, Maintainer: "The hub's maintainers", Contact: Contact{"The hub's maintainers", "hub@example.org"},
		FileFormat: []string{"csv", "parquet"}, TimeZone: b.Zone,
	}}
	targetData := struct {
		Schema string          `json:"schema_version"`
		Unit   []string        `json:"observable_unit"`
		Series map[string]bool `json:"time-series"`
		targetDataJSON
	}{
		schemas + "target-data-schema.json", append(slices.Clone(b.Spec.StratumColumns), submissions.TargetEndDateColumn),
		map[string]bool{"versioned": true}, targetDataJSON{submissions.TargetEndDateColumn},
	}
	files := []File{{SchemaFile, metadataSchemaJSON}}
	for i, value := range []any{admin, b.tasks(), targetData} {
		content, err := json.MarshalIndent(value, "", "  ")
		if err != nil {
			return nil, err
		}
		files = append(files, File{[]string{AdminFile, TasksFile, TargetDataFile}[i], append(content, '\n')})
	}
	if spec := b.Spec; !slices.ContainsFunc(b.Rounds, func(date calendar.Date) bool { return spec.Task(truth.Stratum{}, date, 0).End != date }) {
		files = append(files, File{ValidationsFile, fmt.Appendf(nil, validations, b.RoundColumn, spec.Step)})
	}
	return files, nil
}

const validations = `default:
  validate_model_data:
    horizon_timediff:
      fn: "opt_check_tbl_horizon_timediff"
      pkg: "hubValidations"
      args:
        t0_colname: "%s"
        t1_colname: "target_end_date"
        timediff: !expr lubridate::%ss(1)
`

func (b Blueprint) tasks() tasksJSON {
	whole := func(n int) scalar { return scalar{strconv.Itoa(n), columnar.Integer} }
	var rounds, ends, horizons, levels scalars
	var endDates []calendar.Date
	for _, date := range b.Rounds {
		rounds = append(rounds, scalar{text: date.String()})
		for _, horizon := range b.Spec.Horizons {
			endDates = append(endDates, b.Spec.Task(truth.Stratum{}, date, horizon).End)
		}
	}
	slices.Sort(endDates)
	for _, end := range slices.Compact(endDates) {
		ends = append(ends, scalar{text: end.String()})
	}
	for _, horizon := range b.Spec.Horizons {
		horizons = append(horizons, whole(horizon))
	}
	for _, level := range b.Spec.Levels {
		levels = append(levels, scalar{idOf(submissions.QuantileAt(level)), columnar.Double})
	}
	ids := taskIDs{{b.RoundColumn, choices{Optional: rounds}}}
	for c, column := range b.Spec.StratumColumns {
		var values scalars
		for _, stratum := range b.Spec.Strata {
			if value := (scalar{text: stratum.Values()[c]}); !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
		ids = append(ids, taskID{column, choices{Optional: values}})
	}
	ids = append(ids, taskID{submissions.HorizonColumn, choices{Optional: horizons}}, taskID{submissions.TargetEndDateColumn, choices{Optional: ends}})
	value := valueRule{Type: columnar.Double, Minimum: new(0.0)}
	return tasksJSON{SchemaVersion: schemas + "tasks-schema.json", Derived: []string{submissions.TargetEndDateColumn}, Rounds: []roundJSON{{
		FromVariable: true, ID: b.RoundColumn, Due: dueJSON{b.RoundColumn, whole(b.Opens), whole(b.Closes)},
		ModelTasks: []modelTaskJSON{{
			TaskIDs: ids,
			Outputs: map[string]outputJSON{
				"mean": {IDs: &choices{}, Value: value}, "quantile": {IDs: &choices{Required: levels}, IsRequired: true, Value: value},
			},
			Targets: []Target{{
				ID: cmp.Or(b.Spec.Target, "count"), Name: b.Quantity, Units: "count", Type: "discrete", StepAhead: true, TimeUnit: b.Spec.Step.String(),
			}},
		}},
	}}}
}
