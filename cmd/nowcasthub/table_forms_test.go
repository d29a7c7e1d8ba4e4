package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

const submissionFile = "data-processed/team-a/2022-03-10-team-a.csv"

// cleanTables returns simulated tables by their paths. They have umlauts, a code with a leading zero, thousands and decimals.
func cleanTables() map[string]string {
	// A level written 2.5E-01 is meant to get a note.
	const settings = "tasks: {window: 1, horizons: 1, maturity: 2, levels: [0.25, 0.5, 0.75]}\nchecks: {level_spelling: {severity: off}}\n"
	files := map[string]string{
		config.SettingsFile:               settings,
		"data-truth/cases.csv":            "date,location,value_0d,value_1d,value_2d\n",
		"other_data/population_sizes.csv": "location,population\nKöln,1084831\n06,6391\n",
		"other_data/public_holidays.csv":  "date,location\n2022-02-24,Köln\n2022-03-01,Köln\n2022-03-10,Köln\n",
		"exclusions.csv":                  "location,target_end_date,horizon,reason\nKöln,2022-03-09,-1,a backlog\n06,2022-03-10,0,a fault\n",
		"protocol.yaml":                   "period: {from: 2022-03-10, to: 2022-03-10}\nprimary: {truth: latest}\nexclusions: [{file: exclusions.csv}]\n",
		"config.yaml":                     "hub: {models: [{model: frozen}], ensemble: {minimum: 2}}\n",
		"weights.csv":                     "model,weight\nteam-a,1250.5\nteam-b,300\n",
		"long.csv":                        "reference_date,report_date,location,count\n",
		"cases.csv":                       "reference_date,report_date,location\n",
		"snapshots/2022-03-09.csv":        "date,location,count\n2022-03-08,Köln,1200\n2022-03-09,Köln,1100\n",
		"snapshots/2022-03-10.csv":        "date,location,count\n2022-03-08,Köln,1300\n2022-03-09,Köln,1250\n2022-03-10,Köln,900\n",
		"weeks.csv":                       "date,deaths,mean_temperature\n",
		"rates.csv":                       "region,year,age_start,deaths,exposure\n",
		"neighbours.csv":                  "region_a,region_b\nKöln,06\n06,Bonn\n",
		"cities.csv":                      "city,population,zone,developed\nKöln,1084831,tropics,1\nSão Paulo,200000,tropics,0\nBonn,90000,north,1\n",
		"flows.csv":                       "from,to,passengers_per_day\nKöln,São Paulo,1200.5\nSão Paulo,Köln,1200.5\nBonn,Köln,2000\nKöln,Bonn,2000\n",
	}
	add := func(file, format string, args ...any) { files[file] += fmt.Sprintf(format, args...) + "\n" }
	last := calendar.New(2022, 3, 10)
	for _, place := range []string{"Köln", "06"} {
		for i := range calendar.Date(24) {
			add("data-truth/cases.csv", "%s,%s,%d,%d,%d", last-i, place, 1000+i*i%97, 300+i%5*20, i%4-1)
			add("long.csv", "%s,%s,%s,%d\n%[1]s,%[5]s,%[3]s,12", last-i, last-i, place, 1000+i, last-i+1)
			add("cases.csv", "%s,%s,%s\n%[1]s,%[2]s,%[3]s", last-i, last-i+i%2, place)
		}
		for team, file := range []string{submissionFile, strings.ReplaceAll(submissionFile, "team-a", "team-b")} {
			if files[file] == "" {
				add(file, "location,forecast_date,target_end_date,horizon,type,quantile,value")
			}
			for i := range 6 {
				add(file, "%s,%s,%s,%d,quantile,%v,%v", place, last, last-calendar.Date(i/3), -(i / 3), 0.25*float64(1+i%3), 1300.125+float64(50*i+70*team))
			}
		}
	}
	for week := range 110 {
		angle := 2 * math.Pi * float64(week) / 52
		add("weeks.csv", "%s,%d,%.1f", last+calendar.Date(3+7*week), 1200+int(200*math.Cos(angle))+week*week%61, 9-11*math.Cos(angle)+float64(week*7%5))
	}
	for i, region := range []string{"Köln", "06", "Bonn"} {
		for year := range 8 {
			for _, age := range []float64{0, 1, 10, 25, 40, 55, 70, 85} {
				rate := (0.005*math.Exp(-2*age) + 0.0003 + 0.00004*math.Exp(0.095*age)) * math.Exp(0.1*float64(i)-0.02*float64(year))
				add("rates.csv", "%s,%d,%v,%.0f,250000.5", region, 2000+year, age, 250000*rate+float64((year*year+i)%7))
			}
		}
	}
	return files
}

