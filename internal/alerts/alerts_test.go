package alerts

import (
	"math"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/truth"
)

const today = 70

func counts(t *testing.T, level, factor float64, applies func(date int) bool) *truth.Counts {
	t.Helper()
	return modeltest.Simulation{Step: calendar.Daily, Rows: today + 1, Level: level, Edit: func(row, delay int, count float64) float64 {
		if applies(row + delay) {
			return factor * count
		}
		return count
	}}.Counts(t)
}

func TestEachKindAndWhatIsNoAlert(t *testing.T) {
	isToday := func(date int) bool { return date == today }
	for name, c := range map[string]struct {
		counts *truth.Counts
		want   Kind
	}{
		"steady":               {counts(t, 200, 1, isToday), ""},
		"zeros":                {counts(t, 200, 0, isToday), NoReport},
		"no rows":              {counts(t, 200, math.NaN(), isToday), NoReport},
		"zeros, but sparse":    {counts(t, 1, 0, isToday), ""},
		"zeros on each Sunday": {counts(t, 200, 0, func(date int) bool { return date%7 == 0 }), ""},
		"a backlog":            {counts(t, 200, 4, isToday), Backlog},
		"a revision":           {counts(t, 200, -1, isToday), Revision},
		"long gone":            {counts(t, 200, 0, func(date int) bool { return date > today-40 }), StratumGone},
		"gone":                 {counts(t, 200, math.NaN(), func(date int) bool { return date > today-8 }), StratumGone},
	} {
		var got Kind
		if found := Find(c.counts.AsOf(modeltest.Start+today), c.counts.Strata()[:1], truth.Holidays{}); len(found) > 0 {
			got = found[0].Kind
		}
		if got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestAReportIsOverdueUnlessItsDayNeverHasOne(t *testing.T) {
	noSundays := counts(t, 200, math.NaN(), func(date int) bool { return date%7 == 0 }) // the last report is a Saturday's
	for days, want := range map[calendar.Date]int{1: 0, 2: 0, 3: 1} {
		if got := Overdue(noSundays, noSundays.Date()+days, truth.Holidays{}); len(got) != want {
			t.Errorf("after %d days: %v", days, got)
		}
	}
}

func TestTheGermanSundaysBecomeAHabitAndAlertsAreRare(t *testing.T) {
	all, err := truth.Read("reports", sharedtest.Read(t, "germany/reports-long.csv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	kinds, days := map[Kind]int{}, 0
	for date := calendar.New(2021, 11, 22); date <= all.Date(); date++ {
		for _, alert := range Find(all.AsOf(date), all.Strata(), truth.Holidays{}) {
			if kinds[alert.Kind]++; date >= calendar.New(2022, 7, 1) && date.Weekday() == 0 {
				t.Errorf("%s, %s: %s", date, alert.Stratum, alert.Message)
			}
		}
		days++
	}
	total := kinds[NoReport] + kinds[Backlog] + kinds[Revision] + kinds[StratumGone]
	if t.Logf("%v in %d days of 23 strata", kinds, days); total == 0 || total > days*23/25 {
		t.Fail()
	}
}
