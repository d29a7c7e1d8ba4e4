// Package hubtest has what tests of a running hub share: a simulated source, a git host, and a view of a state folder.
package hubtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Tasks are the settings that a [Source]'s files are for.
const Tasks = "simulated: true\ntasks: {window: 1, horizons: 6, maturity: 7}\n"

var delayShares = []float64{0.3, 0.25, 0.15, 0.1, 0.1, 0.05, 0.05}

// A Source is a repository with simulated counts and nowcasts, which depend only on their dates.
type Source struct {
	Dir string
	// First is the first reference date.
	First  calendar.Date
	Places int

	t          testing.TB
	repository *gitwrite.Repository
}

// NewSource makes a repository that has only its settings.
func NewSource(t testing.TB, settings string, first calendar.Date, places int) *Source {
	t.Helper()
	s := &Source{Dir: t.TempDir(), First: first, Places: places, t: t}
	var err error
	if s.repository, err = gitwrite.Open(s.Dir); err != nil {
		t.Fatal(err)
	}
	s.Commit("nowcasthub.yaml", []byte(Tasks+settings), first.Start(time.UTC))
	return s
}

// Commit commits one file.
func (s *Source) Commit(path string, content []byte, when time.Time) {
	s.t.Helper()
	err := s.repository.Write(path, content)
	if err == nil {
		err = s.repository.Commit("Change "+path, when)
	}
	if err != nil {
		s.t.Fatal(err)
	}
}

func level(place int, date calendar.Date) float64 {
	return 200 * math.Exp(0.5*math.Sin(float64(date)/20+float64(place)))
}

// Report commits the counts as of a date.
func (s *Source) Report(date calendar.Date, when time.Time) {
	s.t.Helper()
	file := []byte("date,location")
	for delay := range delayShares {
		file = fmt.Appendf(file, ",value_%dd", delay)
	}
	for place := range s.Places {
		for reference := s.First; reference <= date; reference++ {
			random := rand.New(rand.NewPCG(uint64(reference), uint64(place)))
			file = fmt.Appendf(file, "\n%s,place-%d", reference, place)
			for delay, share := range delayShares {
				mean := share * level(place, reference)
				if file = append(file, ','); reference+calendar.Date(delay) <= date {
					file = fmt.Appendf(file, "%.0f", max(0, mean+math.Sqrt(mean)*random.NormFloat64()))
				}
			}
		}
	}
	s.Commit("data-truth/cases.csv", append(file, '\n'), when)
}

// Submit commits the nowcast of the model team-N.
func (s *Source) Submit(team int, date calendar.Date, when time.Time) {
	s.t.Helper()
	file := []byte("location,forecast_date,target_end_date,horizon,type,quantile,value\n")
	for place := range s.Places {
		for back := range calendar.Date(len(delayShares)) {
			for i, quantile := range []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975} {
				value := level(place, date-back) * (1.1 + 0.03*float64(team) + 0.05*float64(i))
				file = fmt.Appendf(file, "place-%d,%s,%s,%d,quantile,%v,%.1f\n", place, date, date-back, -back, quantile, value)
			}
		}
	}
	s.Commit(submissions.Name{Model: fmt.Sprint("team-", team), Round: date}.Path(), file, when)
}
