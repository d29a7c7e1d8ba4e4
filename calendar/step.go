package calendar

// A Step is the number of days between neighbouring reference dates of a series.
type Step int

// The steps that a series can have.
const (
	Daily  Step = 1
	Weekly Step = 7
)

// Add returns the date n steps after d.
func (s Step) Add(d Date, n int) Date { return d + Date(n*int(s)) }

// Between returns the number of whole steps from one date to another, rounded down.
func (s Step) Between(from, to Date) int {
	days := int(to - from)
	if s == Daily { // dividing is slow, and this runs for every row of every file
		return days
	}
	if days < 0 {
		days -= int(s) - 1
	}
	return days / int(s)
}

// Floor returns the last date on or before d that is a whole number of steps from origin.
func (s Step) Floor(d, origin Date) Date { return s.Add(origin, s.Between(origin, d)) }

// String returns "day" or "week".
func (s Step) String() string {
	if s == Weekly {
		return "week"
	}
	return "day"
}
