package table

import (
	"fmt"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

var dateSpellings = map[string][]string{
	"2022-03-01": {
		"2022-3-1", "2022/03/01", "2022.03.01", "20220301", "1.3.2022", "01. 03. 2022", "01.03.22", "Di, 01.03.2022", "2022-W09-2", "2022W092",
		"1 Mar 2022", "01-MAR-22", "01Mar2022", "March 1st, 2022", "the 1st of March 2022", "Tue, 1 Mar 2022 00:00:00 GMT", "2022-Mar-01",
		"1. März 2022", "1. Maerz 2022", "01. Mrz 22", "Dienstag, den 1. Mär. 2022", "2022-03-01 00:00:00.000+01:00", "1.3.2022 0:00 Uhr",
		"2022-03-01 12:00 AM",
	},
	"2021-01-03": {"2020-W53", "2020W53", "2020-KW53", "KW 53/2020", "Week 53, 2020", "3. Jänner 2021"},
	"1999-12-31": {"31.12.99", "12/31/1999", "31/12/1999", "31. Dez. 1999"},
}

func TestSpellingsOfDates(t *testing.T) {
	for want, spellings := range dateSpellings {
		for _, text := range spellings {
			if got, err := ParseDate(text); err != nil || got.String() != want {
				t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
			}
		}
	}
	for _, text := range []string{
		"", "2022", "March 2022", "30 Feb 2022", "31.04.2022", "2021-W53", "2022-W00", "Monday, 1 March 2022", "03/04/2022", "1 Ma 2022",
		"2022-03-01 00:01", "2022-03-01 12:00 PM", "1 March April 2022", "2022-13-01", "1.3.202",
	} {
		if got, err := ParseDate(text); err == nil {
			t.Errorf("%q was read as %s", text, got)
		}
	}
}

func TestISOWeeksAreThoseOfPackageTime(t *testing.T) {
	for date := calendar.New(2014, time.December, 1); date < calendar.New(2028, time.February, 1); date++ {
		year, week := date.Start(time.UTC).ISOWeek()
		text := fmt.Sprintf("%d-W%02d-%d", year, week, (int(date.Weekday())+6)%7+1)
		if got, err := ParseDate(text); got != date {
			t.Fatalf("%s: got %s, %v; want %s", text, got, err, date)
		}
	}
}
