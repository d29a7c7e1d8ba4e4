package truth

import (
	"encoding/json"
	"strings"
)

// A Stratum is one series, named by its value in each stratum column, such as a location and an age group.
// Strata are comparable. The zero Stratum is the only series of data that have no such columns.
type Stratum struct {
	key string // each value, followed by terminator
}

// terminator sorts before every other character, and text files do not hold it.
const terminator = "\x00"

// NewStratum returns the stratum with these values, in the order of the stratum columns.
func NewStratum(values ...string) Stratum {
	if len(values) == 0 {
		return Stratum{}
	}
	return Stratum{strings.Join(values, terminator) + terminator}
}

// Values returns the stratum's value in each column.
func (s Stratum) Values() []string {
	values := strings.Split(s.key, terminator)
	return values[:len(values)-1]
}

// Compare orders strata by their values.
func (s Stratum) Compare(other Stratum) int { return strings.Compare(s.key, other.key) }

// String returns the values as messages show them: "DE-BY, 00+".
func (s Stratum) String() string {
	if s.key == "" {
		return "all"
	}
	return strings.Join(s.Values(), ", ")
}

// MarshalJSON writes the list of values.
func (s Stratum) MarshalJSON() ([]byte, error) { return json.Marshal(s.Values()) }

// UnmarshalJSON reads a list of values.
func (s *Stratum) UnmarshalJSON(data []byte) error {
	var values []string
	err := json.Unmarshal(data, &values)
	*s = NewStratum(values...)
	return err
}
