package truth_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestAllFormsGiveTheSameCounts(t *testing.T) {
	stratum := truth.NewStratum("06", "00+")
	want := describe(read(t, "date,location,age_group,value_0w,value_1w\n2022-01-02,06,00+,5,-1\n2022-01-09,06,00+,7,\n"), stratum)
	for name, content := range map[string]string{
		"early column": "age_group,location,year,week,date,value_-1w,value_0w,value_1w\n" +
			"00+,06,2021,52,2022-01-02,2,3.0,-1.0\n00+,06,2022,1,2022-01-09,1,6.0,\n00+,06,2022,2,2022-01-16,9,,\n",
		"changes": "reference_date,report_date,age_group,location,count\n" +
			"2022-01-09,2022-01-09,00+,06,7\n2022-01-02,2022-01-09,00+,06,-1\n2022-01-02,2022-01-02,00+,06,5\n",
		"totals": "reference_date,report_date,location,age_group,confirm\n" +
			"2022-01-02,2022-01-09,06,00+,4\n2022-01-09,2022-01-09,06,00+,7\n2022-01-02,2022-01-02,06,00+,5\n",
	} {
		if diff := cmp.Diff(want, describe(read(t, content), stratum)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestAColumnThatRHasRenamedKeepsItsDelay(t *testing.T) {
	const three, five = "\n2022-01-02,5,3,2\n2022-01-09,7,1,\n2022-01-16,4,,\n", "\n2022-01-02,5,3,2,1,1\n2022-01-09,7,1,1,1,\n"
	for header, rows := range map[string]string{
		"date,value_0w,value_1w,value_>1w": three, "date,value_-1w,value_0w,value_1w": three,
		"date,value_-2w,value_0w,value_1w,value_2w,value_3w": five,
	} {
		renamed := strings.NewReplacer(">", ".", "-", ".").Replace(header)
		if diff := cmp.Diff(string(read(t, header+rows).MarshalLong()), string(read(t, renamed+rows).MarshalLong())); diff != "" {
			t.Errorf("%s: %s", renamed, diff)
		}
	}
}

func TestBadTruthIsExplained(t *testing.T) {
	const long, wide = "reference_date,report_date,location,count\n", "date,value_0w,value_1w\n"
	for content, want := range map[string]string{
		"a,b\n1,2\n":                 "truth.csv:1: the columns a and b are not those of truth data",
		long:                         "truth.csv: there are no counts",
		"reference_date,count\n":     "truth.csv:1: the header lacks report_date",
		"date,value_0d,value_2d\n":   "truth.csv:1: the column value_1d is missing",
		"date,value_0d,value_1w\n":   "use one step",
		wide + "2022-01-02,1,x\n":    `truth.csv:2: value_1w: "x" is not a number`,
		wide + "2022-01-02,1e99,1\n": "too large for a count",

		wide + "2022-01-02,1,1\n2022-01-02,1,1\n":                                    "truth.csv:3: all on 2022-01-02 is also on line 2",
		wide + "2022-01-02,1,1\n2022-01-08,1,1\n":                                    "truth.csv:3: the reference date 2022-01-08 is a Saturday, but 2022-01-02 is a Sunday",
		long + "2022-01-02,2022-01-01,a,1\n":                                         "truth.csv:2: the report date 2022-01-01 is before the reference date 2022-01-02",
		long + "2022-01-02,2022-01-02,a,1\n2022-01-02,2022-01-03,A,2":                `truth.csv:3: the location "A" is spelled "a" in truth.csv:2`,
		long + "2022-01-02,2022-01-02,ＤＥ,1\n2022-01-02,2022-01-03,DE,2":              `truth.csv:3: the location "DE" is spelled "ＤＥ" in truth.csv:2`,
		long + "2022-01-02,2022-01-02,5-14,1\n2022-01-02,2022-01-03,5–14,2":          `"5–14" is spelled "5-14"`,
		long + "2022-01-02,2022-01-02,a b,1\n2022-01-02,2022-01-03,a\u00a0\u200bb,2": `"a\u00a0\u200bb" is spelled "a b"`,
		long + "2022-01-02,2022-01-02,\x1b[32ma,1\n":                                 `truth.csv:2: the location "\x1b[32ma" holds a line break`,
		long + "2022-01-02,2022-01-02,\"a\nb\",1\n":                                  `truth.csv:2: the location "a\nb" holds a line break`,
		long + "2022-01-02,2022-01-02,,1\n":                                          "truth.csv:2: location is empty",
		long + "2022-01-02,2022-01-02,a,1\n2022-01-02,2022-01-02,a,2":                "truth.csv:3: a on 2022-01-02, as reported on 2022-01-02, is also on line 2",
		long + "2022-01-02,2022-01-09,a,1\n2022-01-09,2022-01-09,a,1\n" +
			"2022-01-01,2022-01-09,b,1\n2022-01-08,2022-01-09,b,1": "date all weeks by the same weekday",
	} {
		if _, err := truth.Read("truth.csv", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestCasesWithoutAReferenceDateAreKeptApart(t *testing.T) {
	counts := read(t, "reference_date,report_date,count\n2022-01-02,2022-01-02,5\nNA,2022-01-02,2\n,2022-01-03,3\n")
	var all truth.Stratum
	if counts.Sum(all, counts.Date(), 7) != 5 || counts.Undated(all) != 5 || counts.AsOf(day("2022-01-02")).Undated(all) != 2 ||
		counts.Triangle(all, 5, 1).Undated(1) != 3 {
		t.Error(describe(counts, all))
	}
}

func TestRealWeeklyTrianglesKeepTheirTotals(t *testing.T) {
	for name, strata := range map[string]int{"icosari-sari": 7, "survstat-rsv": 19} {
		path := "weekly/reporting_triangle-" + name + ".csv"
		counts := read(t, string(sharedtest.Read(t, path)))
		total, _ := counts.Total()
		if counts.Step() != calendar.Weekly || len(counts.Strata()) != strata || total != truth.NewStratum("DE", "00+") {
			t.Fatalf("%s: step %s, strata %v, total %s", name, counts.Step(), counts.Strata(), total)
		}
		for _, row := range sharedtest.Rows(t, path) {
			want := 0.0
			for column, cell := range row {
				if strings.HasPrefix(column, "value_") && cell != "" && day(row["date"]) <= counts.Date() {
					want += row.Number(column)
				}
			}
			if got := counts.Sum(truth.NewStratum(row["location"], row["age_group"]), day(row["date"]), 1); got != want {
				t.Fatalf("%s: got %v for %v, want %v", name, got, row, want)
			}
		}
	}
}

func TestHolidaysByFlagByLocationOrEverywhere(t *testing.T) {
	bavaria, berlin, epiphany := truth.NewStratum("DE-BY", "00+"), truth.NewStratum("DE-BE", "00+"), day("2022-01-06")
	for content, inBerlin := range map[string]bool{
		"date,DE-BE,DE-BY\n2022-01-06,FALSE,TRUE\n":                              false,
		"date,location,name\n2022-01-06,DE-BY,Epiphany\n":                        false,
		"date,Is Holiday\n2022-01-06,1\n2022-01-07,0\n":                          true,
		"date,holiday\n2022-01-06,x\n2022-01-07,\n":                              true,
		"date,holiday\n2022-01-06,Epiphany\n":                                    true,
		"date,holiday\n2022-01-06,Epiphany\n2022-01-07,\n":                       true,
		"date,location,holiday\n2022-01-06,DE-BY,TRUE\n2022-01-06,DE-BE,FALSE\n": false,
		"date,name\n2022-01-06,Epiphany\n":                                       true,
	} {
		h, err := truth.ReadHolidays("h.csv", []byte(content))
		if err != nil || !h.On(epiphany, bavaria) || h.On(epiphany, berlin) != inBerlin || h.On(epiphany+1, bavaria) {
			t.Errorf("%q: %v, %v", content, h, err)
		}
	}
}

func TestPopulation(t *testing.T) {
	columns := []string{"location"}
	population, err := truth.ReadPopulation("p.csv", []byte("\"\",population,location\n1,500,06\n"), columns)
	if err != nil || population[truth.NewStratum("06")] != 500 {
		t.Errorf("got %v, %v", population, err)
	}
	_, err = truth.ReadPopulation("p.csv", []byte("population,location\n0,06\n"), columns)
	if err == nil || !strings.Contains(err.Error(), "p.csv:2: the population of 06 is 0") {
		t.Errorf("got %v", err)
	}
}

func TestTheLongFormHoldsTheViewAndNoMore(t *testing.T) {
	counts := read(t, "date,location,value_0d,value_1d\n2022-01-01,\"a,b\",5,-1\n2022-01-02,\"a,b\",0,7\n")
	want := "reference_date,report_date,location,count\n2022-01-01,2022-01-01,\"a,b\",5\n2022-01-01,2022-01-02,\"a,b\",-1\n"
	if diff := cmp.Diff(want, string(counts.AsOf(day("2022-01-02")).MarshalLong())); diff != "" {
		t.Error(diff)
	}
}
