package seasonality_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

func TestRead(t *testing.T) {
	t.Parallel()
	columns := seasonality.Columns{Count: "N", Drivers: []string{"t"}}
	for content, want := range map[string]string{
		"date,n,t\n2020-01-04,4,\n2020-01-01,1,-0.5\n2020-01-02,NA,2\n":              "2020-01-01 day [1 NaN NaN 4] [-0.5 2 NaN NaN]",
		"id;Tag;T;N\n40001;25.01.2020;1,5;3\n40002;01.02.2020;2,5;4\n":               "2020-01-25 week [3 4] [1.5 2.5]",
		"week,n,t\n2020-W52,1,1\n2020-W53,2,2\n2021-W02,3,3\n":                       "2020-12-24 week [1 2 NaN 3] [1 2 NaN 3]",
		"week,n,t\n2021-W52,1,1\n2021-W53,2,2\n":                                     `f.csv:3: week: "2021-W53"`,
		"date,n,t\n2020-01-01,1,1\n2020-01-02,1,1\n2020-01-01,1,1\n":                 "f.csv:4: 2020-01-01 is a duplicate of the date on line 2",
		"date,n,t\n2020-01-01,1,1\n2020-01-02,-3,1\n":                                "f.csv:3: n is -3 on 2020-01-02, and a count cannot be negative",
		"date,n,t\n2020-01-01,1,1\n2020-01-02,3,warm\n":                              `"warm"`,
		"date,n,t\n2020-01-01,1,1\n2120-01-02,3,1\n":                                 "f.csv:3: 2120-01-02 is over 50 years after",
		"date,n,t\n2020-01-01,1,1\n2020-02-01,1,1\n2020-03-01,1,1\n":                 "29 days apart",
		"from,to,n,t\n2020-01-01,2020-01-07,1,1\n":                                   "name the column of the dates",
		"date,n,t\n2020-01-01,1,1\n":                                                 "too short",
		"date,n,t\n2020-01-01,1,1\n2020-01-08,1,1\n2020-01-15,1,1\n2020-01-23,1,1\n": "f.csv:5: 2020-01-23 is a Thursday",
	} {
		s, err := seasonality.Read("f.csv", []byte(content), columns)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.Start, s.Step, s.Counts, s.Drivers[0].Values)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", content, got, want)
		}
	}
}

func TestReadPicksOneSeries(t *testing.T) {
	t.Parallel()
	content := []byte("date,city,n\n2020-01-01,06,1\n2020-01-01,6,2\n2020-01-02,06,3\n2020-01-02,6,4\n")
	for negated, want := range map[bool]string{false: "[1 3]", true: "[2 4]"} {
		where := []seasonality.Filter{{Column: "City", Values: []string{"06"}, Negated: negated}}
		if s, err := seasonality.Read("f.csv", content, seasonality.Columns{Count: "n", Where: where}); fmt.Sprint(s.Counts) != want {
			t.Errorf("counts %v, error %v; want %s", s.Counts, err, want)
		}
	}
}

func TestReadTakesTitlesWithSpaces(t *testing.T) {
	t.Parallel()
	content := []byte("Day of Death,All Deaths,Mean Temp\n2020-01-01,1,5\n2020-01-02,3,6\n")
	s, err := seasonality.Read("f.csv", content, seasonality.Columns{Date: "Day of Death", Count: "All Deaths", Drivers: []string{"mean temp"}})
	if err != nil || fmt.Sprint(s.Name, s.Counts, s.Drivers[0].Values) != "All Deaths[1 3] [5 6]" {
		t.Errorf("%+v, %v", s, err)
	}
}
