package pooled

import (
	"math"
	"slices"
)

// A ratio is a factor learned as what came over what was expected without it, both with exponentially fading weights.
type ratio struct{ came, expected float64 }

func (r *ratio) add(came, expected float64) { r.came, r.expected = r.came+came, r.expected+expected }

// towards shrinks the ratio towards a prior that counts for some cases.
func (r ratio) towards(prior, cases float64) float64 {
	return (r.came + cases*prior) / (r.expected + cases)
}

func fade(ratios []ratio, halfLife float64) {
	kept := math.Exp2(-1 / halfLife)
	for i := range ratios {
		ratios[i].came, ratios[i].expected = kept*ratios[i].came, kept*ratios[i].expected
	}
}

// knots place each delay between two knots of a piecewise linear curve, which are at 1, 2, 4, 8, …, and in a band.
type knots struct {
	count       int
	left, band  []int
	share, base []float64 // the weight of the right knot; the curve that rates are relative to
}

// bandStarts are the first delays of the bands, within which the weekday has one effect.
var bandStarts = []int{1, 2, 3, 4, 6, 9, 15}

const bands, kinds = 7, 7

func newKnots(maxDelay int) knots {
	k := knots{count: 2, left: make([]int, maxDelay+1), band: make([]int, maxDelay+1), share: make([]float64, maxDelay+1), base: make([]float64, maxDelay+1)}
	for d, from, to := 1, 1, 2; d <= maxDelay; d++ {
		if d == to {
			from, to, k.count = to, 2*to, k.count+1
		}
		k.left[d], k.share[d], k.base[d] = k.count-2, float64(d-from)/float64(to-from), math.Pow(float64(d), -1.5)
		next, _ := slices.BinarySearch(bandStarts, d+1)
		k.band[d] = next - 1
	}
	return k
}

// rates say by what share a row's count grows at each delay: the product of a factor for the delay and one for the kind of
// the report date. A stratum's factors are relative to the root's.
type rates struct {
	delays  []ratio // by knot
	weekday []ratio // by band and kind
	shocks  [bands]ratio

	byDelay   []float64
	byWeekday [bands][kinds]float64
	// scatter is the usual size of a report's departure from what was expected.
	scatter ratio
	// peak is the largest recent departure.
	peak float64
}

func newRates(f *family) rates {
	r := rates{
		delays: make([]ratio, f.knots.count), weekday: make([]ratio, bands*kinds),
		byDelay: make([]float64, f.maxDelay+1),
	}
	for band := range r.byWeekday {
		copy(r.byWeekday[band][:], slices.Repeat([]float64{1}, kinds))
	}
	return r
}

// Priors count for this many cases: the root's weekday factors towards 1, a stratum's own factors towards the root's, and one of
// its knots towards its neighbours.
const rootWeekdayCases, ownCases, ownKnotCases = 10, 30, 300

// learn takes in the report of one date.
func (f *family) learn(date int) {
	for _, m := range f.members {
		if date <= m.LastReport {
			f.observe(m, date)
		}
	}
	f.updateRoot()
	for _, m := range f.members[1:] {
		f.updatePart(m)
	}
}

func (f *family) observe(m *member, date int) {
	root, k, kind := f.root, &f.knots, m.kinds[date]
	delayLife, weekdayLife := f.ownDelay, f.ownWeekday
	if m == root {
		delayLife, weekdayLife = f.delay, f.weekday
	}
	fade(m.delays, delayLife)
	fade(m.weekday, weekdayLife)
	fade(m.shocks[:], f.shock)
	var whole, early ratio
	longest := min(date, f.maxDelay)
	for d := f.onset + 1; d <= longest; d++ {
		before := m.At(date-d, date-1)
		whole.add(m.At(date-d, date)-before, max(before, 0)*m.byDelay[d]*m.byWeekday[k.band[d]][kind])
		if d <= f.onset+2 {
			early = whole
		}
	}
	// What is freakish about a report is taken out of the counts, so that it neither grows nor counts as an error.
	weight, kept := m.weigh(whole)
	if row := date - f.onset; kept < 1 && row >= 0 && early.came > early.expected && early.expected > 0 {
		m.Remove(row, date, (1-kept)*(1-early.expected/early.came)*m.At(row, date))
	}
	for d := f.onset + 1; d <= longest; d++ {
		row, band := date-d, k.band[d]
		before := m.At(row, date-1)
		came, exposure := m.At(row, date)-before, max(before, 0)
		expected := exposure * m.byDelay[d] * m.byWeekday[band][kind]
		if kept < 1 {
			m.Remove(row, date, (1-kept)*(came-expected))
		}
		came = expected + weight*(came-expected)
		m.shocks[band].add(came, expected)
		withoutDelay, withoutWeekday := exposure*k.base[d]*m.byWeekday[band][kind], exposure*m.byDelay[d]
		if m != root {
			withoutDelay, withoutWeekday = exposure*root.byDelay[d]*m.byWeekday[band][kind], withoutWeekday*root.byWeekday[band][kind]
		}
		m.delays[k.left[d]].add((1-k.share[d])*came, (1-k.share[d])*withoutDelay)
		m.delays[k.left[d]+1].add(k.share[d]*came, k.share[d]*withoutDelay)
		m.weekday[band*kinds+kind].add(came, withoutWeekday)
	}
}

