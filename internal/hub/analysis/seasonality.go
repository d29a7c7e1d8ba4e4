package analysis

import (
	"context"
	"errors"

	"github.com/nowcasthub/nowcasthub/truth"
)

// Seasonality has the settings of the seasonality job.
type Seasonality struct{}

// Name is part of [Job].
func (Seasonality) Name() string { return SeasonalityName }

// Needs is part of [Job].
func (Seasonality) Needs(*truth.Counts) (Needs, bool) { return Needs{}, false }

// Run is part of [Job].
func (Seasonality) Run(context.Context, Inputs) ([]File, error) { return nil, errors.ErrUnsupported }
