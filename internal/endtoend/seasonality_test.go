package endtoend

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// seasonalCount is at its highest on 18 July, half as much again as at its lowest.
func seasonalCount(date calendar.Date) float64 {
	return math.Round(5000 * math.Pow(1.5, math.Cos(2*math.Pi*float64(seasonality.DayOfYear(date)-200)/seasonality.Days)/2))
}

func TestSeasonalityOfAFile(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	expect(t, w.daemon, "/seasonality", "is not set up")

	weeks := "week,<b>falls</b>,rain\n"
	for date := day - 7*160; date < day; date += 7 {
		weeks += fmt.Sprintf("%s,%v,%d\n", date, seasonalCount(date), date*date%23)
	}
	w.push("weeks.csv", weeks)
	w.push(config.SettingsFile, settings+
		"analyses: {seasonality: {file: weeks.csv, count: <b>falls</b>, drivers: [{column: rain}], basis: cosinor, draws: 100}}\n")
	w.cycle()
	const headline = "The yearly peak in <b>falls</b> is around 18 July, 50% above the trough"
	expect(t, w.daemon, "/seasonality", "After adjusting for rain, the peak is 50% above", "Residuals by rain", "!⟦", "!NaN")
	expect(t, w.daemon, "/seasonality?lang=de", "Der Jahresgipfel liegt um den 18. Juli", "!⟦")
	if page := get(t, w.daemon, "/seasonality").Body.String(); strings.Contains(page, "<b>falls") {
		t.Error("a column's name is markup in the page")
	}
	recorded, err := os.ReadFile(filepath.Join(w.state, "record", "seasonality", "result.json"))
	w.must(err)
	if download := get(t, w.daemon, "/seasonality?file=result.json").Body.String(); download != string(recorded) {
		t.Error("the download is not the recorded result")
	}

	before, _ := w.daemon.Snapshot().Document("seasonality")
	w.at(day+1, 6)
	w.report(day+1, "north", "south")
	w.cycle()
	if after, _ := w.daemon.Snapshot().Document("seasonality"); !after.Computed.Equal(before.Computed) {
		t.Error("a new report ran the analysis of the file again")
	}

	w.push("weeks.csv", weeks+fmt.Sprintf("%s,-1,0\n", day))
	w.cycle()
	expect(t, w.daemon, "/seasonality", headline, "this is an earlier result", "weeks.csv:162")
}

func TestSeasonalityOfTheTruth(t *testing.T) {
	w := newWorld(t)
	var file strings.Builder
	file.WriteString("date,value_0w,value_1w\n")
	for date := day - 7*160; date < day; date += 7 {
		fmt.Fprintf(&file, "%s,10,%v\n", date, seasonalCount(date)-10)
	}
	w.push("data-truth/cases.csv", file.String()+day.String()+",10,\n")
	w.push(config.SettingsFile, settings+"analyses: {seasonality: {truth: {basis: cosinor, draws: 100}}}\n")
	w.cycle()
	expect(t, w.daemon, "/seasonality", "around 18 July, 50% above the trough", "The newest counts are left out", "!Adjusted", "!⟦")
}
