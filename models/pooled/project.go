package pooled

import (
	"math"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A projection is a member's point nowcast as of one date, for the rows within reach of it.
type projection struct {
	first int
	// gains has, by row and delay, what is expected to be added by then.
	gains  [][]float64
	finals []float64
}

func newProjection(f *family) projection {
	return projection{gains: stats.Matrix(f.reach+7, f.maxDelay+1), finals: make([]float64, f.reach+7)}
}

const (
	// shockCases shrink a stratum's recent departure from its rates.
	shockCases = 50
	// leastRate keeps a count from being revised away at one stroke.
	leastRate = -0.5
)

// project nowcasts the rows up to last from the reports up to date. The root must come first.
func (f *family) project(m *member, date, last int) {
	m.first, date = max(last-len(m.finals)+1, 0), min(date, m.LastReport)
	var shocks [bands]float64
	for band, shock := range m.shocks {
		if shocks[band] = 1; m != f.root && shock.expected > 0 {
			shocks[band] += f.shockKept * (min(max(shock.towards(1, shockCases), 0), 3) - 1)
		}
	}
	if m == f.root {
		f.weighLoad(date, last)
	}
	prior := newLevel(f, m)
	for row := m.first; row <= last; row++ {
		i, known := row-m.first, min(date-row, f.maxDelay)
		growth, load, from := m.gains[i], f.load[i], max(known, f.onset)
		clear(growth[:from])
		growth[from] = 1
		for d := from + 1; d <= f.maxDelay; d++ {
			band := f.knots.band[d]
			growth[d] = growth[d-1] * (1 + max(m.byDelay[d]*m.byWeekday[band][m.kinds[row+d]]*shocks[band]*load[(d-from+3)/7], leastRate))
		}
		perFinal, share, count := 1/growth[f.maxDelay], 0.0, max(m.At(row, date), 0)
		if known >= f.onset {
			share = perFinal
		}
		final := prior.estimate(row, count, share)
		m.finals[i] = max(count+final*(1-share), 0)
		for d := from; d <= f.maxDelay; d++ {
			growth[d] = final * (growth[d]*perFinal - share)
		}
	}
}

// weighLoad allows for reports being slower when there are more cases. A rate that a row will meet in some weeks was learned from
// rows that many weeks older; it is scaled by a power of the ratio of their sizes, both taken at the same delay.
func (f *family) weighLoad(date, last int) {
	const elasticity, most, leastDelay, cases = 0.3, 1.5, 3, 20
	if f.load == nil {
		f.load = stats.Matrix(len(f.root.finals), f.maxDelay/7+2)
	}
	size := func(end, delay int) (sum float64) {
		for row := end - 6; row <= end; row++ {
			sum += f.root.At(row, row+delay)
		}
		return max(sum, 0) + cases
	}
	for row := f.root.first; row <= last; row++ {
		own, load := min(row, date-leastDelay), f.load[row-f.root.first]
		for weeks := range load {
			load[weeks] = 1
			if older := own - 7*weeks; f.daily && older >= 6 && weeks > 0 {
				load[weeks] = min(max(math.Pow(size(own, date-own)/size(older, date-own), elasticity), 1/most), most)
			}
		}
	}
}

// toCome returns what a row is expected to gain between two dates, of which the first is that of the projection.
func (f *family) toCome(m *member, row, from, until int) float64 {
	if until = min(until, row+f.maxDelay); row < m.first || until <= min(from, m.LastReport) || until < row {
		return 0
	}
	return m.gains[row-m.first][until-row]
}

// A level follows the final counts from row to row, to say what the next should be before its own reports are seen. A stratum's is
// relative to the root's final count.
type level struct {
	f      *family
	m      *member
	recent ratio
	byKind [kinds]ratio
	kept   float64
	// drift and timing are squared relative errors: of the guess, and of the share reported so far, at even odds.
	drift, timing, kindCases float64
}

func newLevel(f *family, m *member) level {
	l := level{f: f, m: m, kept: math.Exp2(-1 / f.level), drift: f.drift, timing: 0.002, kindCases: 3}
	if m != f.root {
		l.drift, l.timing, l.kindCases = 0.05, 0.01, 50
	}
	return l
}

// estimate blends a row's own projection, count / share, with the guess, by their precisions.
func (l *level) estimate(row int, count, share float64) (final float64) {
	const overdispersion = 1.5
	base, byKind := 1.0, &l.byKind[l.m.kinds[row]]
	// A stratum that has missed reports is missing from the root too, which is then no guide.
	if l.m != l.f.root && l.m.LastReport >= l.f.lastReport {
		base = l.f.root.finals[row-l.m.first]
	}
	pattern, perPattern := base, 0.0
	if l.f.daily {
		pattern *= byKind.towards(1, l.kindCases)
	}
	if l.recent.expected > 0 {
		perPattern = (l.recent.came + 0.1) / l.recent.expected
	}
	if final = perPattern * pattern; share == 0 {
		return final
	}
	weight := 1.0
	if final > 0 {
		weight = l.drift / (l.drift + overdispersion/(final*share) + l.timing*max(1-share, 0)/share)
	}
	final += weight * (count/share - final)
	whole := max(count+final*(1-share), 0)
	if share > 0.3 && perPattern > 0 {
		byKind.add(whole, perPattern*base)
	}
	l.recent = ratio{l.kept*l.recent.came + whole, l.kept*l.recent.expected + pattern}
	return final
}
