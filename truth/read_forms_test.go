package truth

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// changesOf returns the long form of a table, or its error.
func changesOf(content string, options table.Options) string {
	counts, err := Read("t.csv", table.Prepare([]byte(content), options, limits.Input{}))
	if err != nil {
		return err.Error()
	}
	return string(counts.MarshalLong())
}

func TestLineList(t *testing.T) {
	const want = "reference_date,report_date,location,count\n2022-02-14,2022-02-14,06,2\n2022-02-14,2022-02-16,06,1\nNA,2022-02-16,06,1\n" +
		"2022-02-15,2022-02-15,11,1\n"
	const cases = "1,2022-02-14,2022-02-14,06\n2,2022-02-15,2022-02-15 17:30,11\n3,2022-02-14,2022-02-16,06\n4,,2022-02-16,06\n5,2022-02-14,2022-02-14,06\n"
	if got := changesOf("id,reference_date,report_date,location\n"+cases, table.Options{}); got != want {
		t.Errorf("got\n%s", got)
	}
	options := table.Options{Columns: map[string]string{"reference_date": "Onset", "report_date": "Notified", "location": "State"}, Strata: []string{"location"}}
	if got := changesOf("Age,Onset,Notified,State\n"+cases, options); got != want {
		t.Errorf("with options, got\n%s", got)
	}
}

func TestOtherTablesAreNotTakenForLineLists(t *testing.T) {
	const dates = "2022-02-14,2022-02-14,"
	var names strings.Builder
	for i := range 30 {
		fmt.Fprintf(&names, "%sP-%d\n", dates, i)
	}
	for rest, want := range map[string]string{
		"cases\n" + dates + "12":               `t.csv:1: the header lacks count, but has "cases"; rename that column, or map it with --column count=TITLE`,
		"admissions\n" + dates + "12":          `t.csv:1: without a column count, each row is one case, but "admissions" holds numbers`,
		"admissions\n" + dates + `"1,234"`:     "holds numbers",
		"died\n" + dates + "14.02.2022":        "holds dates",
		"name\n" + names.String():              "--strata COLUMNS|none (in the config: tables.strata)",
		"age\n" + dates + "15-34":              "2022-02-14,2022-02-14,15-34,1",
		"a\n2022-02-14,2022-02-14T23:00:00Z,b": "time zone",
	} {
		if got := changesOf("reference_date,report_date,"+rest, table.Options{}); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", rest, got, want)
		}
	}
}

func stack(snapshots ...string) ([]byte, error) {
	var s Snapshots
	for i := 0; i < len(snapshots); i += 2 {
		date, _ := SnapshotDate(snapshots[i])
		if err := s.Add(snapshots[i], date, []byte(snapshots[i+1])); err != nil {
			return nil, err
		}
	}
	return s.Marshal(), nil
}

func TestSnapshots(t *testing.T) {
	stacked, err := stack(
		"2022-02-03.csv", "date,location,value\n2022-02-01,a,5\n2022-02-02,a,4\n2022-02-03,a,1\n2022-02-03,b,2\n",
		// The 2nd is withdrawn, and b is unchanged.
		"cases_20220204.tsv", "Location;Date;Count\na;1.2.2022;6\na;3.2.2022;3\nb;3.2.2022;2\n",
		// It covers only the recent past, and lacks b.
		"06.02.2022/cases.csv", "reference_date,location,confirm\n2022-02-03,a,2\n2022-02-06,a,7\n2022-02-07,a,NA\n,a,9\n",
	)
	if err != nil {
		t.Fatal(err)
	}
	const want = "reference_date,report_date,location,count\n2022-02-01,2022-02-03,a,5\n2022-02-01,2022-02-04,a,1\n" +
		"2022-02-02,2022-02-03,a,4\n2022-02-02,2022-02-04,a,-4\n2022-02-03,2022-02-03,a,1\n2022-02-03,2022-02-04,a,2\n" +
		"2022-02-03,2022-02-06,a,-1\n2022-02-06,2022-02-06,a,7\nNA,2022-02-06,a,9\n2022-02-03,2022-02-03,b,2\n"
	if got := changesOf(string(stacked), table.Options{}); got != want {
		t.Fatalf("got\n%s", got)
	}
	counts, _ := Read("", stacked)
	if last, _ := counts.LastReport(NewStratum("b")); last != calendar.New(2022, 2, 4) {
		t.Errorf("b was last reported on %s", last)
	}
	if last, _ := counts.AsOf(calendar.New(2022, 2, 5)).LastReport(NewStratum("a")); last != calendar.New(2022, 2, 4) {
		t.Errorf("a day without a snapshot has the report %s", last)
	}
}

func TestFaultsOfSnapshots(t *testing.T) {
	const first = "date,count\n2022-02-01,5\n"
	for want, second := range map[string][2]string{
		"keep one snapshot for each date":                  {"b-2022-02-01.csv", first},
		"2022-02-02.csv:2: the reference date 2022-02-03":  {"2022-02-02.csv", "date,count\n2022-02-03,5\n"},
		"2022-02-02.csv:3: all on 2022-02-01 is also on":   {"2022-02-02.csv", first + "2022-02-01,6\n"},
		"are sex, but in 2022-02-01.csv they are none":     {"2022-02-02.csv", "date,sex,count\n2022-02-01,f,5\n"},
		"2022-02-02.csv:1: the snapshot has a header but ": {"2022-02-02.csv", "date,count\n"},
	} {
		if _, err := stack("2022-02-01.csv", first, second[0], second[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	const want = `2022-02-02.csv:2: the sex "F" is spelled "f" in 2022-02-01.csv:2`
	_, err := stack("2022-02-01.csv", "date,sex,count\n2022-02-01,f,5\n", "2022-02-02.csv", "date,sex,count\n2022-02-01,F,6\n")
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestHolidaysWithCrossesAndNumbers(t *testing.T) {
	h, err := ReadHolidays("h.csv", []byte("date;name;BY;BE;HH\n2022-01-06;Epiphany;x;;0.0\n2022-03-08;Women's Day;;1.0;nein\n"))
	var got []string
	for _, date := range []calendar.Date{calendar.New(2022, 1, 6), calendar.New(2022, 3, 8)} {
		for _, place := range []string{"BY", "BE", "HH"} {
			if h.On(date, NewStratum(place)) {
				got = append(got, date.String()+" "+place)
			}
		}
	}
	if err != nil || strings.Join(got, ", ") != "2022-01-06 BY, 2022-03-08 BE" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestLimits(t *testing.T) {
	strata := func(n int, from string) []byte {
		content := []byte("reference_date,report_date,location,count\n")
		for i := range n {
			content = fmt.Appendf(content, "%s,2022-01-01,p%d,1\n2022-01-01,2022-01-01,p%d,1\n", from, i, i)
		}
		return content
	}
	for want, content := range map[string][]byte{
		"t.csv:40002: by location, there are more than 20,000 strata":   strata(30_000, "2021-12-31"),
		"from 1922-01-01 to 2022-01-01, span more than 50 years":        strata(1, "1922-01-01"),
		"10000 strata from 1980-01-01 to 2022-01-01 are more than 100,": strata(10_000, "1980-01-01"),
	} {
		sharedtest.RefusedCheaply(t, want, func() error {
			_, err := Read("t.csv", content)
			return err
		})
	}
	if _, err := (Limits{SpanYears: 101}).Read("t.csv", strata(2, "1922-01-01")); err != nil {
		t.Error(err)
	}
	if _, err := (Limits{Strata: 1}).Read("t.csv", strata(2, "2021-12-31")); err == nil {
		t.Error("a lowered limit does not hold")
	}
}
