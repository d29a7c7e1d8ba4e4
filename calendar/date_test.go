package calendar

import (
	"testing"
	"time"
	_ "time/tzdata"
)

func TestDatesAgreeWithPackageTime(t *testing.T) {
	for day := time.Date(1968, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2030; day = day.AddDate(0, 0, 1) {
		text := day.Format(time.DateOnly)
		date, err := Parse(text)
		if err != nil || date != Of(day) || date.String() != text || date.Weekday() != day.Weekday() {
			t.Fatalf("Parse(%s) = %s, a %s, %v", text, date, date.Weekday(), err)
		}
	}
}

func TestParseRejectsWhatIsNoDate(t *testing.T) {
	for _, text := range []string{"", "2022-02-29", "2022-13-01", "2022-00-10", "2022-1-1", "20x2-01-01", "2022-04-31"} {
		if date, err := Parse(text); err == nil {
			t.Errorf("Parse(%q) = %s", text, date)
		}
	}
}

func TestWeeklyStepsRoundDown(t *testing.T) {
	sunday := New(2024, time.May, 26)
	for offset, want := range map[Date]Date{-8: -14, -7: -7, -1: -7, 0: 0, 6: 0, 7: 7} {
		if got := Weekly.Floor(sunday+offset, sunday); got != sunday+want {
			t.Errorf("Floor(%s) = %s, want %s", sunday+offset, got, sunday+want)
		}
	}
}

func TestADayStartsOnItselfWhereClocksChangeAtMidnight(t *testing.T) {
	for _, name := range []string{"America/Santiago", "America/Havana", "Asia/Beirut", "Asia/Amman", "Europe/Berlin"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		for date := New(2021, time.January, 1); date < New(2023, time.January, 1); date++ {
			if start := date.Start(zone); Of(start) != date || Of(start.Add(-time.Second)) != date-1 {
				t.Errorf("%s starts at %s in %s", date, start, name)
			}
		}
	}
}
