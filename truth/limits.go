package truth

import (
	"fmt"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
)

// Limits keep a faulty file from filling the memory. A field that is 0 stands for its default.
type Limits struct {
	// Strata is 20,000 by default.
	Strata int
	// SpanYears is the time from the first reference date to the last report date, and 50 by default.
	SpanYears int
}

func (l Limits) orDefault() limits.Input {
	return limits.Input{Strata: l.Strata, SpanYears: l.SpanYears}.OrDefault()
}

func (l Limits) checkStrata(n int) error {
	if most := l.orDefault().Strata; n > most {
		return limits.Exceeded("there are", most, "strata", "remove the columns that are not strata", "strata")
	}
	return nil
}

type span struct {
	first, last calendar.Date
	begun       bool
}

func (s *span) add(date calendar.Date) {
	if !s.begun {
		*s = span{date, date, true}
	}
	s.first, s.last = min(s.first, date), max(s.last, date)
}

func (s span) years() float64 { return float64(s.last-s.first) / 365.25 }

func (l Limits) checkSpan(dates span) error {
	if most := l.orDefault().SpanYears; dates.years() > float64(most) {
		return limits.Exceeded(fmt.Sprintf("the dates, from %s to %s, span", dates.first, dates.last), most, "years", "correct the wrong one", "span_years")
	}
	return nil
}

// checkSize refuses what is near both limits at once: memory grows with strata times dates, however few rows a file has.
func (l Limits) checkSize(strata int, dates span) error {
	most := l.orDefault()
	if allowed := float64(most.Strata) * max(float64(most.SpanYears)/10, 1); float64(strata)*dates.years() > allowed {
		return limits.Exceeded(fmt.Sprintf("%d strata from %s to %s are", strata, dates.first, dates.last), int(allowed),
			"years of data", "leave out strata or years", "strata")
	}
	return nil
}
