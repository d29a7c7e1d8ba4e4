package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

// readTwice checks that a fault names the file, and that options which do not apply change nothing.
func readTwice(t *testing.T, content string) {
	t.Helper()
	small := limits.Input{UnpackedMiB: 1, Rows: 10_000}
	plain, err := readWith(content, Options{}, small)
	if err != nil && !strings.HasPrefix(err.Error(), "f.csv") {
		t.Errorf("the error %q does not name the file", err)
	}
	if prepared, _ := readWith(content, Options{Strata: []string{"a"}}, small); prepared != plain {
		t.Errorf("got %q, but %q with an option for the truth", plain, prepared)
	}
}

func FuzzTable(f *testing.F) {
	f.Add("x\ndate;place;value;\n1/2/2022;\"a\"\"\";1.234,5\n")
	f.Add(string(Prepare([]byte(clean), Options{Decimal: Comma}, limits.Input{})))
	for _, form := range tabletest.Forms() {
		f.Add(string(form.Save(tabletest.Parse([]byte(clean)))))
	}
	f.Fuzz(func(t *testing.T, content string) {
		readTwice(t, content)
		if strings.HasPrefix(content, preparedMark) {
			_, _ = Open("f.csv", []byte(content))
		}
	})
}

// FuzzWorkbook changes the parts, since a change to the archive would hardly ever get past its checksums.
func FuzzWorkbook(f *testing.F) {
	seed := tabletest.Workbook("<si><t>K_x00F6_ln</t><rPh><t>a</t></rPh></si>",
		headerRow+`<row r="3"><c r="A3" s="2"><v>44624</v></c><c r="B3" t="s"><v>0</v></c><c s="3"><f>1</f><v>6</v></c></row>`)
	names := []string{"xl/A.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
	for i, name := range names {
		f.Add(uint8(i), seed[name])
	}
	f.Fuzz(func(t *testing.T, i uint8, part string) {
		name := names[int(i)%len(names)]
		original := seed[name]
		defer func() { seed[name] = original }()
		seed[name] = part
		readTwice(t, string(seed.Zip()))
	})
}

func readerOf(t *testing.T, field string) *Reader {
	t.Helper()
	r, err := Open("f.csv", appendField([]byte("a,b\n1,"), field), "a", "b")
	if err != nil || !r.Next() {
		t.Skip()
	}
	return r
}

func FuzzDate(f *testing.F) {
	for _, spellings := range dateSpellings {
		for _, text := range spellings {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := readerOf(t, text)
		inTable, tableErr := r.Date(1)
		alone, err := ParseDate(r.Field(1))
		if (err == nil) != (tableErr == nil) || alone != inTable {
			t.Fatalf("%q is %v, %v alone, but %v, %v in a table", text, alone, err, inTable, tableErr)
		}
		if again, _ := ParseDate(alone.String()); again != alone {
			t.Errorf("%q is %s, which reads back as %s", text, alone, again)
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{"12", "-1.5e3", "1.234,5", "1,234.5", "1 234,5", "1'234", "−2", "1,234", ",5", "Inf"} {
		f.Add(text)
	}
	pointNumber := regexp.MustCompile(`^[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		if fits(text, '.', ',') != pointNumber.MatchString(text) {
			t.Errorf("fits(%q) differs from its pattern", text)
		}
		got, err := readerOf(t, text).Number(1)
		if want, plainErr := strconv.ParseFloat(text, 64); plainErr == nil && pointNumber.MatchString(text) && (err != nil || got != want && !math.IsNaN(want)) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	})
}
