package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A slashOrder is what is known of whether 03/04/2022 has its day first.
type slashOrder int

const (
	notLookedFor slashOrder = iota
	eitherOrder
	dayFirst
	monthFirst
)

// A date outside these years is a slip of the keyboard, and would make a series of absurd length.
const firstYear, lastYear = 1900, 2199

var (
	midnight    = regexp.MustCompile(`[T ]+(0?0:00(:00(\.0+)?)?|12:00(:00)? AM) ?(Z|UTC|[-+]\d\d(:?\d\d)?)?$`)
	slashDate   = regexp.MustCompile(`^(\d{1,2})[/-](\d{1,2})[/-](\d{4})$`)
	dateLayouts = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2. 1. 2006",
		"2 Jan 2006", "2 January 2006", "2-Jan-2006", "02Jan2006", "Jan 2, 2006", "January 2, 2006", "Monday, January 2, 2006",
	}
)

// Date reads a field as a date. The error does not name the place.
func (r *Reader) Date(column int) (calendar.Date, error) {
	field := r.Field(column)
	date, err := calendar.Parse(field)
	if err != nil {
		if date, err = r.localDate(field); err != nil {
			return 0, err
		}
	}
	if date < earliestDate || date > latestDate {
		return 0, fmt.Errorf("%s is not between the years %d and %d; correct the year", words.Quote(field), firstYear, lastYear)
	}
	return date, nil
}

var earliestDate, latestDate = calendar.New(firstYear, time.January, 1), calendar.New(lastYear, time.December, 31)

func (r *Reader) localDate(field string) (calendar.Date, error) {
	text := midnight.ReplaceAllString(field, "")
	layouts := dateLayouts
	if slashDate.MatchString(text) {
		text = strings.ReplaceAll(text, "-", "/")
		switch r.findSlashOrder() {
		case dayFirst:
			layouts = []string{"2/1/2006"}
		case monthFirst:
			layouts = []string{"1/2/2006"}
		default:
			return 0, fmt.Errorf("%s may have its day or its month first, and nothing in the file shows which; "+
				"write dates as YYYY-MM-DD", words.Quote(field))
		}
	}
	for _, layout := range layouts {
		if day, err := time.Parse(layout, text); err == nil {
			return calendar.Of(day), nil
		}
	}
	return 0, fmt.Errorf("%s is not a date; write it as YYYY-MM-DD", words.Quote(field))
}

func (r *Reader) findSlashOrder() slashOrder {
	if r.slashes == notLookedFor {
		r.slashes = eitherOrder
		r.lookAhead(math.MaxInt, func(field string) bool {
			if parts := slashDate.FindStringSubmatch(midnight.ReplaceAllString(field, "")); parts != nil {
				if first, _ := strconv.Atoi(parts[1]); first > 12 {
					r.slashes = dayFirst
				} else if second, _ := strconv.Atoi(parts[2]); second > 12 {
					r.slashes = monthFirst
				}
			}
			return r.slashes == eitherOrder
		})
	}
	return r.slashes
}
