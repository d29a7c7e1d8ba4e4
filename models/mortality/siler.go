package mortality

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/mortality/internal/field"
)

// SilerParameters are those of the geo-temporal Siler model. At the midpoint x of an age group,
//
//	ln(100,000 m) = (N0 exp(Lambda x) + C)(1 - w) + (M x + B) w + Beta z + φ + e
//	w = 1 / (1 + exp(3 (Kappa - x))),  z = (year - TimeCentre) / TimeSD
//
// where e is noise with the standard deviation SigmaObs, and φ is a Gaussian field with the precision
// (I - RhoLoc W) ⊗ AR1(RhoAge) ⊗ AR1(RhoTime) / Sigma², for the 0/1 adjacency matrix W.
type SilerParameters struct {
	N0         float64 `json:"N0"`
	Lambda     float64 `json:"lambda"`
	C          float64 `json:"c"`
	M          float64 `json:"m"`
	B          float64 `json:"b"`
	Kappa      float64 `json:"kappa"`
	Beta       float64 `json:"beta"`
	SigmaObs   float64 `json:"sigma_obs"`
	Sigma      float64 `json:"sigma"`
	RhoAge     float64 `json:"rho_age"`
	RhoTime    float64 `json:"rho_time"`
	RhoLoc     float64 `json:"rho_loc"`
	TimeCentre float64 `json:"time_centre"`
	TimeSD     float64 `json:"time_sd"`
}

var logPer100000 = math.Log(100_000)

func (p SilerParameters) adultShare(x float64) float64 { return 1 / (1 + math.Exp(3*(p.Kappa-x))) }

func (p SilerParameters) skeleton(x float64) float64 {
	w := p.adultShare(x)
	return (p.N0*math.Exp(p.Lambda*x)+p.C)*(1-w) + (p.M*x+p.B)*w
}

func (p SilerParameters) time(year int) float64 { return (float64(year) - p.TimeCentre) / p.TimeSD }

// A SilerFit is the geo-temporal model of one sex.
type SilerFit struct {
	Sex        string          `json:"sex"`
	Parameters SilerParameters `json:"parameters"`
	// NLL is the negative log likelihood with φ integrated out, constants included. With more than 1,000 missing cells, its
	// determinant is approximate.
	NLL float64 `json:"nll"`
	// Cells were fitted, and Missing ones were zero or absent in a year that has others.
	Cells   int `json:"cells"`
	Missing int `json:"missing"`
	// Starts are the searches that were run to their end, the best first.
	Starts []SilerStart `json:"starts,omitempty"`
}

// A SilerStart says where one search ended.
type SilerStart struct {
	Kappa     float64 `json:"kappa"`
	NLL       float64 `json:"nll"`
	Converged bool    `json:"converged"`
}

// exactGaps is the number of missing cells up to which the final likelihood and intervals treat all jointly.
const exactGaps = 1000

// A surface has the log rates of one sex, in the years and regions that have any.
type surface struct {
	sex     string
	regions []string
	x       []float64
	years   []int
	y       []float64 // ln(100,000 m) by region, age and year; NaN where missing
	graph   field.Graph
}

func newSurface(data *Data, sex string, fitted Period, neighbours []Neighbours) *surface {
	s := &surface{sex: sex, x: midpoints(data.ages), years: data.yearsWithRates(data.regions, sex, fitted)}
	for _, region := range data.regions {
		if len(data.yearsWithRates([]string{region}, sex, fitted)) == 0 {
			continue
		}
		s.regions = append(s.regions, region)
		for _, age := range data.ages {
			for _, year := range s.years {
				y := math.NaN()
				if rate := data.Rate(region, sex, year, age.Start); rate > 0 {
					y = math.Log(rate) + logPer100000
				}
				s.y = append(s.y, y)
			}
		}
	}
	var pairs [][2]int
	for _, pair := range neighbours {
		a, hasA := slices.BinarySearch(s.regions, pair.A)
		if b, hasB := slices.BinarySearch(s.regions, pair.B); hasA && hasB && a != b {
			pairs = append(pairs, [2]int{a, b})
		}
	}
	s.graph = field.NewGraph(max(len(s.regions), 1), pairs)
	return s
}

