package table

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

const clean = "date,place,value\n2022-03-04,Köln,1234.5\n2022-03-25,06,-2\n"

func readAll(content string) (string, error) {
	r, err := Open("f.csv", []byte(content), "date", "place", "value")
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
	var zipped bytes.Buffer
	packer := gzip.NewWriter(&zipped)
	_, _ = packer.Write([]byte(clean))
	_ = packer.Close()
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	for name, content := range map[string]string{
		"clean":            clean,
		"gzip":             zipped.String(),
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           utf16,
		"unmarked UTF-16":  unmarked,
		"Windows-1252":     strings.Replace(clean, "ö", "\xf6", 1),
		"decomposed":       strings.Replace(clean, "ö", "o\u0308", 1),
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"tabs":             strings.ReplaceAll(clean, ",", "\t"),
		"title":            "Cases, by place\n\n" + clean + ",,\n\n",
		"German Excel":     "sep=;\nDate;Place;Value;\n04.03.2022;Köln;1.234,5;\n25.03.2022;06;−2;",
		"US Excel":         "date,place,value\n3/4/2022 0:00,Köln,\"1,234.5\"\n3/25/2022 0:00,06,-2\n",
		"day first":        "date;place;value\n04/03/2022;Köln;1 234,5\n25/03/2022;06;-2\n",
		"padded, in order": " VALUE , \"Place\" ,date\n1.2345e3, \"Köln\" , 4 Mar 2022\n-2.0,06,2022-03-25T00:00:00Z\n",
		"R's index":        "\"\",date,place,value\n\"1\",2022-03-04,Köln,1234.5\n\"2\",2022-03-25,06,-2\n",
		"R's row names":    "date,place,value\n\"1\",2022-03-04,Köln,1234.5\n\"2\",2022-03-25,06,-2\n",
	} {
		if got, err := readAll(content); got != clean || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestFaultsNameThePlaceAndTheRemedy(t *testing.T) {
	const header = "date,place,value\n"
	for content, want := range map[string]string{
		"": "f.csv: the file is empty",
		header + "2022-03-04,\xcc\xee\xf1\xea\xe2\xe0,1": "line 2 is in neither UTF-8 nor Windows-1252",
		"PK\x03\x04":                               "Excel workbook; save it as CSV",
		"\x1f\x8bxx":                               "gzip data are damaged",
		"date,value\n":                             `f.csv:1: the header lacks place`,
		"date,place,value,Value\n":                 `f.csv:1: the column "Value" appears twice`,
		header + "2022-03-04,a\n":                  `f.csv:2: the row "2022-03-04,a" has 2 fields`,
		header + "2022-03-04,a,1,5\n":              "f.csv:2: the row \"2022-03-04,a,1,5\" has 4 fields",
		header + "2022-03-04,\"a,1\n":              "f.csv:2: a quote",
		header + "2022-03-04,\"a\nb\",1\nx,a,1\n":  `f.csv:4: date: "x" is not a date`,
		header + "0202-03-04,a,1\n":                "correct the year",
		header + "03/04/2022,a,1\n":                "day or its month first",
		header + "2022-03-04,a,\"1,234\"\n":        "thousands separator",
		"date;place;value\n2022-03-04;a;1.234\n":   "thousands separator",
		header + "2022-03-04,a,Inf\n":              `f.csv:2: value: "Inf" is not a finite number`,
		header + "2022-03-04,a,twelve\n":           `f.csv:2: value: "twelve" is not a number`,
		"version https://git-lfs.github.com/spec/": "Git LFS pointer",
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
		row = append(AppendField(row, field), ',')
	}
	row = row[:len(row)-1]
	theirs, _ := csv.NewReader(bytes.NewReader(row)).Read()
	ours := scanner{rest: string(row), separator: ','}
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

func FuzzReader(f *testing.F) {
	f.Add(clean)
	f.Add("x\ndate;place;value;\n1/2/2022;\"a\"\"\";1.234,5\n")
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := readAll(content); err != nil && !strings.HasPrefix(err.Error(), "f.csv") {
			t.Errorf("the error %q does not name the file", err)
		}
	})
}
