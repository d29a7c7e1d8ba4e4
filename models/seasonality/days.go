package seasonality

import (
	"math"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// Days is the number of days of the year.
const Days = 366

const leapYear = 2000

// DayOfYear numbers the days as in a leap year: 1 March is 61 in every year, and other years skip 60.
func DayOfYear(date calendar.Date) int {
	_, month, day := date.Start(time.UTC).Date()
	return int(calendar.New(leapYear, month, day)-calendar.New(leapYear, time.January, 1)) + 1
}

// MonthDay is the inverse of [DayOfYear].
func MonthDay(dayOfYear int) (time.Month, int) {
	_, month, day := calendar.New(leapYear, time.January, dayOfYear).Start(time.UTC).Date()
	return month, day
}

// wrap brings a position into 0 to Days-1.
func wrap(position int) int { return (position%Days + Days) % Days }

// daysBetween goes the shorter way round the year: it is from -181 to 184.
func daysBetween(from, to int) int { return wrap(to-from+181) - 181 }

// meanCounts returns the mean count on each day of the year, and the longest run of days that no count covers.
// A week's count stands for each of its days. Days without any lie on a line between their neighbours.
func meanCounts(series Series) (means []float64, unseen int) {
	means = make([]float64, Days)
	var seen [Days]float64
	reach := calendar.Date(series.Step / 2)
	for i, count := range series.Counts {
		if math.IsNaN(count) {
			continue
		}
		for date := series.middle(i) - reach; date <= series.middle(i)+reach; date++ {
			day := DayOfYear(date) - 1
			seen[day]++
			means[day] += (count - means[day]) / seen[day]
		}
	}
	for day := range Days {
		if seen[day] == 0 {
			continue
		}
		distance := 1
		for seen[wrap(day+distance)] == 0 {
			distance++
		}
		for k := 1; k < distance; k++ {
			means[wrap(day+k)] = means[day] + (means[wrap(day+distance)]-means[day])*float64(k)/float64(distance)
		}
		unseen = max(unseen, distance-1)
	}
	return means, unseen
}
