package mortality

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// An AgeGroup runs from Start up to, but not including, End, in years. End is +Inf for an open group.
type AgeGroup struct{ Start, End float64 }

// String returns "0", "1-4" or "85+"; for fractions of years, "0.5 to 1".
func (g AgeGroup) String() string {
	start := table.FormatNumber(g.Start)
	switch {
	case g.isOpen():
		return start + "+"
	case g.Start != math.Floor(g.Start) || g.End != math.Floor(g.End):
		return start + " to " + table.FormatNumber(g.End)
	case g.End == g.Start+1:
		return start
	}
	return start + "-" + table.FormatNumber(g.End-1)
}

func (g AgeGroup) isOpen() bool { return math.IsInf(g.End, 1) }

// Midpoint is the age at which the models place the group. For an open group it is a third of the way to 100, and at
// least a year above the start: 90 for 85+.
func (g AgeGroup) Midpoint() float64 {
	if g.isOpen() {
		return g.Start + max(1, (100-g.Start)/3)
	}
	return (g.Start + g.End) / 2
}

func compareAges(a, b AgeGroup) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

func midpoints(ages []AgeGroup) []float64 {
	x := make([]float64, len(ages))
	for i, age := range ages {
		x[i] = age.Midpoint()
	}
	return x
}

// unknownEnd is the End of a group that a file gives by its start alone.
const unknownEnd = -1

var ageLabel = regexp.MustCompile(`^(?:(?:<|under) ?(\d+)|(\d+) ?(?:(\+|plus|and over)|(?:-|–|to) ?(\d+)))(?: ?years?)?$`)

// parseAgeLabel reads "<1", "1-4" and "85+".
func parseAgeLabel(text string) (AgeGroup, bool) {
	m := ageLabel.FindStringSubmatch(strings.ToLower(text))
	if m == nil {
		return AgeGroup{}, false
	}
	number := func(digits string) float64 {
		value, _ := strconv.ParseFloat(digits, 64) // the pattern allows only digits
		return value
	}
	switch {
	case m[1] != "":
		return AgeGroup{0, number(m[1])}, true
	case m[3] != "":
		return AgeGroup{number(m[2]), math.Inf(1)}, true
	}
	return AgeGroup{number(m[2]), number(m[4]) + 1}, true
}

// completeAges settles what only all rows together show. A group without an end reaches to the next one, and the last is
// as wide as the one before; beside groups with ends, a bare number is a single age. If a column has the ends and each is
// one short of the next start, they are last birthdays.
func completeAges(cells []Cell, endColumn bool) {
	settled := map[AgeGroup]AgeGroup{}
	for _, c := range cells {
		settled[c.Age] = c.Age
	}
	given := slices.SortedFunc(maps.Keys(settled), compareAges)
	inclusive, ranges := endColumn && len(given) > 1, false
	for i, g := range given {
		inclusive = inclusive && (i == 0 || given[i-1].End+1 == g.Start)
		ranges = ranges || g.Start > 0 && g.End != unknownEnd && !g.isOpen()
	}
	width := 1.0
	for i, g := range given {
		if i+1 < len(given) && !ranges && given[i+1].Start > g.Start {
			width = given[i+1].Start - g.Start
		}
		switch {
		case inclusive:
			settled[g] = AgeGroup{g.Start, g.End + 1}
		case g.End == unknownEnd && i+1 < len(given) && width != 1:
			settled[g] = AgeGroup{g.Start, given[i+1].Start}
		case g.End == unknownEnd:
			settled[g] = AgeGroup{g.Start, g.Start + width}
		}
	}
	for i := range cells {
		cells[i].Age = settled[cells[i].Age]
	}
}

// ParseAges reads a range of ages such as "0-99" or "50+".
func ParseAges(text string) (from, to float64, err error) {
	g, ok := parseAgeLabel(text)
	if !ok || g.End <= max(g.Start, 1) {
		return 0, 0, fmt.Errorf("%s is not a range of ages; write it as 0-99 or 50+", words.Quote(text))
	}
	return g.Start, g.End - 1, nil
}
