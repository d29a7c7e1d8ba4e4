package analysis

import (
	"context"
	"errors"

	"github.com/nowcasthub/nowcasthub/truth"
)

// Mortality has the settings of the mortality job.
type Mortality struct{}

// Name is part of [Job].
func (Mortality) Name() string { return MortalityName }

// Needs is part of [Job].
func (Mortality) Needs(*truth.Counts) (Needs, bool) { return Needs{}, false }

// Run is part of [Job].
func (Mortality) Run(context.Context, Inputs) ([]File, error) { return nil, errors.ErrUnsupported }
