package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

const clean = "date,place,value\n2022-03-04,Köln,1234.5\n2022-03-25,06,-2\n"

func readAll(content string) (string, error) { return readWith(content, Options{}, limits.Input{}) }

func readWith(content string, options Options, most limits.Input) (string, error) {
	r, err := Open("f.csv", Prepare([]byte(content), options, most), "date", "place", "value")
	if err != nil {
		return "", err
	}
	at, err := r.Require("date", "place", "value")
	if err != nil {
		return "", err
	}
	result := "date,place,value\n"
	for r.Next() {
		date, err := r.Date(at[0])
		if err != nil {
			return "", r.At(at[0], err)
		}
		value, err := r.Finite(at[2])
		if err != nil {
			return "", err
		}
		result += fmt.Sprintf("%s,%s,%v\n", date, r.Field(at[1]), value)
	}
	return result, r.Err()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, content := range map[string]string{
		"clean":             clean,
		"UTF-32":            "\xff\xfe\x00\x00" + strings.Replace(strings.Join(strings.Split(clean, ""), "\x00\x00\x00"), "ö", "\xf6", 1) + "\x00\x00\x00",
		"decomposed":        strings.Replace(clean, "ö", "o\u0308", 1),
		"mixed line ends":   strings.Replace(strings.Replace(clean, "\n", "\r", 1), "\n", "\r\r\n", 1),
		"title":             "Cases, by place\n\n" + clean + ",,\n\n",
		"German Excel":      "sep=;\nDate;Place;Value;\n04.03.2022;Köln;1.234,5;\n25.03.2022;06;−2;",
		"US Excel":          "date,place,value\n3/4/2022 0:00,Köln,\"1,234.5\"\n3/25/2022 0:00,06,-2\n",
		"day first":         "date;place;value\n04/03/2022;Köln;1 234,5\n25/03/2022;06;-2\n",
		"padded, in order":  " VALUE , \"Place\" ,date\n1.2345e3, \"Köln\" , 4 Mar 2022\n-2.0,06,2022-03-25T00:00:00Z\n",
		"R's index":         "\"\",date,place,value\n\"1\",2022-03-04,Köln,1234.5\n\"2\",2022-03-25,06,-2\n",
		"R's selected rows": "date,place,value\n\"7\",2022-03-04,Köln,1234.5\n\"12\",2022-03-25,06,-2\n",
		"aligned":           "  date        place   value\n  2022-03-04  Köln   1234.5\n  2022-03-25  06       -2\n",
		"R's row names":     "date,place,value\n\"1\",2022-03-04,Köln,1234.5\n\"2\",2022-03-25,06,-2\n",
	} {
		if got, err := readAll(content); got != clean || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestEveryFormGivesTheCleanResult(t *testing.T) {
	for _, form := range tabletest.Forms() {
		var options Options
		if slices.Contains(form.Flags, "--encoding") {
			options.Encoding = Encoding(form.Flags[1])
		}
		if got, err := readWith(string(form.Save(tabletest.Parse([]byte(clean)))), options, limits.Input{}); got != clean || err != nil {
			t.Errorf("%s: got %q, %v", form.Name, got, err)
		}
	}
}

func TestOptionsSettleWhatTheColumnLeavesOpen(t *testing.T) {
	const header = "date;place;value\n"
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{header + "03/04/2022;a;1,234", Options{DateOrder: DayFirst, Decimal: Comma}, "2022-04-03,a,1.234"},
		{header + "03/04/2022;a;1,234", Options{DateOrder: MonthFirst, Decimal: Point}, "2022-03-04,a,1234"},
		{header + "22/03/04;a;1", Options{DateOrder: YearFirst}, "2022-03-04,a,1"},
		{header + "03/04/2022;a;1,234\n03/25/2022;a;0,5", Options{DateOrder: DayFirst, Decimal: Point}, "2022-03-04,a,1.234\n2022-03-25,a,0.5"},
		{header + "03/03/2022;0,5;1.234", Options{}, "2022-03-03,0,5,1234"},
		{header + "03/04/2022;25/03/2022;1", Options{}, "2022-04-03,25/03/2022,1"},
		{header + "2022-03-04;0,5;1.234", Options{Decimal: Point}, "2022-03-04,0,5,1.234"},
		{"date,place,value\n2022-03-04,a,1.234", Options{}, "2022-03-04,a,1.234"},
		{"date,place,value\n2022-03-04,a,1.234" + strings.Repeat("\n2022-03-04,a,1", 99) + "\n2022-03-04,a,\"0,5\"", Options{}, "2022-03-04,a,1234\n"},
		{header + "2022-W07;a;1", Options{WeekDay: "monday"}, "2022-02-14,a,1"},
		{header + "2022-03-04;\xcc\xee\xf1\xea\xe2\xe0;1", Options{Encoding: "windows-1251"}, "2022-03-04,Москва,1"},
		{header + "2022-03-04;Köln;1", Options{Encoding: "cp850"}, "2022-03-04,Köln,1"},
		{"Fälle\nTag;place;Ort;Anzahl neu\n2022-03-04;x;a;1", Options{Columns: map[string]string{"date": "tag", "place": "ORT", "value": "Anzahl neu"}}, "2022-03-04,a,1"},
		{header + "2022-03-04;a;1", Options{Columns: map[string]string{"count": "value"}}, "2022-03-04,a,1"},
	} {
		if got, err := readWith(c.content, c.options, limits.Input{}); !strings.HasPrefix(got, "date,place,value\n"+c.want) {
			t.Errorf("%q with %v: got %q, %v", c.content, c.options, got, err)
		}
	}
	_, err := readWith("Title\n\n"+header+"\nx;a;1", Options{Decimal: Comma}, limits.Input{})
	if err == nil || !strings.HasPrefix(err.Error(), "f.csv:5:") {
		t.Errorf("got %v, want the original line", err)
	}
}

func TestHeaderIsFoundUnderOtherSpellings(t *testing.T) {
	for content, expected := range map[string][]string{
		"Age.Group,ReportDate\na,b":                        {"age_group", "report_date"},
		"age-group\treport date\na\tb":                     {"age_group", "report_date"},
		"A title\nage group;report date\n00+;2022-01-01\n": nil,
	} {
		r, err := Open("f.csv", []byte(content), expected...)
		if err != nil || !slices.Equal(r.Columns(), []string{"age_group", "report_date"}) {
			t.Errorf("%q: got %v, %v", content, r, err)
		}
	}
}

func TestExpectedNamesMayHaveCapitalsAndSpaces(t *testing.T) {
	expected := []string{"pm25", "PM 2.5", "ageGroup", "all deaths"}
	for header, columns := range map[string]map[string]string{
		"pm25,PM 2.5,ageGroup,All Deaths":  nil,
		"PM25,pm_2.5,Age Group,all.deaths": nil,
		"pm25,PM 2.5,Alter,all deaths":     {"ageGroup": "Alter"},
	} {
		r, err := Open("f.csv", Prepare([]byte(header+"\n1,2,a,3\n"), Options{Columns: columns}, limits.Input{}), expected...)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(r.Columns(), expected) {
			t.Errorf("%q has the columns %q", header, r.Columns())
		}
	}
}

func TestFaultsNameThePlaceAndTheRemedy(t *testing.T) {
	const header = "date,place,value\n"
	for content, want := range map[string]string{
		"": "f.csv: the file is empty",
		header + "2022-03-04,\xcc\xee\xf1\xea\xe2\xe0,1":  "line 2 is in neither UTF-8 nor Windows-1252",
		header + "2022-03-04,K\x94ln,1":                   "--encoding NAME (in the config: tables.encoding)",
		header + "2022-03-04,K\x9aln,1":                   "line 2 is in neither",
		header + "2022-03-04,a,1.5\n2022-03-04,a,\"2,5\"": `f.csv:3: value: "2,5" has another decimal mark than the point that line 2 implies`,
		header + "25/03/2022,a,1\n03/25/2022,a,1":         `f.csv:3: date: "03/25/2022" has its day and month in another order`,
		header + "15/02/22,a,1":                           "its day or its year first",
		header + "44607,a,1":                              "format the cells as dates",
		header + "2022-03-04T23:00:00Z,a,1":               "not at midnight",
		preparedMark + "{}\n" + clean:                     "zero bytes",
		"\xd0\xcf\x11\xe0":                                "(.xls)",
		"PK\x03\x04":                                      "the workbook is damaged",
		"\x1f\x8bxx":                                      "gzip data are damaged",
		"date,value\n":                                    `f.csv:1: the header lacks place`,
		"date,place,value,Value\n":                        `f.csv:1: the column "Value" appears twice`,
		header + "2022-03-04,a\n":                         `f.csv:2: the row "2022-03-04,a" has 2 fields`,
		header + "2022-03-04,a,1,5\n":                     "f.csv:2: the row \"2022-03-04,a,1,5\" has 4 fields",
		header + "2022-03-04,\"a,1\n":                     "f.csv:2: a quote",
		header + "2022-03-04,\"a\nb\",1\nx,a,1\n":         `f.csv:4: date: "x" is not a date`,
		header + "0202-03-04,a,1\n":                       "correct the year",
		header + "03/04/2022,a,1\n":                       "--date-order dmy|mdy (in the config: tables.date_order)",
		header + "2022-03-04,a,\"1,234\"\n":               "--decimal point|comma (in the config: tables.decimal)",
		"date;place;value\n2022-03-04;a;1.234\n":          "thousands separator",
		header + "2022-03-04,a,Inf\n":                     `f.csv:2: value: "Inf" is not a finite number`,
		header + "2022-03-04,a,twelve\n":                  `f.csv:2: value: "twelve" is not a number`,
		"version https://git-lfs.github.com/spec/":        "Git LFS pointer",
	} {
		if _, err := readAll(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestWrittenFieldsReadBackHereAndInEncodingCSV(t *testing.T) {
	want := []string{"plain", "a,b", `say "no"`, "two\nlines"}
	var row []byte
	for _, field := range want {
		row = append(appendField(row, field), ',')
	}
	row = row[:len(row)-1]
	theirs, _ := csv.NewReader(bytes.NewReader(row)).Read()
	ours := scanner{rest: string(row), separator: ',', mostFields: len(want)}
	_, _ = ours.next()
	if diff := cmp.Diff(want, theirs) + cmp.Diff(want, ours.fields); diff != "" {
		t.Error(diff)
	}
}

func TestInertDefusesFormulasOnly(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", "@a": "'@a", "-3": "-3", "00+": "00+", "": ""} {
		if got := Inert(text); got != want {
			t.Errorf("Inert(%q) = %q", text, got)
		}
	}
}
