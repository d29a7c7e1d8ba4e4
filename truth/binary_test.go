package truth

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// untidyCounts has revisions, fractions, empty reports, undated cases, and old dates that are first reported late.
func untidyCounts(t *testing.T, step calendar.Step, until int) *Counts {
	t.Helper()
	b, random, start := NewBuilder("place", "age"), rand.New(rand.NewPCG(1, 2)), calendar.New(2022, 1, 2)
	b.Add(NewStratum("Köln", "0-4"), start, start, 1)
	for range 300 {
		stratum := NewStratum([]string{"Köln", "Ulm", ""}[random.IntN(3)], "0-4")
		reported, amount := random.IntN(30), float64(random.IntN(9)-2)/3
		reference, undated := reported-random.IntN(1+2*reported), random.IntN(10) == 0
		if reported <= until && undated {
			b.AddUndated(stratum, step.Add(start, reported), amount)
		} else if reported <= until {
			b.Add(stratum, step.Add(start, reference), step.Add(start, reported), amount)
		}
	}
	counts, err := b.Counts(step)
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func throughBinary(t *testing.T, counts *Counts) (*Counts, []byte) {
	t.Helper()
	var read Counts
	data, _ := counts.MarshalBinary()
	if err := read.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	return &read, data
}

func TestBinaryCountsGiveTheSameViews(t *testing.T) {
	for _, step := range []calendar.Step{calendar.Daily, calendar.Weekly} {
		counts := untidyCounts(t, step, 30)
		whole, _ := throughBinary(t, counts)
		for back := -2; back < 30; back++ {
			want := counts.AsOf(step.Add(counts.Date(), -back))
			view, _ := throughBinary(t, want)
			for _, got := range []*Counts{whole.AsOf(want.Date()), view} {
				if !bytes.Equal(got.MarshalLong(), want.MarshalLong()) || got.FirstReference() != want.FirstReference() {
					t.Fatalf("%s, as of %s: the counts differ", step, want.Date())
				}
				for _, stratum := range counts.Strata() {
					if !reflect.DeepEqual(got.Triangle(stratum, 70, 60), want.Triangle(stratum, 70, 60)) {
						t.Fatalf("%s, as of %s: the triangles of %s differ", step, want.Date(), stratum)
					}
				}
			}
		}
	}
}

func TestBinaryCountsHoldNoLaterReport(t *testing.T) {
	early := untidyCounts(t, calendar.Daily, 12)
	_, want := throughBinary(t, early)
	if _, got := throughBinary(t, untidyCounts(t, calendar.Daily, 30).AsOf(early.Date())); !bytes.Equal(got, want) {
		t.Error("the bytes of a view depend on later reports")
	}
}

func TestBinaryCountsThatAreCutShortAreRefused(t *testing.T) {
	_, data := throughBinary(t, untidyCounts(t, calendar.Daily, 10))
	for n := range data {
		if new(Counts).UnmarshalBinary(data[:n]) == nil {
			t.Fatalf("%d of %d bytes were accepted", n, len(data))
		}
	}
}

func TestHolidaysPassThroughJSON(t *testing.T) {
	want, err := ReadHolidays("holidays.csv", []byte("date,location\n2022-01-06,DE-BY\n2022-01-01,DE-BY\n2022-03-08,DE-BE\n"))
	if err != nil {
		t.Fatal(err)
	}
	var got Holidays
	if data, _ := json.Marshal(want); json.Unmarshal(data, &got) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v from %s", got, data)
	}
}

func TestBinaryCountsKeepEveryField(t *testing.T) {
	if reflect.TypeFor[Counts]().NumField() != 9 || reflect.TypeFor[series]().NumField() != 5 {
		t.Error("the fields have changed; change MarshalBinary, UnmarshalBinary and this test to match")
	}
	day := calendar.New(2022, 1, 1)
	want, err := FromTotals(nil, calendar.Weekly, day, map[Stratum][]Total{{}: {{day, day + 4, 0.25}, {day + 14, day + 18, 0}}})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := throughBinary(t, want); got.Knows(Stratum{}, day+7) || !got.Knows(Stratum{}, day+14) || got.Standing(Stratum{}, day+7, 1) != 0.25 {
		t.Error("a gap and a zero are no longer told apart")
	}
}
