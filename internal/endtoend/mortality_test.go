package endtoend

import (
	"fmt"
	"math"
	"net/http"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

// deathRates has rates that fall by 2% a year, without 2004. The third region has only two years.
func deathRates(oldest int) string {
	file := []byte("region,sex,year,age,rate\n")
	for r, region := range []string{"north", "south", "<b>isle</b>"} {
		for year := 2000 + 13*(r/2); year < 2015; year++ {
			for age := 0; age <= oldest && year != 2004; age += 10 {
				file = fmt.Appendf(file, "%s,F,%d,%d,%g\n", region, year, age, 0.0002*math.Exp(0.075*float64(age)-0.02*float64(year-2000)))
			}
		}
	}
	return string(file)
}

func TestMortalityIsPublishedAndSurvivesABadFile(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	w.expect("/mortality", "analyses.mortality")

	w.push(config.SettingsFile, settings+"\nanalyses: {mortality: {file: rates.csv, model: lee-carter, credit: the registrar}}\n"+
		"site: {map: tiles.csv}\n")
	w.push("tiles.csv", "location,row,column\nnorth,1,1\nsouth,2,1\n")
	w.push("rates.csv", "year,age,rate\n2000,0,-1\n")
	w.cycle()
	w.expect("/mortality", "There is no mortality forecast", "rates.csv:2: rate: -1 is negative")

	w.push("rates.csv", deathRates(80))
	w.cycle()
	w.expect("/mortality?region=north", "Life expectancy at birth in 2029 is forecast at", "years for women", "the registrar",
		"Errors by age", "Errors by region", "doubles with every 9.2 years", "!NaN")
	w.expect("/mortality?region=south&lang=de", "Lebenserwartung bei Geburt 2029", "Jahre für Frauen", "!NaN")
	w.expect("/mortality?region=%3Cb%3Eisle%3C/b%3E", "Death rates by age, forecast to 2029", "<b>isle</b>, women", "too short", "!NaN")
	if got := get(t, w.daemon, "/mortality?file=forecast.csv").Body.String(); got != w.recorded("mortality/forecast.csv") ||
		!strings.Contains(got, "south,F,2029,80,quantile,0.5,0.04517") {
		t.Errorf("the download is not the recorded forecast: %.200s", got)
	}
	values := get(t, w.daemon, "/mortality?region=north&figure=errors-by-region&format=csv").Body.String()
	if !strings.HasPrefix(values, "region,mean_error") {
		t.Errorf("the errors by region are not those of a map: %.100s", values)
	}
	if code := get(t, w.daemon, "/mortality?region=west").Code; code != http.StatusBadRequest {
		t.Errorf("an unknown region gave the status %d", code)
	}

	w.push("rates.csv", deathRates(80)+"north,F,2000,0,0.1\n")
	w.cycle()
	w.expect("/mortality?region=north", "this is an earlier forecast", "is a duplicate of rates.csv:2", "Life expectancy at birth in 2029")

	w.push("rates.csv", deathRates(10))
	w.cycle()
	w.expect("/mortality?region=north", "Death rates by age, forecast to 2029", "There is no life expectancy", "!earlier forecast", "!NaN")
}
