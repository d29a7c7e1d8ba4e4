package evaluation

import (
	_ "embed"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

//go:embed example.yaml
var example string

// ExamplePath is where a new hub has its example.
const ExamplePath = ProtocolFolder + "/example.yaml"

// Example returns a commented protocol for half a year, which leaves at least a month to change it.
func Example(now time.Time) []byte {
	from, after := calendar.New(now.Year(), now.Month()+2, 1), calendar.New(now.Year(), now.Month()+8, 1)
	return []byte(strings.NewReplacer("FROM", from.String(), "TO", (after - 1).String()).Replace(example))
}
