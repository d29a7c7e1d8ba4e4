package findings

import (
	"cmp"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// A report also lists the files of its registered period, where an amendment has changed that.
func TestPunctualityCountsTheBestFileOfEachRoundInThePeriod(t *testing.T) {
	first := calendar.New(2022, time.March, 1)
	stored := &evaluation.Report{Current: evaluation.Result{Period: evaluation.Period{From: first, To: first + 2}}}
	add := func(model string, date calendar.Date, status round.Status, hour time.Duration) {
		arrived := date.Start(time.UTC).Add(hour * time.Hour)
		stored.Arrivals = append(stored.Arrivals, evaluation.Arrival{Model: model, Round: date, Status: string(status), Arrived: arrived})
	}
	add("a", first-2, round.Counted, 5)
	add("a", first-1, round.Counted, 5)
	add("a", first, round.Invalid, 9)
	add("a", first, round.Counted, 14)
	add("a", first+1, round.Retrospective, 23)
	add("b", first+2, round.Invalid, 8)
	want := "model,on_time,retrospective,computed_late,invalid,absent,usual_time\na,1,1,0,0,1,14:00\nb,0,0,0,1,2,–\n"
	if got := string(NewReport(stored, locale.English).punctuality().Table.CSV("")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestGroupsAreNamedInTheHubsWordsAndTheReadersLanguage(t *testing.T) {
	labels := map[string]string{"hosp": "admissions", "district": "Kreis"}
	w := Words{Locale: locale.German, Label: func(code string) string { return cmp.Or(labels[code], code) }}
	for group, want := range map[string]string{
		"total": "Gesamt", "age_group": "Nach Altersgruppe", "district+care_level": "Nach Kreis und care level", "hosp: location": "Admissions – Nach Region",
	} {
		if got := w.Group(group); got != want {
			t.Errorf("%s is %q, want %q", group, got, want)
		}
	}
}

func TestHalfFiguresPairUpOrTakeTheWholeWidth(t *testing.T) {
	half, whole := ui.Figure{Half: true}, ui.Figure{}
	got := ""
	for _, row := range (Chapter{Figures: []ui.Figure{half, whole, half, half, half}}).rows() {
		for _, f := range row {
			got += map[bool]string{true: "h", false: "W"}[f.Half]
		}
		got += " "
	}
	if want := "W W hh W "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
