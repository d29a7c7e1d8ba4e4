package seasonality_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

var replicates = flag.Int("replicates", 60, "simulated series for each case of TestIntervalsCover")

// A city has a season of its own, a cosine with a known peak and ratio, and the cold adds to it for a week.
type city struct {
	years, peak, coldest int
	level, ratio, cold   float64
}

func wave(date calendar.Date, peak int) float64 {
	return math.Cos(2 * math.Pi * float64(seasonality.DayOfYear(date)-peak) / seasonality.Days)
}

func (c city) simulate(seed uint64) seasonality.Series {
	random := rand.New(rand.NewPCG(seed, 0))
	s := seasonality.Series{Name: "cases", Start: calendar.New(2009, 3, 2), Step: calendar.Daily}
	var temperatures []float64
	var weather float64
	for i := range 364 * c.years {
		date := s.Date(i)
		weather = 0.7*weather + 2.5*random.NormFloat64()
		temperatures = append(temperatures, 12-8*wave(date, c.coldest)+weather)
		effect := math.Log(c.ratio)/2*wave(date, c.peak) + c.cold*(12-stats.Mean(temperatures[max(i-6, 0):])) + 0.02*float64(date.Weekday())
		s.Counts = append(s.Counts, stats.NegativeBinomial{Mean: c.level * math.Exp(effect), Size: 100}.Rand(random))
	}
	s.Drivers = []seasonality.Driver{{Name: "temperature", Values: temperatures}}
	return s
}

// attributable is the true fraction of given counts. The method takes these weights as known.
func (c city) attributable(weights []float64) float64 {
	var remaining, total float64
	for day, weight := range weights {
		remaining += weight / math.Pow(c.ratio, (1+wave(calendar.New(2000, 1, day+1), c.peak))/2)
		total += weight
	}
	return 1 - remaining/total
}

func alone(s seasonality.Series) seasonality.Series {
	s.Drivers = nil
	return s
}

// weekly dates each week by its last day.
func weekly(daily seasonality.Series) seasonality.Series {
	s := seasonality.Series{Start: daily.Start + 6, Step: calendar.Weekly, WeekDate: seasonality.LastDay, Drivers: make([]seasonality.Driver, 1)}
	for i := 0; i+7 <= len(daily.Counts); i += 7 {
		s.Counts = append(s.Counts, math.Round(7*stats.Mean(daily.Counts[i:i+7])))
		s.Drivers[0].Values = append(s.Drivers[0].Values, stats.Mean(daily.Drivers[0].Values[i:i+7]))
	}
	return s
}

func blank(values []float64, where func(i int) bool) {
	for i := range values {
		if where(i) {
			values[i] = math.NaN()
		}
	}
}

func quick(kind seasonality.Kind) seasonality.Options {
	return seasonality.Options{Basis: seasonality.Basis{Kind: kind}, Draws: 200, Sensitivity: []int{}}
}

func warns(r *seasonality.Result, kind seasonality.WarningKind) bool {
	return slices.ContainsFunc(r.Warnings, func(w seasonality.Warning) bool { return w.Kind == kind })
}

var southern = city{years: 8, peak: 200, coldest: 190, level: 150, ratio: 1.2, cold: 0.015}

func TestAdjustmentRecoversTheSeasonBeneathTheDriver(t *testing.T) {
	t.Parallel()
	gappy, twoDrivers := southern.simulate(2), southern.simulate(3)
	blank(gappy.Counts, func(i int) bool { return i%11 == 0 || i > 700 && i < 1100 })
	blank(gappy.Drivers[0].Values, func(i int) bool { return i%200 == 0 })
	holiday := seasonality.Driver{Name: "holiday", CrossBasis: seasonality.CrossBasis{Lag: new(0)}}
	for i := range twoDrivers.Counts {
		holiday.Values = append(holiday.Values, 0)
		if wave(twoDrivers.Date(i), 200) > 0.5 && i%3 == 0 {
			holiday.Values[i] = 1
			twoDrivers.Counts[i] *= 2
		}
	}
	twoDrivers.Drivers = append(twoDrivers.Drivers, holiday)
	for name, series := range map[string]seasonality.Series{
		"daily": southern.simulate(1), "weekly": weekly(southern.simulate(1)), "with gaps": gappy, "two drivers": twoDrivers,
	} {
		r := analyse(t, series, quick(seasonality.Spline))
		checkWithin(t, name+": adjusted log ratio", r.Adjusted.LogPTR, math.Log(southern.ratio), 3*r.Adjusted.SELogPTR)
		checkDay(t, name+": peak", r.Adjusted.Peak, southern.peak, 15)
		if r.Change.LogPTRCI[1] > -0.1 || r.Adjusted.SELogPTR > 0.04 || r.Seasons[0].JunAug.Mean < r.Seasons[0].DecFeb.Mean {
			t.Errorf("%s: change %+v, adjusted %+v, seasons %+v", name, r.Change, r.Adjusted.Summary, r.Seasons)
		}
	}
}