func (s *surface) ageAxis(rho float64) field.Axis {
	steps := make([]int, len(s.x))
	for a := range steps {
		steps[a] = a
	}
	return field.AR1(steps, rho)
}

// mean returns the skeleton and the trend on the grid.
func (s *surface) mean(p SilerParameters) []float64 {
	region := make([]float64, 0, len(s.x)*len(s.years))
	for _, x := range s.x {
		level := p.skeleton(x)
		for _, year := range s.years {
			region = append(region, level+p.Beta*p.time(year))
		}
	}
	return slices.Repeat(region, len(s.regions))
}

// timeScale returns parameters that have only the mean and standard deviation of the years.
func (s *surface) timeScale() (p SilerParameters) {
	years := make([]float64, len(s.years))
	for t, year := range s.years {
		years[t] = float64(year)
	}
	p.TimeCentre, p.TimeSD = stat.MeanStdDev(years, nil)
	return p
}

func (s *surface) check(p SilerParameters) error {
	if p.SigmaObs > 0 && p.Sigma > 0 && p.TimeSD > 0 && math.Abs(p.RhoAge) < 1 && math.Abs(p.RhoTime) < 1 &&
		math.Abs(p.RhoLoc)*float64(s.graph.MostNeighbours) < 1 {
		return nil
	}
	return fmt.Errorf("the given parameters are out of range: the standard deviations must be positive, rho_age and rho_time "+
		"below 1, and rho_loc below 1/%d", max(s.graph.MostNeighbours, 1))
}

func (f *fitting) siler(ctx context.Context, o Options) error {
	const leastAges = 4
	if len(f.data.ages) < leastAges {
		return fmt.Errorf("%s needs at least %d age groups, and the data have %d; use %s", Siler, leastAges, len(f.data.ages), LeeCarter)
	}
	var surfaces []*surface
	for _, sex := range f.data.sexes {
		s := newSurface(f.data, sex, f.Fitted, o.Neighbours)
		if !f.isLongEnough("sex "+words.Quote(sex), len(s.years)) {
			continue
		}
		surfaces = append(surfaces, s)
		for _, region := range f.data.regions {
			if !slices.Contains(s.regions, region) {
				f.isLongEnough(population(region, sex), 0)
			}
		}
	}
	posteriors := make([]*posterior, len(surfaces))
	if err := parallel.Each(ctx, len(surfaces), func(i int) (err error) {
		if posteriors[i], err = surfaces[i].fit(ctx, o.Parameters); err != nil {
			return fmt.Errorf("%s, sex %s: %w", Siler, words.Quote(surfaces[i].sex), err)
		}
		return nil
	}); err != nil {
		return err
	}
	missing := 0
	for _, p := range posteriors {
		f.Siler, missing = append(f.Siler, p.SilerFit), missing+p.Missing
		for r, region := range p.surface.regions {
			for year := f.Forecast.From; year <= f.Forecast.To; year++ {
				f.tables.add(region, p.Sex, year, p.predict(r, year))
			}
		}
	}
	if missing > 0 {
		f.notef("%s treated %s as missing", Siler, words.Count(missing, "zero or absent cell"))
	}
	if len(f.data.regions) > 1 && len(o.Neighbours) == 0 {
		f.notef("%s was given no neighbours, so its regions share their parameters but are not correlated", Siler)
	}
	return nil
}

func (s *surface) fit(ctx context.Context, given map[string]SilerParameters) (*posterior, error) {
	p, isGiven := given[s.sex]
	var starts []SilerStart
	var err error
	if isGiven {
		err = s.check(p)
	} else {
		p, starts, err = newSearch(s).run(ctx, mostSteps)
	}
	if err != nil {
		return nil, err
	}
	result, err := s.condition(p)
	if err == nil {
		result.Starts = starts
	}
	return result, err
}
