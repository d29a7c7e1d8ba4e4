package epinowcast_test

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
)

func TestSuite(t *testing.T) { modeltest.Suite{Model: epinowcast.Model{}, Corrects: true}.Run(t) }
