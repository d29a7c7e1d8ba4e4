package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

var (
	timeOfDay = regexp.MustCompile(`(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(am|pm|uhr)? ?(z|utc|gmt|ces?t|me?s?z|[-+]\d\d(?::?\d\d)?)?$`)
	isoWeek   = regexp.MustCompile(`^(\d{4})[-_/ ]?k?w ?(\d\d?)(?:-?([1-7]))?$`)
	weekFirst = regexp.MustCompile(`^(?:k?w|week|woche) ?(\d\d?)(?:[-/ ]|, )(\d{4})$`)
	numeric   = regexp.MustCompile(`^(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})$`)
	datePart  = regexp.MustCompile(`\d+(?:st|nd|rd|th)?|\pL+|[^-/., ]`)
)

// A month is known by its name in English or German, or by the first three or more letters of it.
var monthNames = [12][]string{
	{"january", "januar", "jänner"}, {"february", "februar"}, {"march", "märz", "maerz", "mrz"}, {"april"}, {"may", "mai"}, {"june", "juni"},
	{"july", "juli"}, {"august"}, {"september"}, {"october", "oktober"}, {"november"}, {"december", "dezember"},
}

var dayNames = [7][]string{
	{"sunday", "sonntag"}, {"monday", "montag"}, {"tuesday", "dienstag"}, {"wednesday", "mittwoch"}, {"thursday", "donnerstag"},
	{"friday", "freitag"}, {"saturday", "samstag", "sonnabend"},
}

func findName(names [][]string, word string, shortest int) int {
	return slices.IndexFunc(names, func(spellings []string) bool {
		return len(word) >= shortest && slices.ContainsFunc(spellings, func(name string) bool { return strings.HasPrefix(name, word) })
	})
}

// longestDate keeps the patterns away from long text.
const longestDate = 80

// A clock is the time that follows a date.
type clock struct{ pastMidnight, zoned bool }

// cutClock returns the date's own text in lower case.
func cutClock(field string) (string, clock) {
	if len(field) > longestDate {
		return "", clock{}
	}
	text := strings.Join(strings.Fields(strings.ToLower(field)), " ")
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil || number(parts[1]) > 23 || number(parts[2]) > 59 {
		return text, clock{}
	}
	hour := number(parts[1])
	if hour == 12 && parts[5] == "am" {
		hour = 0
	}
	past := hour > 0 || parts[5] == "pm" || strings.Trim(parts[2]+parts[3]+parts[4], "0") != ""
	return strings.TrimSuffix(text, parts[0]), clock{past, parts[6] != ""}
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// makeDate takes a year of two digits as one from 1969 to 2068, as POSIX does.
func makeDate(year string, month int, day string) (calendar.Date, bool) {
	y := number(year)
	if len(year) == 2 {
		y = 1969 + (y+31)%100
	}
	date := calendar.New(y, time.Month(month), number(day))
	_, m, d := date.Start(time.UTC).Date()
	return date, (len(year) == 2 || len(year) == 4) && len(day) <= 2 && int(m) == month && d == number(day)
}

// readings returns the dates that three numbers can be, by their order. Dots are German, and so have no month first.
func readings(text string) map[DateOrder]calendar.Date {
	parts := numeric.FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	a, dotted, b, c := parts[1], strings.Contains(text, "."), parts[2], parts[3]
	dates := map[DateOrder]calendar.Date{}
	if date, valid := makeDate(c, number(b), a); valid {
		dates[DayFirst] = date
	}
	if date, valid := makeDate(c, number(a), b); valid && !dotted && len(a) <= 2 {
		dates[MonthFirst] = date
	}
	if date, valid := makeDate(a, number(b), c); valid && (len(a) == 4 || !dotted && len(b) == 2) {
		dates[YearFirst] = date
	}
	return dates
}

// spelledDate reads the spellings that have one meaning: 20220215, 2022-W07, and those with the month's name.
func spelledDate(text string, weekDay WeekDay) (calendar.Date, bool) {
	if len(text) == 8 && isDigits(text) {
		return makeDate(text[:4], number(text[4:6]), text[6:])
	}
	if parts := isoWeek.FindStringSubmatch(text); parts != nil {
		if parts[3] != "" {
			return dayOfWeek(number(parts[1]), number(parts[2]), number(parts[3]))
		}
		return dayOfWeek(number(parts[1]), number(parts[2]), weekDay.number())
	}
	if parts := weekFirst.FindStringSubmatch(text); parts != nil {
		return dayOfWeek(number(parts[2]), number(parts[1]), weekDay.number())
	}
	return namedMonth(text)
}

// dayOfWeek counts from the week of 4 January, which is week 1. Days count from 1 for Monday.
func dayOfWeek(year, week, day int) (calendar.Date, bool) {
	fourth := calendar.New(year, time.January, 4)
	date := fourth + calendar.Date(7*(week-1)+day-1-(int(fourth.Weekday())+6)%7)
	y, w := date.Start(time.UTC).ISOWeek()
	return date, y == year && w == week
}

// namedMonth refuses a date whose weekday, if it has one, is wrong.
func namedMonth(text string) (calendar.Date, bool) {
	var numbers []string
	month, weekday := -1, -1
	for i, part := range datePart.FindAllString(text, -1) {
		switch named := findName(monthNames[:], part, 3); {
		case countDigits(part) > 0:
			numbers = append(numbers, part[:countDigits(part)])
		case named >= 0 && month < 0:
			month = named
		case i == 0 && findName(dayNames[:], part, 2) >= 0:
			weekday = findName(dayNames[:], part, 2)
		case part != "of" && part != "the" && part != "den":
			return 0, false
		}
	}
	if month < 0 && len(numbers) == 3 && weekday >= 0 && strings.Count(text, ".") >= 2 { // Di, 15.02.2022
		month, numbers = number(numbers[1])-1, []string{numbers[0], numbers[2]}
	}
	if month < 0 || len(numbers) != 2 {
		return 0, false
	}
	day, year := numbers[0], numbers[1]
	if len(day) == 4 {
		day, year = year, day
	}
	date, valid := makeDate(year, month+1, day)
	return date, valid && (weekday < 0 || time.Weekday(weekday) == date.Weekday())
}
