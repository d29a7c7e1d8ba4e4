// Package analysis has the jobs that a hub runs beside its nowcasts. Each turns its settings and input files into
// result files, which the hub keeps, records and shows.
package analysis

import (
	"context"

	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Settings are the section "analyses" of a hub's settings.
type Settings struct {
	Seasonality Seasonality `yaml:"seasonality"`
	Mortality   Mortality   `yaml:"mortality"`
	Pandemic    *Pandemic   `yaml:"pandemic"`
}

// The names of the jobs, which are also those of their documents and pages.
const (
	SeasonalityName = "seasonality"
	MortalityName   = "mortality"
	PandemicName    = "pandemic"
)

// Jobs returns every job, whether or not it applies.
func (s Settings) Jobs() []Job {
	return []Job{s.Seasonality, s.Seasonality.Truth, s.Mortality, s.Pandemic}
}

// A Job is run again only when its settings, as JSON, or what it needs have changed.
type Job interface {
	Name() string
	// Needs returns false if the hub does not run the job.
	Needs(counts *truth.Counts) (Needs, bool)
	Run(ctx context.Context, inputs Inputs) ([]File, error)
}

// Needs are what a job reads.
type Needs struct {
	// Tables and Files may have empty paths, which are passed over. The hub's settings for tables apply to the first.
	Tables, Files []yamlfile.Path
	Truth         bool
}

// Inputs are what a job is given.
type Inputs struct {
	Content map[yamlfile.Path][]byte
	Truth   *truth.Counts
	// Total is the hub's main stratum, Quantity what it counts, and Maturity the steps after which a count is final.
	Total     truth.Stratum
	Quantity  string
	Maturity  int
	Seed      uint64
	Simulated bool
	Jobs      jobs.Runner
}

// A File is a result. Its name has no folder.
type File struct {
	Name    string
	Content []byte
}
