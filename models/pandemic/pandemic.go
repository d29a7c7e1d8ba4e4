// Package pandemic simulates the spread of an infection through a network of cities, after Flahault, Vergu and Boëlle,
// "Potential for a global dynamic of Influenza A (H1N1)", BMC Infectious Diseases 9:129 (2009).
//
// Each city has susceptible, exposed, infectious and removed people. Time passes in half days, transmission follows the
// season of a city's zone, and the exposed travel. [Simulate] runs a [Scenario] on a [Network] many times.
//
// A run depends only on the network, the scenario, the seed and its number. To spread the work over processes, send each
// a [Batch] and [Collect] the runs that come back; both pass through JSON unchanged. The results are the same however the
// runs were batched.
package pandemic

import (
	"context"
	"fmt"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Simulate makes a number of runs, on all cores.
func Simulate(ctx context.Context, n Network, s Scenario, seed uint64, runs int) (*Results, error) {
	whole := Batch{Network: n, Scenario: s, Seed: seed, Count: runs}
	m, err := whole.model()
	if err != nil {
		return nil, err
	}
	results := &Results{m, n.StandIn, make([]Run, runs)}
	err = parallel.Each(ctx, runs, func(i int) error {
		results.runs[i] = m.run(seed, i)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// A Batch is the runs with the numbers First to First + Count − 1.
type Batch struct {
	Network  Network  `json:"network"`
	Scenario Scenario `json:"scenario"`
	Seed     uint64   `json:"seed"`
	First    int      `json:"first"`
	Count    int      `json:"count"`
}

// Split checks the batch, and cuts it into ones of at most size runs.
func (b Batch) Split(size int) (batches []Batch, err error) {
	if _, err := b.model(); err != nil {
		return nil, err
	}
	for end := b.First + b.Count; b.First < end; b.First += b.Count {
		b.Count = min(max(size, 1), end-b.First)
		batches = append(batches, b)
	}
	return batches, nil
}

// Run makes the batch's runs, on one core.
func (b Batch) Run(ctx context.Context) ([]Run, error) {
	m, err := b.model()
	if err != nil {
		return nil, err
	}
	runs := make([]Run, b.Count)
	for i := range runs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		runs[i] = m.run(b.Seed, b.First+i)
	}
	return runs, nil
}

func (b Batch) model() (*model, error) {
	if b.First < 0 || b.Count < 1 {
		return nil, fmt.Errorf("%d runs from number %d are asked for; give at least 1, from number 0 or later", b.Count, b.First)
	}
	m, err := newModel(b.Network, b.Scenario)
	if err != nil {
		return nil, err
	}
	// Quantiles need every run, so all are kept.
	const mostBytes = 4 << 30
	runBytes := len(m.cities)*(64+4*b.Scenario.weeks()) + 8*len(zones)*b.Scenario.Days + 128
	if most := mostBytes / runBytes; b.Count > most {
		return nil, fmt.Errorf("%s runs of this network and length could need over 4 GiB of memory; give at most %s",
			words.Integer(b.Count), words.Integer(most))
	}
	return m, nil
}