func TestIntervalsCover(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		level float64
		shape func(seasonality.Series) seasonality.Series
	}{
		"daily":        {40, func(s seasonality.Series) seasonality.Series { return s }},
		"small counts": {0.5, func(s seasonality.Series) seasonality.Series { return s }},
		"weekly":       {40, weekly},
	} {
		truth := city{years: 3, peak: 364, level: c.level, ratio: 2}
		var covered [3]float64
		for seed := range *replicates {
			r := analyse(t, alone(c.shape(truth.simulate(uint64(seed)))), quick(seasonality.Cosinor))
			e, af := r.Unadjusted, truth.attributable(r.MeanCounts)
			forward := func(day int) int { return (day - e.PeakCI[0] + seasonality.Days) % seasonality.Days }
			for i, inside := range []bool{
				e.PTRCI[0] <= truth.ratio && truth.ratio <= e.PTRCI[1], forward(truth.peak) <= forward(e.PeakCI[1]), e.AFCI[0] <= af && af <= e.AFCI[1],
			} {
				if inside {
					covered[i] += 1 / float64(*replicates)
				}
			}
		}
		t.Logf("%s: coverage of ratio, peak and fraction %.3f", name, covered)
		if slices.Min(covered[:]) < 0.85 {
			t.Errorf("%s: the 95%% intervals of ratio, peak and fraction cover %.2f", name, covered)
		}
	}
}

func TestEveryBasisFindsThePeak(t *testing.T) {
	t.Parallel()
	series := alone(city{years: 6, peak: 197, level: 500, ratio: 2}.simulate(1))
	for basis, peak := range map[seasonality.Basis]int{
		{DF: 7}: 197, {Kind: seasonality.Cosinor}: 197, {Kind: seasonality.Fourier, DF: 6}: 197, {Kind: seasonality.Months}: 183,
	} {
		e := analyse(t, series, seasonality.Options{Basis: basis, Draws: 100, Sensitivity: []int{}}).Unadjusted
		checkDay(t, basis.String(), e.Peak, peak, 8)
		checkWithin(t, basis.String(), e.PTR, 2, 0.06)
	}
}

