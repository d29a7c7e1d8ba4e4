package frozen_test

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/models/frozen"
)

func TestSuite(t *testing.T) { modeltest.Suite{Model: frozen.Model{}}.Run(t) }
