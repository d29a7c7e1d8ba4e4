package mortality

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Period is the years From to To, both included.
type Period struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// ParsePeriod reads "2009-2011" or "2010".
func ParsePeriod(text string) (Period, error) {
	first, last, isRange := strings.Cut(text, "-")
	if !isRange {
		last = first
	}
	from, fromErr := strconv.Atoi(strings.TrimSpace(first))
	to, toErr := strconv.Atoi(strings.TrimSpace(last))
	if fromErr != nil || toErr != nil || to < from {
		return Period{}, fmt.Errorf("%s is not a period; write it as 2009-2011", words.Quote(text))
	}
	return Period{from, to}, nil
}

// String returns what [ParsePeriod] reads.
func (p Period) String() string {
	if p.From == p.To {
		return strconv.Itoa(p.From)
	}
	return fmt.Sprintf("%d-%d", p.From, p.To)
}

func (p Period) has(year int) bool { return p.From <= year && year <= p.To }
