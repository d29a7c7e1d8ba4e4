package analysis

import (
	"context"
	"errors"

	"github.com/nowcasthub/nowcasthub/truth"
)

// Pandemic has the settings of the pandemic job.
type Pandemic struct{}

// Name is part of [Job].
func (*Pandemic) Name() string { return PandemicName }

// Needs is part of [Job].
func (*Pandemic) Needs(*truth.Counts) (Needs, bool) { return Needs{}, false }

// Run is part of [Job].
func (*Pandemic) Run(context.Context, Inputs) ([]File, error) { return nil, errors.ErrUnsupported }
