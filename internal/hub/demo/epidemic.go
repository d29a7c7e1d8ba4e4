package demo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/truth"
)

const (
	maxDelay = 34
	total    = "all"
)

var regions = []struct {
	code   string
	people float64
	// lead is how many days early its waves come, and delay the median delay of its reports.
	lead, delay float64
}{
	{"capital", 3.9e6, 6, 2.2}, {"coast", 2.4e6, 0, 3.4}, {"highlands", 0.7e6, -9, 4.5},
	{"islands", 0.15e6, -14, 3}, {"lakes", 1.3e6, -3, 2.6}, {"plains", 2.8e6, 2, 3.8},
}

var ageGroups = []struct {
	code        string
	share, risk float64
}{{"00-17", 0.19, 0.35}, {"18-64", 0.6, 0.55}, {"65+", 0.21, 2.9}}

// By weekday, from Sunday: how cases vary by their own date, and how much of what is waiting gets reported.
var (
	onsetEffect  = [7]float64{0.7, 1.15, 1.15, 1.1, 1.05, 1.05, 0.8}
	reportEffect = [7]float64{0.3, 0.6, 1, 1, 1, 1, 0.8}
)

// strata are the total, then the regions, then the age groups.
var strata = func() []truth.Stratum {
	all := []truth.Stratum{truth.NewStratum(total, total)}
	for _, region := range regions {
		all = append(all, truth.NewStratum(region.code, total))
	}
	for _, age := range ageGroups {
		all = append(all, truth.NewStratum(total, age.code))
	}
	return all
}()

// An epidemic has the reports of each reference date, by stratum and delay. They depend on nothing but that date, so the
// demo can go on from where it stopped.
type epidemic map[calendar.Date][][maxDelay + 1]float64

func (e epidemic) reports(date calendar.Date) [][maxDelay + 1]float64 {
	if e[date] != nil {
		return e[date]
	}
	random := rand.New(rand.NewPCG(uint64(date), 1))
	e[date] = make([][maxDelay + 1]float64, len(strata))
	for r, region := range regions {
		day := float64(date) + region.lead
		wave := math.Exp(0.75*math.Sin(day*2*math.Pi/127) + 0.3*math.Sin(day*2*math.Pi/53+float64(r)))
		delay := region.delay * (1 + 0.15*math.Sin(day*2*math.Pi/90))
		for a, age := range ageGroups {
			mean := 2e-5 * region.people * age.share * age.risk * wave * onsetEffect[date.Weekday()]
			for range int(stats.NegativeBinomial{Mean: mean, Size: 120}.Rand(random)) {
				reported := reportDelay(date, delay*math.Exp(random.NormFloat64())-0.6, random)
				withdrawn := random.Float64() < 0.03
				corrected := reportDelay(date, float64(reported)+1+6*random.ExpFloat64(), random)
				for _, s := range []int{0, 1 + r, 1 + len(regions) + a} {
					if e[date][s][reported]++; withdrawn {
						e[date][s][corrected]--
					}
				}
			}
		}
	}
	return e[date]
}

// reportDelay holds a report that is ready after some days back until an office is at work.
func reportDelay(date calendar.Date, ready float64, random *rand.Rand) int {
	delay := int(min(max(ready, 0), maxDelay))
	for delay < maxDelay && random.Float64() > reportEffect[(date+calendar.Date(delay)).Weekday()] {
		delay++
	}
	return delay
}

// sum returns a stratum's window sum as of a date.
func (e epidemic) sum(stratum int, end, asOf calendar.Date) (sum float64) {
	for date := end - window + 1; date <= end; date++ {
		for _, change := range e.reports(date)[stratum][:min(int(asOf-date), maxDelay)+1] {
			sum += change
		}
	}
	return sum
}

// triangle writes the truth file as of a date.
func (e epidemic) triangle(first, today calendar.Date) []byte {
	file := []byte("date,location,age_group")
	for delay := range maxDelay + 1 {
		file = fmt.Appendf(file, ",value_%dd", delay)
	}
	for s, stratum := range strata {
		for date := first; date <= today; date++ {
			file = fmt.Appendf(file, "\n%s,%s", date, strings.Join(stratum.Values(), ","))
			for delay, change := range e.reports(date)[s] {
				if file = append(file, ','); date+calendar.Date(delay) <= today {
					file = fmt.Append(file, change)
				}
			}
		}
	}
	return append(file, '\n')
}

func populationFile() []byte {
	file, people := []byte("location,age_group,population\n"), 0.0
	for _, region := range regions {
		file, people = fmt.Appendf(file, "%s,%s,%.0f\n", region.code, total, region.people), people+region.people
	}
	for _, age := range ageGroups {
		file = fmt.Appendf(file, "%s,%s,%.0f\n", total, age.code, age.share*people)
	}
	return fmt.Appendf(file, "%s,%s,%.0f\n", total, total, people)
}