func TestAWeekIsPlacedByItsMiddle(t *testing.T) {
	t.Parallel()
	byLast := weekly(southern.simulate(1))
	byFirst := byLast
	byFirst.Start, byFirst.WeekDate = byLast.Start-6, seasonality.FirstDay
	options := quick(seasonality.Spline)
	if diff := cmp.Diff(analyse(t, byLast, options).Adjusted, analyse(t, byFirst, options).Adjusted, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestGapsInADriver(t *testing.T) {
	t.Parallel()
	series := city{years: 3, level: 50, ratio: 1.5}.simulate(1)
	blank(series.Drivers[0].Values, func(i int) bool { return i%50 == 49 })
	if r := analyse(t, series, quick(seasonality.Cosinor)); r.Adjusted.N != 1092-21-21*22 || !warns(r, seasonality.CountsLost) {
		t.Errorf("%d counts, warnings %v", r.Adjusted.N, r.Warnings)
	}
	series.Drivers[0].CrossBasis.Fill = 1
	if r := analyse(t, series, quick(seasonality.Cosinor)); r.Adjusted.N != 1092-21 || r.Drivers[0].Filled != 21 {
		t.Errorf("filled: %d counts, driver %+v", r.Adjusted.N, r.Drivers[0])
	}
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	plain := city{years: 3, peak: 20, level: 50, ratio: 1.5}
	for kind, change := range map[seasonality.WarningKind]func(*seasonality.Series){
		seasonality.Shifted: func(s *seasonality.Series) {
			*s = city{years: 4, peak: 130, coldest: 15, level: 200, ratio: 1.2, cold: 0.03}.simulate(1)
		},
		seasonality.NoSeason:     func(s *seasonality.Series) { *s = city{years: 3, level: 50, ratio: 1}.simulate(1) },
		seasonality.NoSeasonLeft: func(s *seasonality.Series) { *s = city{years: 3, level: 50, ratio: 1, cold: 0.03}.simulate(1) },
		seasonality.Imprecise:    func(s *seasonality.Series) { *s = alone(city{years: 3, level: 0.01, ratio: 100}.simulate(1)) },
		seasonality.Unseen:       func(s *seasonality.Series) { blank(s.Counts, func(i int) bool { return wave(s.Date(i), 200) > 0.8 }) },
		seasonality.NotCounts:    func(s *seasonality.Series) { s.Counts[9] = 0.5 },
		seasonality.MissingCode:  func(s *seasonality.Series) { s.Drivers[0].Values[99] = -999 },
		seasonality.Autocorrelated: func(s *seasonality.Series) {
			for i := 400; i < 460; i++ {
				s.Counts[i] *= 4
			}
		},
	} {
		series := plain.simulate(1)
		change(&series)
		if r := analyse(t, series, quick(seasonality.Cosinor)); !warns(r, kind) {
			t.Errorf("no warning %s among %v", kind, r.Warnings)
		}
	}
	if r := analyse(t, plain.simulate(1), quick(seasonality.Cosinor)); len(r.Warnings) > 0 {
		t.Errorf("a plain series has the warnings %v", r.Warnings)
	}
}

func TestAutocorrelationPairsByTimeAcrossGaps(t *testing.T) {
	t.Parallel()
	series, random, noise := alone(city{years: 8, ratio: 1}.simulate(1)), rand.New(rand.NewPCG(1, 1)), 0.0
	for i := range series.Counts {
		noise = 0.5*noise + random.NormFloat64()
		series.Counts[i] = math.Round(10000 + 100*noise)
	}
	blank(series.Counts, func(i int) bool { return i%3 == 0 })
	for lag, got := range analyse(t, series, quick(seasonality.Cosinor)).Unadjusted.Autocorrelation[:4] {
		checkWithin(t, "autocorrelation", got, math.Pow(0.5, float64(lag+1)), 0.08)
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*seasonality.Series){
		"too short: it covers 700 days": func(s *seasonality.Series) { blank(s.Counts, func(i int) bool { return i >= 700 }) },
		"cases is -1 on 2009-03-03":     func(s *seasonality.Series) { s.Counts[1] = -1 },
		"cases is always 0":             func(s *seasonality.Series) { clear(s.Counts) },
		"temperature: it is always 0":   func(s *seasonality.Series) { clear(s.Drivers[0].Values) },
		"has 5 values for 1092 counts":  func(s *seasonality.Series) { s.Drivers[0].Values = s.Drivers[0].Values[:5] },
		"not increasing percentiles":    func(s *seasonality.Series) { s.Drivers[0].CrossBasis.Knots = []float64{75, 10} },
		"lack a driver at some lag":     func(s *seasonality.Series) { blank(s.Drivers[0].Values, func(i int) bool { return i%7 == 0 }) },
		"at least half of the year":     func(s *seasonality.Series) { blank(s.Counts, func(i int) bool { return wave(s.Date(i), 60) < 0.3 }) },
		"do not determine the curve":    func(s *seasonality.Series) { blank(s.Counts, func(i int) bool { return wave(s.Date(i), 200) > 0.8 }) },
		"did not converge": func(s *seasonality.Series) {
			for i := range s.Counts {
				if s.Date(i).Format("Jan") == "Jul" {
					s.Counts[i] = 0
				}
			}
		},
	} {
		series := city{years: 3, level: 50, ratio: 1.5}.simulate(1)
		change(&series)
		if _, err := seasonality.Analyse(t.Context(), series, quick(seasonality.Months)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestSensitivityHasNoDefaultDF(t *testing.T) {
	t.Parallel()
	if err := (seasonality.Options{Sensitivity: []int{0, 4}}).Check(); err == nil || !strings.Contains(err.Error(), "0 df are out of range") {
		t.Errorf("the error is %v", err)
	}
}
