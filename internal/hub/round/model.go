package round

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Made is what one of the hub's own models gave for a date.
type Made struct {
	Table *submissions.Table
	// Result is empty for an external model, whose warnings are in Findings.
	Result   *models.Result
	Withheld []Withheld
	Outlooks []Outlook
	Findings submissions.Findings
}

// RunModel gives a built-in model to the runner, and runs an external one here. The request is one that the hub made.
// If every stratum is withheld, the result comes with the error, since its fits show why.
func RunModel(ctx context.Context, runner jobs.Runner, hub *definition.Hub, settings config.Model, request models.Request) (made Made, err error) {
	if settings.Command != nil {
		return runExternal(ctx, hub, settings, request)
	}
	if request, err = hub.Suit(settings.Model, request); err != nil {
		return made, err
	}
	made.Result, err = runner.Fit(ctx, settings.Model, settings.Set, hub.Truth, request)
	if err != nil {
		return Made{}, err
	}
	for _, n := range made.Result.Strata {
		if n.Withheld != "" {
			made.Withheld = append(made.Withheld, Withheld{n.Stratum, n.Withheld})
		} else if outlook := outlookOf(n, request, hub.Threshold(n.Stratum)); request.Describe && (outlook.Rise != nil || outlook.Above != nil) {
			made.Outlooks = append(made.Outlooks, outlook)
		}
	}
	if len(made.Withheld) == len(made.Result.Strata) {
		return made, fmt.Errorf("every stratum was withheld: %s", made.Withheld[0].Reason)
	}
	made.Table, err = Fit(hub, made.Result.Table(request))
	return made, err
}

func outlookOf(n models.Nowcast, request models.Request, threshold float64) Outlook {
	outlook := Outlook{Stratum: n.Stratum}
	if h := slices.Index(request.Horizons, 0); h >= 0 {
		outlook.Mean = math.Round(n.Estimates[h].Mean)
	}
	if rise, known := n.ChanceOfRise(request); known {
		outlook.Rise = &rise
	}
	if above, known := n.ChanceAbove(request, threshold); known && threshold > 0 {
		outlook.Above, outlook.Threshold = &above, threshold
	}
	return outlook
}

// AnyTarget returns a validator that takes the hub's own columns or the plain ones with a horizon, so that one program or backtest
// serves any hub.
func AnyTarget(hub *definition.Hub) submissions.Validator {
	validator := hub.Validator()
	validator.Spec.Target, validator.Spec.Pathogen, validator.HasMetadata = "", "", nil
	return validator
}

func runExternal(ctx context.Context, hub *definition.Hub, settings config.Model, request models.Request) (Made, error) {
	var levels []string
	for _, level := range request.Levels {
		levels = append(levels, table.FormatNumber(level))
	}
	output, err := settings.Command.Run(ctx, request.Truth.MarshalLong(), []string{
		"FORECAST_DATE=" + request.Truth.Date().String(), "STEP=" + request.Truth.Step().String(), "WINDOW=" + strconv.Itoa(request.Window),
		"HORIZONS=" + strconv.Itoa(-slices.Min(hub.Spec.Horizons)), "MATURITY=" + strconv.Itoa(request.Maturity),
		"AHEAD=" + strconv.Itoa(max(slices.Max(hub.Spec.Horizons), 0)), "LEVELS=" + strings.Join(levels, ","), "SEED=" + strconv.FormatUint(request.Seed, 10),
	})
	if err != nil {
		return Made{}, err
	}
	made := Made{Result: &models.Result{}}
	// A program writes the plain columns in any hub.
	validator := AnyTarget(hub)
	if validator.Spec.Dialect = nil; hub.Hubverse != nil {
		validator.Spec.Levels, validator.Truth = request.Levels, nil
	}
	made.Table, made.Findings = validator.Validate(submissions.Name{Model: settings.ID(), Round: request.Truth.Date()}.Path(), output)
	if made.Table == nil {
		return Made{}, fmt.Errorf("%s", made.Findings[0].In("its output"))
	}
	if made.Table, err = Fit(hub, made.Table); err != nil {
		return Made{}, err
	}
	tasks, err := hub.Spec.Tasks(made.Table)
	for _, stratum := range request.Strata {
		if !slices.ContainsFunc(tasks, func(task submissions.Task) bool { return task.Stratum == stratum }) {
			made.Withheld = append(made.Withheld, Withheld{stratum, "the program gave no nowcast of it"})
		}
	}
	return made, err
}
