package offline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Condition keeps the rows that have one of some values in a column, or those that have none of them.
type Condition struct {
	Column  string
	Values  []string
	Negated bool
}

// ParseCondition reads "column=a,b" or "column!=a,b".
func ParseCondition(text string) (Condition, error) {
	column, values, hasValues := strings.Cut(text, "=")
	column, negated := strings.CutSuffix(column, "!")
	if !hasValues || column == "" || values == "" {
		return Condition{}, fmt.Errorf("%s is not a condition; write column=a,b or column!=a", words.Quote(text))
	}
	condition := Condition{Column: strings.TrimSpace(column), Negated: negated}
	for value := range strings.SplitSeq(values, ",") {
		condition.Values = append(condition.Values, strings.TrimSpace(value))
	}
	return condition, nil
}

func (c Condition) keeps(value string) bool { return slices.Contains(c.Values, value) != c.Negated }

// check refuses a column or a value that no row can have: a slip would otherwise select nothing, or everything.
// It spells horizons as rows do.
func (c Condition) check(columns []string, known map[string][]string) error {
	if !slices.Contains(columns, c.Column) {
		return fmt.Errorf("--where: there is no column %s; %s", words.Quote(c.Column), words.Choose(c.Column, columns))
	}
	for i, value := range c.Values {
		var err error
		switch choices, listed := known[c.Column]; {
		case listed && !slices.Contains(choices, value):
			err = fmt.Errorf("there is no %s %s; %s", c.Column, words.Quote(value), words.Choose(value, choices))
		case c.Column == submissions.HorizonColumn:
			horizon, notWhole := strconv.Atoi(value)
			if c.Values[i] = strconv.Itoa(horizon); notWhole != nil {
				err = fmt.Errorf("%s is not a horizon; write a whole number such as -3", words.Quote(value))
			}
		case c.Column == submissions.ForecastDateColumn || c.Column == submissions.TargetEndDateColumn:
			_, err = calendar.Parse(value)
		}
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
	}
	return nil
}
