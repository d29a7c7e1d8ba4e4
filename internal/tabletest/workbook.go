package tabletest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Parts are the files in a workbook, by their paths.
type Parts map[string]string

// Workbook returns the parts of a workbook whose sheets, named A, B, …, have these row elements. The styles 1, 2 and 3 are
// a built-in date, a German date and the format 00.
func Workbook(sharedStrings string, sheets ...string) Parts {
	const relation = `<Relationship Id="%s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s.xml"/>`
	parts := Parts{
		"xl/sharedStrings.xml": "<sst>" + sharedStrings + "</sst>",
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd\.mm\.yyyy;@"/><numFmt numFmtId="165" formatCode="00"/></numFmts>` +
			`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
	}
	tabs, relations := "", fmt.Sprintf(relation, "s", "sharedStrings", "sharedStrings")+fmt.Sprintf(relation, "f", "styles", "styles")
	for i, rows := range sheets {
		name := string(rune('A' + i))
		tabs += fmt.Sprintf(`<sheet name="%s" r:id="%s"/>`, name, name)
		relations += fmt.Sprintf(relation, name, "worksheet", name)
		parts["xl/"+name+".xml"] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook><workbookPr/><sheets>" + tabs + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	return parts
}

// Zip returns the workbook's file. Short parts are not compressed, which is quicker.
func (p Parts) Zip() []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		header := &zip.FileHeader{Name: name}
		if len(p[name]) > 4096 {
			header.Method = zip.Deflate
		}
		must(io.WriteString(must(archive.CreateHeader(header)), p[name]))
	}
	must(0, archive.Close())
	return file.Bytes()
}

// Workbook stores dates and numbers as Excel does: as days since 1899-12-30, and with 17 digits.
func (t Table) Workbook() []byte {
	var texts, rows strings.Builder
	count := 0
	for i, row := range t.rows {
		fmt.Fprintf(&rows, `<row r="%d">`, i+1)
		for column, text := range row {
			place := fmt.Sprintf("%c%d", 'A'+column%26, i+1)
			if column >= 26 {
				place = string(rune('A'+column/26-1)) + place
			}
			switch day, err := time.Parse(time.DateOnly, text); {
			case text == "":
			case err == nil:
				fmt.Fprintf(&rows, `<c r="%s" s="1"><v>%d</v></c>`, place, day.Unix()/(24*60*60)+25569)
			case t.isNumber(column, text):
				fmt.Fprintf(&rows, `<c r="%s"><v>%.17G</v></c>`, place, must(strconv.ParseFloat(text, 64)))
			default:
				fmt.Fprintf(&rows, `<c r="%s" t="s"><v>%d</v></c>`, place, count)
				texts.WriteString("<si><t>" + html.EscapeString(text) + "</t></si>")
				count++
			}
		}
		rows.WriteString("</row>")
	}
	return Workbook(texts.String(), rows.String()).Zip()
}
