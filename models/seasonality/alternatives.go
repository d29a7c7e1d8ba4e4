package seasonality

import (
	"context"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// An Alternative is the analysis with another basis.
type Alternative struct {
	Basis Basis `json:"basis"`
	// A model that could not be fitted is nil, and Failure says why.
	Unadjusted *Summary `json:"unadjusted"`
	Adjusted   *Summary `json:"adjusted"`
	Failure    string   `json:"failure,omitempty"`
}

func (r *Result) tryAlternatives(ctx context.Context, designs []*design, sensitivity []int) error {
	if sensitivity == nil {
		sensitivity = []int{3, 4, 5, 6, 8, 10, 12}
	}
	var bases []Basis
	for _, kind := range Kinds() {
		basis := Basis{Kind: kind}.withDefaults()
		if basis.Kind == r.Basis.Kind {
			basis = r.Basis
		}
		bases = append(bases, basis)
	}
	kinds := len(bases)
	if r.Basis.Kind == Spline {
		sensitivity = append(slices.Clone(sensitivity), r.Basis.DF)
	}
	for _, df := range slices.Compact(slices.Sorted(slices.Values(sensitivity))) {
		bases = append(bases, Basis{Spline, df}.withDefaults())
	}
	all := make([]Alternative, len(bases))
	r.Bases, r.Sensitivity = all[:kinds:kinds], all[kinds:]
	return parallel.Each(ctx, len(bases), func(i int) error {
		all[i] = r.try(designs, bases[i])
		return nil
	})
}

func (r *Result) try(designs []*design, basis Basis) Alternative {
	a := Alternative{Basis: basis}
	if basis == r.Basis {
		if a.Unadjusted = new(r.Unadjusted.Summary); r.Adjusted != nil {
			a.Adjusted = new(r.Adjusted.Summary)
		}
		return a
	}
	for _, d := range designs {
		m, err := d.fit(basis)
		switch {
		case err != nil:
			a.Failure = err.Error()
			return a
		case d.adjusted:
			a.Adjusted = new(m.summary(r.MeanCounts))
		default:
			a.Unadjusted = new(m.summary(r.MeanCounts))
		}
	}
	return a
}