// weigh returns how much of a report's surprise to learn from, and how much of it to keep in the counts. A backlog or a mass revision
// is no trend: beyond a multiple of the usual, a surprise teaches the less the larger it is, and only what is well beyond any
// recent one is taken out. What is usual grows meanwhile, so a lasting change is learned.
func (r *rates) weigh(report ratio) (weight, kept float64) {
	const settled, multiple, fading, beyondPeak = 7, 4, 0.97, 2
	surprise := math.Abs(report.came-report.expected) / math.Sqrt(math.Abs(report.expected)+1)
	weight, kept = 1, 1
	if limit := multiple * r.scatter.towards(1, 1); r.scatter.expected >= settled && surprise > limit {
		weight, kept = limit/surprise, min(max(limit, beyondPeak*r.peak)/surprise, 1)
	}
	r.scatter = ratio{fading*r.scatter.came + weight*surprise, fading*r.scatter.expected + 1}
	if r.scatter.expected >= 2*settled { // the first surprises only show that nothing had been learned yet
		r.peak = max(r.peak*(1+fading)/2, surprise)
	}
	return weight * weight, kept
}

func (f *family) updateRoot() {
	r, prior := f.root, 0.0
	f.interpolate(r.byDelay, f.knots.base, func(knot int) float64 {
		// A knot that has seen few cases, or none, follows the one before it. The first has next to no prior.
		prior = r.delays[knot].towards(prior, 2*min(float64(knot), 1)+0.01)
		return prior
	})
	for band := range r.byWeekday {
		for kind := range kinds {
			r.byWeekday[band][kind] = weekdayFactor(r.weekday[band*kinds+kind], 1, rootWeekdayCases)
		}
		f.normalise(&r.byWeekday[band])
	}
}

// weekdayFactor is 1 where revisions leave nothing to scale.
func weekdayFactor(r ratio, prior, cases float64) float64 {
	if r.expected <= 0 {
		return 1
	}
	return max(r.towards(prior, cases), 0.02)
}

func (f *family) normalise(factors *[kinds]float64) {
	if !f.daily {
		factors[0] = 1
		return
	}
	mean := 0.0
	for _, factor := range factors {
		mean += factor / kinds
	}
	for kind := range factors {
		factors[kind] /= mean
	}
}

func (f *family) updatePart(m *member) {
	f.interpolate(m.byDelay, f.root.byDelay, func(knot int) float64 {
		var near ratio
		for _, r := range m.delays[max(knot-2, 0):min(knot+3, len(m.delays))] {
			near.add(r.came, r.expected)
		}
		if min(near.expected, m.delays[knot].expected) <= 0 {
			return 1
		}
		return m.delays[knot].towards(near.towards(1, ownCases), ownKnotCases)
	})
	for kind := range kinds {
		var all ratio
		for band := range bands {
			all.add(m.weekday[band*kinds+kind].came, m.weekday[band*kinds+kind].expected)
		}
		for band := range bands {
			m.byWeekday[band][kind] = f.root.byWeekday[band][kind] * weekdayFactor(m.weekday[band*kinds+kind], weekdayFactor(all, 1, ownCases), ownCases)
		}
	}
	for band := range m.byWeekday {
		f.normalise(&m.byWeekday[band])
	}
}

// interpolate sets a curve to a base times the line through the knots' values, which it asks for in order.
func (f *family) interpolate(curve, base []float64, value func(knot int) float64) {
	knot, left, right := 0, value(0), value(1)
	for d := 1; d < len(curve); d++ {
		if f.knots.left[d] > knot {
			knot, left, right = knot+1, right, value(knot+2)
		}
		curve[d] = base[d] * (left + f.knots.share[d]*(right-left))
	}
}
