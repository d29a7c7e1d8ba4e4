package locale

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// NoValue stands for a number that is missing or not finite.
const NoValue = "–"

type conventions struct {
	decimal, group, percent string
	// ordinal follows the day of the month.
	ordinal             string
	million, billion    string
	months, shortMonths []string
	shortWeekdays       []string
}

var english = conventions{
	decimal: ".", group: ",", percent: "%", million: "M", billion: "bn",
	months:        strings.Fields("January February March April May June July August September October November December"),
	shortMonths:   strings.Fields("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"),
	shortWeekdays: strings.Fields("Sun Mon Tue Wed Thu Fri Sat"),
}

var german = conventions{
	decimal: ",", group: ".", percent: "\u00a0%", ordinal: ".", million: "\u00a0Mio.", billion: "\u00a0Mrd.",
	months:        strings.Fields("Januar Februar März April Mai Juni Juli August September Oktober November Dezember"),
	shortMonths:   strings.Fields("Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez."),
	shortWeekdays: strings.Fields("So Mo Di Mi Do Fr Sa"),
}

// Fixed writes a number with so many decimals, its thousands grouped.
func (c conventions) Fixed(value float64, decimals int) string {
	if !stats.IsFinite(value) {
		return NoValue
	}
	if decimals == 0 {
		value = math.Round(value)
	}
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, fraction, _ := strings.Cut(digits, ".")
	var text strings.Builder
	if value < 0 && strings.Trim(digits, "0.") != "" {
		text.WriteString("−")
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			text.WriteString(c.group)
		}
		text.WriteByte(whole[i])
	}
	if fraction != "" {
		text.WriteString(c.decimal + fraction)
	}
	return text.String()
}

// Integer writes a whole number.
func (c conventions) Integer(n int) string { return c.Fixed(float64(n), 0) }

// Significant keeps so many significant digits, and all before the decimal sign: 1,234 and 0.0123 for three.
func (c conventions) Significant(value float64, digits int) string {
	if value == 0 || !stats.IsFinite(value) {
		return c.Fixed(value, 0)
	}
	return c.Fixed(value, min(max(digits-1-int(math.Floor(math.Log10(math.Abs(value)))), 0), 12))
}

// Number writes a whole number as it is, and any other with three significant digits.
func (c conventions) Number(value float64) string {
	if value == math.Trunc(value) {
		return c.Fixed(value, 0)
	}
	return c.Significant(value, 3)
}

// Roughly rounds to three significant digits, before the decimal sign too: an estimate is not known to the last case.
func (c conventions) Roughly(value float64) string {
	if size := math.Abs(value); size >= 1000 && stats.IsFinite(value) {
		unit := math.Pow(10, math.Floor(math.Log10(size))-2)
		value = math.Round(value/unit) * unit
	}
	return c.Number(value)
}

// Compact writes a round number in the least room, as on an axis: 0.25, 12,000 or 1.5M.
func (c conventions) Compact(value float64) string {
	suffix := ""
	if size := math.Abs(value); size >= 1e9 {
		value, suffix = value/1e9, c.billion
	} else if size >= 1e6 {
		value, suffix = value/1e6, c.million
	}
	text := c.Significant(value, 6)
	if strings.Contains(text, c.decimal) {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), c.decimal)
	}
	return text + suffix
}

// Percent writes a share as a percentage with so many decimals.
func (c conventions) Percent(share float64, decimals int) string {
	return c.AsPercent(c.Fixed(100*share, decimals))
}

// AsPercent puts the per cent sign after a number that is written already.
func (c conventions) AsPercent(number string) string {
	if number == NoValue {
		return NoValue
	}
	return number + c.percent
}

// Month returns "February".
func (c conventions) Month(month time.Month) string { return c.months[month-1] }

// ShortMonth returns "Feb".
func (c conventions) ShortMonth(month time.Month) string { return c.shortMonths[month-1] }

// ShortWeekday returns "Mon".
func (c conventions) ShortWeekday(day time.Weekday) string { return c.shortWeekdays[day] }

// Date returns "1 February 2022".
func (c conventions) Date(date calendar.Date) string {
	year, month, day := date.Start(time.UTC).Date()
	return strconv.Itoa(day) + c.ordinal + " " + c.Month(month) + " " + strconv.Itoa(year)
}

// DayMonth returns "1 Feb".
func (c conventions) DayMonth(date calendar.Date) string {
	_, month, day := date.Start(time.UTC).Date()
	return strconv.Itoa(day) + c.ordinal + " " + c.ShortMonth(month)
}

// ShortDate returns "1 Feb 2022".
func (c conventions) ShortDate(date calendar.Date) string {
	return c.DayMonth(date) + " " + strconv.Itoa(date.Start(time.UTC).Year())
}

// Clock returns "1 Feb 2022, 23:59 CET", in the time's own zone.
func (c conventions) Clock(t time.Time) string {
	return c.ShortDate(calendar.Of(t)) + t.Format(", 15:04 MST")
}

// Capitalise makes the first letter a capital.
func Capitalise(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if first == utf8.RuneError {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
