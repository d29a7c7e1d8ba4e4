package truth

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Rule says which version of a count a forecast is judged by. The zero Rule is "latest".
type Rule struct {
	kind     ruleKind
	date     calendar.Date
	maturity int
}

type ruleKind int

const (
	latest ruleKind = iota
	asOf
	matured
	oracle
)

// longestMaturity keeps date arithmetic far from overflow.
const longestMaturity = 10000

// ParseRule reads "latest", "as-of:DATE" (the count as published on that date) or "maturity:N" (the sum as
// published N steps after its last reference date). It also reads "oracle": the outcomes that a hub publishes for scoring, apart
// from its counts. Counts by themselves take that as "latest".
func ParseRule(text string) (Rule, error) {
	switch kind, argument, _ := strings.Cut(text, ":"); {
	case text == "latest":
		return Rule{}, nil
	case text == "oracle":
		return OracleRule(), nil
	case kind == "as-of":
		if date, err := calendar.Parse(argument); err == nil {
			return Rule{kind: asOf, date: date}, nil
		}
	case kind == "maturity":
		if steps, err := strconv.Atoi(argument); err == nil && steps >= 0 && steps <= longestMaturity {
			return MaturityRule(steps), nil
		}
	}
	return Rule{}, fmt.Errorf("%q is not a truth rule; write latest, as-of:YYYY-MM-DD, maturity:N or oracle", text)
}

// MaturityRule returns the rule "maturity:steps".
func MaturityRule(steps int) Rule { return Rule{kind: matured, maturity: steps} }

// OracleRule returns the rule "oracle".
func OracleRule() Rule { return Rule{kind: oracle} }

// Maturity returns the N of "maturity:N", and false for the other rules.
func (r Rule) Maturity() (int, bool) { return r.maturity, r.kind == matured }

// Date returns the date of "as-of:DATE", and false for the other rules.
func (r Rule) Date() (calendar.Date, bool) { return r.date, r.kind == asOf }

// String returns the form that [ParseRule] reads.
func (r Rule) String() string {
	switch r.kind {
	case asOf:
		return "as-of:" + r.date.String()
	case matured:
		return "maturity:" + strconv.Itoa(r.maturity)
	case oracle:
		return "oracle"
	default:
		return "latest"
	}
}

// MarshalText writes the form that [ParseRule] reads.
func (r Rule) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText is [ParseRule].
func (r *Rule) UnmarshalText(text []byte) (err error) {
	*r, err = ParseRule(string(text))
	return err
}

// Observed returns a window sum under a truth rule. It returns false until the stratum has been reported up to the
// date that the rule asks for.
func (c *Counts) Observed(rule Rule, stratum Stratum, end calendar.Date, window int) (float64, bool) {
	lastReport, reported := c.LastReport(stratum)
	needed, until := end, c.cutoff
	switch rule.kind {
	case asOf:
		needed, until = rule.date, rule.date
	case matured:
		needed = c.step.Add(end, rule.maturity)
		until = min(until, c.step.Add(needed, 1)-1)
	case latest, oracle:
	}
	if !reported || lastReport < needed || until < end || !c.hasValue(c.series[stratum], end, until) {
		return 0, false
	}
	return c.sumUntil(c.series[stratum], end, window, until), true
}
