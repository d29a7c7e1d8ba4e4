package table

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

func textCell(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

var headerRow = "<row>" + textCell("date") + textCell("place") + textCell("value") + "</row>"

func row(date, place, value string) string { return "<row>" + date + place + value + "</row>" }

const dateCell, numberCell = `<c s="2"><v>44624</v></c>`, `<c><v>1.234</v></c>`

// The files are written by testdata/workbooks.py, with libraries that have nothing to do with this one.
func TestWorkbooksOfOtherPrograms(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.xlsx")
	if len(files) == 0 {
		t.Fatal("there are no workbooks")
	}
	for _, file := range files {
		content, _ := os.ReadFile(file)
		if got, err := readAll(string(content)); got != clean {
			t.Errorf("%s: got %q, %v", file, got, err)
		}
	}
}

func TestCellsAndSheets(t *testing.T) {
	good, other := headerRow+row(dateCell, textCell("a"), numberCell), headerRow+row(dateCell, textCell("b"), numberCell)
	for _, c := range []struct {
		sheets      []string
		sheet, want string
	}{
		{[]string{good}, "", "2022-03-04,a,1.234"},
		{[]string{good}, "another file's", "2022-03-04,a,1.234"},
		{[]string{"<row>" + textCell("Notes") + "</row>", "", good}, "", "2022-03-04,a,1.234"},
		{[]string{good, other}, "b", "2022-03-04,b,1.234"},
		{[]string{good, other}, "", `sheets "A" and "B"; name one with --sheet NAME (in the config: tables.sheet)`},
		{[]string{good, other}, "Results", `has no sheet "Results"`},
		{[]string{""}, "", "the sheet is empty"},
		{[]string{headerRow + row(dateCell, `<c t="s"><v>0</v></c>`, `<c><f>1+1</f><v>2</v></c>`)}, "", `2022-03-04,x; "y" z,2`},
		{[]string{headerRow + row(dateCell, `<c t="b"><v>1</v></c>`, numberCell)}, "", "TRUE"},
		{[]string{headerRow + row(dateCell, textCell("a"), textCell("1.234"))}, "", "--decimal"},
		{[]string{headerRow + row(dateCell, textCell("a"), `<c><f>1+1</f><v/></c>`)}, "", "row 2 has a formula that was never calculated"},
		{[]string{headerRow + `<row r="9">` + dateCell + textCell("a") + `<c t="e"><v>#DIV/0!</v></c></row>`}, "", `f.csv:9: value: "#DIV/0!"`},
		{[]string{headerRow + row(dateCell, textCell("a"), "")}, "", `f.csv:2: value: "" is not a number`},
		{[]string{headerRow + row(`<c s="1"><v>44624.5</v></c>`, textCell("a"), numberCell)}, "", `"2022-03-04 12:00:00" is not at midnight`},
		{[]string{headerRow + row(dateCell, `<c t="s"><v>1</v></c>`, numberCell)}, "", "the workbook is damaged"},
		{[]string{headerRow + `<row r="1"/>`}, "", "out of order"},
	} {
		const richText = `<si><r><t>x; "y"_x000A_</t></r><r><t>z</t></r><rPh><t>sound</t></rPh></si>`
		got, err := readWith(string(tabletest.Workbook(richText, c.sheets...).Zip()), Options{Sheet: c.sheet}, limits.Input{})
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.sheets, got, c.want)
		}
	}
}
