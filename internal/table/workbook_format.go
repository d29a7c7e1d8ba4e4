package table

import (
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"
)

// A cellFormat is what matters of how a number is shown: a date is a number of days, and a code such as 06 one with leading zeros.
type cellFormat struct {
	isDate bool
	digits uint8
}

func (w *workbook) readFormats(part string) error {
	custom, inCells := map[int]cellFormat{}, false
	return w.walk(part, visitor{
		start: func(e xml.StartElement) error {
			switch id := number(attribute(e, "numFmtId")); {
			case e.Name.Local == "numFmt":
				custom[id] = parseFormat(attribute(e, "formatCode"))
			case e.Name.Local == "cellXfs":
				inCells = true
			case e.Name.Local == "xf" && inCells:
				format, isCustom := custom[id]
				if !isCustom { // the built-in dates, of which those from 27 on are East Asian
					format.isDate = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
				}
				w.formats = append(w.formats, format)
			}
			return nil
		},
		end: func(name string, _ []byte) error {
			inCells = inCells && name != "cellXfs"
			return nil
		},
	})
}

// formatLiteral matches what a format's code shows as it is, and its colours, locales and conditions.
var formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func parseFormat(code string) cellFormat {
	if len(code) <= 20 && strings.Trim(code, "0") == "" {
		return cellFormat{digits: uint8(len(code))}
	}
	code = strings.ToLower(formatLiteral.ReplaceAllString(code, ""))
	return cellFormat{isDate: strings.Contains(code, "d") && code != "standard" || strings.Contains(code, "yy")}
}

func (f cellFormat) spell(value float64, from1904 bool) string {
	const lastDay = 2958465 // 9999-12-31
	switch text := FormatNumber(value); {
	case f.isDate && value >= 0 && value <= lastDay:
		return spellDate(value, from1904)
	case isDigits(text):
		return fmt.Sprintf("%0*s", int(f.digits), text)
	case strings.Contains(text, ".") && fits(text, ',', '.'):
		return text + "0" // 1.234 could have a thousands separator, and 1.2340 cannot
	default:
		return text
	}
}

func spellDate(days float64, from1904 bool) string {
	origin := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		origin = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		days++
	}
	const secondsPerDay = 24 * 60 * 60
	moment := time.Unix(origin.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC()
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}