// tableUses has a command line for each table that a command reads; @ stands for the folder, and % for a new one to write to.
var tableUses = []struct{ file, command string }{
	{submissionFile, "score --source @ --by location,horizon --format csv"},
	{submissionFile, "ensemble --source @ --date 2022-03-10 --method mean --members team-a,team-b"},
	{submissionFile, "validate --source @ " + submissionFile},
	{"data-truth/cases.csv", "score --source @ --by location,horizon --format csv"},
	{"long.csv", "nowcast --truth @/long.csv --model frozen --date 2022-03-10"},
	{"cases.csv", "nowcast --truth @/cases.csv --model frozen --date 2022-03-10"},
	{"snapshots/2022-03-10.csv", "nowcast --truth @/snapshots --model frozen --date 2022-03-10 --horizons 2"},
	{"other_data/public_holidays.csv", "nowcast --source @ --model pooled --date 2022-03-10 --where location=Köln"},
	{"other_data/public_holidays.csv", "nowcast --truth @/data-truth/cases.csv --holidays @/other_data/public_holidays.csv " +
		"--model pooled --date 2022-03-10 --horizons 1 --maturity 2 --where location=Köln"},
	{"other_data/population_sizes.csv", "score --source @ --by location --scale per-100000 --format csv"},
	{"exclusions.csv", "score --source @ --exclude @/exclusions.csv --by location --format csv"},
	{"exclusions.csv", "report --source @ @/protocol.yaml"},
	{"data-truth/cases.csv", "run --source @ --config @/config.yaml --date 2022-03-10 --state %"},
	{submissionFile, "run --source @ --config @/config.yaml --date 2022-03-10 --state %"},
	{"data-truth/cases.csv", "convert --source @ --out %"},
	{submissionFile, "convert --source @ --out %"},
	{"weights.csv", "ensemble --source @ --date 2022-03-10 --method weighted-mean --members team-a,team-b --weights @/weights.csv"},
	{"weeks.csv", "seasonality @/weeks.csv --count deaths --driver mean_temperature --week-date last --basis cosinor --lag 0 --knots none " +
		"--draws 100 --sensitivity 3 --format json"},
	{"rates.csv", "mortality @/rates.csv --model lee-carter --forecast-to 2008 --format csv"},
	{"neighbours.csv", "mortality @/rates.csv --adjacency @/neighbours.csv --model siler --forecast-to 2008 --format csv"},
	{"cities.csv", "pandemic --cities @/cities.csv --flows @/flows.csv --profile severe --runs 1 --format csv"},
	{"flows.csv", "pandemic --cities @/cities.csv --flows @/flows.csv --profile severe --runs 3 --format csv"},
}

// writtenTables returns the nowcasts in a state's record, or the submissions and counts of a converted hub.
func writtenTables(t *testing.T, dir string) (all string) {
	t.Helper()
	for _, pattern := range []string{"record/data-processed/*/*.csv", "model-output/*/*.csv", "target-data/*.csv"} {
		files, _ := filepath.Glob(filepath.Join(dir, pattern)) // the patterns are well formed
		for _, file := range files {
			content, err := os.ReadFile(file)
			check(t, err)
			all += string(content)
		}
	}
	return all
}

// echoedTitle is where seasonality names its columns as the file spells them.
var echoedTitle = regexp.MustCompile(`(?i)deaths|mean[_ ]temperature|Spalte \d`)

func TestEveryFormOfEveryTableGivesTheCleanResult(t *testing.T) {
	t.Parallel()
	files := cleanTables()
	for _, use := range tableUses {
		t.Run(strings.Fields(use.command)[0]+" "+filepath.Base(use.file), func(t *testing.T) {
			dir := t.TempDir()
			for file, content := range files {
				writeFile(t, dir, file, []byte(content))
			}
			run := func(content []byte, flags ...string) string {
				writeFile(t, dir, use.file, content)
				args, out := strings.Fields(use.command), t.TempDir()
				for i := range args {
					args[i] = strings.NewReplacer("@", dir, "%", out).Replace(args[i])
				}
				stdout, stderr, status := invoke(t, append(args, flags...)...)
				if status != 0 {
					return "failed: " + stdout + stderr
				}
				return echoedTitle.ReplaceAllString(strings.ReplaceAll(stdout, out, ""), "") + writtenTables(t, out)
			}
			clean := files[use.file]
			want := run([]byte(clean))
			if strings.HasPrefix(want, "failed") {
				t.Fatal(want)
			}
			header, rows, _ := strings.Cut(clean, "\n")
			if firstRow, _, _ := strings.Cut(rows, "\n"); run([]byte(header+"\n"+firstRow)) == want {
				t.Fatal("the result does not depend on the table")
			}
			for _, form := range append(tabletest.Forms(), otherTitles(header, rows)) {
				if got := run(form.Save(tabletest.Parse([]byte(clean))), form.Flags...); got != want {
					t.Errorf("%s:\n%.1000s", form.Name, cmp.Diff(want, got))
				}
			}
		})
	}
}

func otherTitles(header, rows string) tabletest.Form {
	form := tabletest.Form{Name: "other titles"}
	titles := strings.Split(header, ",")
	for i, name := range titles {
		titles[i] = fmt.Sprint("Spalte ", i)
		form.Flags = append(form.Flags, "--column", name+"="+titles[i])
	}
	form.Save = func(tabletest.Table) []byte { return []byte(strings.Join(titles, ",") + "\n" + rows) }
	return form
}
