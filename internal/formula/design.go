package formula

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Variable has a value for each row. If it has Levels, it is a factor and its values are positions among them.
type Variable struct {
	Values []float64
	Levels []string
}

// A Frame is the data that a formula's names refer to.
type Frame struct {
	Rows      int
	Variables map[string]func() Variable
}

// An Effect is a set of columns whose coefficients have one prior.
type Effect struct {
	Name string
	// Random effects are Normal(0, s), with a scale s of their own. The coefficients of a walk are its steps.
	Random, Walk bool
	Columns      []Column
}

// A Column has the rows in which it is not zero, ascending, with its values there.
type Column struct {
	Label  string
	Rows   []int
	Values []float64
}

func (c *Column) add(row int, value float64) {
	if value != 0 {
		c.Rows, c.Values = append(c.Rows, row), append(c.Values, value)
	}
}

// Effects returns the columns of all terms but the intercept. A fixed factor loses its first level if the formula has the term
// without that factor, as in R; a random one keeps all. A walk starts at zero. Its error is an [*Error].
func (f Formula) Effects(frame Frame) (effects []Effect, err error) {
	intercept := term{}.key()
	present := map[termKey]bool{intercept: f.Intercept}
	for _, t := range f.terms {
		present[t.key()] = true
	}
	for _, t := range f.terms {
		variables, err := f.look(frame, t)
		if err != nil {
			return nil, err
		}
		own, groups := variables[:len(t.variables)], variables[len(t.variables):]
		switch t.kind {
		case walkTerm:
			effects = append(effects, t.walks(own[0], groups)...)
		case randomTerm:
			effects = append(effects, Effect{Name: t.name(), Random: true, Columns: cross(frame.Rows, variables)})
		case fixedTerm:
			for i, v := range own {
				margin := term{variables: slices.Delete(slices.Clone(t.variables), i, i+1)}.key()
				if v.Levels != nil && present[margin] {
					own[i] = withoutFirstLevel(v)
				}
				// Without an intercept, the first factor takes its place.
				present[intercept] = present[intercept] || v.Levels != nil && margin == intercept
			}
			effects = append(effects, Effect{Name: t.name(), Columns: cross(frame.Rows, own)})
		}
	}
	return slices.DeleteFunc(effects, func(e Effect) bool { return len(e.Columns) == 0 }), nil
}

// look returns the term's variables and then its groups, which are always factors.
func (f Formula) look(frame Frame, t term) (variables []Variable, err error) {
	for i, v := range slices.Concat(t.variables, t.groups) {
		get, known := frame.Variables[v.name]
		if !known {
			return nil, &Error{f.text, t.from, t.to, fmt.Sprintf("there is no variable %s here; %s",
				words.Quote(v.name), words.Choose(v.name, slices.Sorted(maps.Keys(frame.Variables))))}
		}
		found := get()
		if t.kind == walkTerm && i == 0 && found.Levels != nil {
			return nil, &Error{f.text, t.from, t.to, fmt.Sprintf("%s has no order to walk along; use a number such as week, or write (1 | %[1]s)", v.name)}
		}
		if found.Levels == nil && (v.asFactor || i >= len(t.variables) || t.kind == walkTerm) {
			found = found.Factor()
		}
		variables = append(variables, found)
	}
	return variables, nil
}

// Factor returns a number as a factor of its distinct values.
func (v Variable) Factor() Variable {
	distinct := slices.Compact(slices.Sorted(slices.Values(v.Values)))
	factor := Variable{Values: make([]float64, len(v.Values))}
	for _, value := range distinct {
		factor.Levels = append(factor.Levels, strconv.FormatFloat(value, 'f', -1, 64))
	}
	for row, value := range v.Values {
		level, _ := slices.BinarySearch(distinct, value)
		factor.Values[row] = float64(level)
	}
	return factor
}

// dropped is the level of a row that belongs to no column.
const dropped = -1

func withoutFirstLevel(v Variable) Variable {
	first, values := slices.Min(v.Values), slices.Clone(v.Values)
	for row, value := range values {
		if value == first {
			values[row] = dropped
		}
	}
	return Variable{values, v.Levels}
}

// cross returns a column for each combination of the factors' levels that occurs, holding the product of the numbers.
func cross(rows int, variables []Variable) (columns []Column) {
	byLevels := map[float64]*Column{}
	for row := range rows {
		combination, product := 0.0, 1.0
		for _, v := range variables {
			switch value := v.Values[row]; {
			case v.Levels == nil:
				product *= value
			case value == dropped:
				product = 0
			default:
				combination = combination*float64(len(v.Levels)) + value
			}
		}
		if product == 0 {
			continue
		}
		if byLevels[combination] == nil {
			byLevels[combination] = &Column{Label: label(variables, row)}
		}
		byLevels[combination].add(row, product)
	}
	for _, combination := range slices.Sorted(maps.Keys(byLevels)) {
		columns = append(columns, *byLevels[combination])
	}
	return columns
}

func label(variables []Variable, row int) string {
	var levels []string
	for _, v := range variables {
		if v.Levels != nil {
			levels = append(levels, v.Levels[int(v.Values[row])])
		}
	}
	return strings.Join(levels, ":")
}

// walks has a column for each step of each group: it is 1 from that time on.
func (t term) walks(time Variable, groups []Variable) (effects []Effect) {
	members := cross(len(time.Values), groups)
	for _, group := range members {
		steps := make([]Column, len(time.Levels)-1)
		for _, row := range group.Rows {
			for step := range int(time.Values[row]) {
				steps[step].add(row, 1)
			}
		}
		name := t.name()
		if len(members) == 1 {
			name, group.Label = term{variables: t.variables}.name(), ""
		}
		for i := range steps {
			steps[i].Label = strings.TrimPrefix(group.Label+":"+time.Levels[i+1], ":")
		}
		steps = slices.DeleteFunc(steps, func(c Column) bool { return len(c.Rows) == 0 })
		switch {
		case t.sharedScale && len(effects) > 0:
			effects[0].Columns = append(effects[0].Columns, steps...)
		case t.sharedScale || len(members) == 1:
			effects = append(effects, Effect{name, true, true, steps})
		default:
			effects = append(effects, Effect{name + "[" + group.Label + "]", true, true, steps})
		}
	}
	return effects
}
