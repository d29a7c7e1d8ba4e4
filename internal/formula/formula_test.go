package formula

import (
	"fmt"
	"strings"
	"testing"
)

var frame = Frame{Rows: 4, Variables: map[string]func() Variable{
	"week":     func() Variable { return Variable{Values: []float64{0, 1, 0, 2}} },
	"age":      func() Variable { return Variable{[]float64{0, 0, 1, 1}, []string{"young", "old"}} },
	"sex":      func() Variable { return Variable{[]float64{0, 1, 0, 1}, []string{"f", "m"}} },
	"age_week": func() Variable { return Variable{Values: []float64{1, 2, 3, 4}} },
}}

func design(text string) (string, error) {
	f, err := Parse(text)
	if err != nil {
		return "", err
	}
	effects, err := f.Effects(frame)
	parts := []string{fmt.Sprint(f.Intercept)}
	for _, effect := range effects {
		part := map[bool]string{true: "~"}[effect.Random] + effect.Name
		for _, column := range effect.Columns {
			dense := make([]float64, frame.Rows)
			for i, row := range column.Rows {
				dense[row] = column.Values[i]
			}
			part += fmt.Sprint(" ", column.Label, dense)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; "), err
}

func TestColumnsAreThoseOfR(t *testing.T) {
	for text, want := range map[string]string{
		"~ 1":                          "true",
		"~0":                           "false",
		"week + week":                  "true; week [0 1 0 2]",
		"~ factor(week) - 1":           "false; week 0[1 0 1 0] 1[0 1 0 0] 2[0 0 0 1]",
		"~ 0 + age + sex":              "false; age young[1 1 0 0] old[0 0 1 1]; sex m[0 1 0 1]",
		"~ age * sex":                  "true; age old[0 0 1 1]; sex m[0 1 0 1]; age_sex old:m[0 0 0 1]",
		"~ age:week":                   "true; age_week young[0 1 0 0] old[0 0 0 2]",
		"~ (1|age)":                    "true; ~age young[1 1 0 0] old[0 0 1 1]",
		"~ (1 | age:sex)":              "true; ~age_sex young:f[1 0 0 0] young:m[0 1 0 0] old:f[0 0 1 0] old:m[0 0 0 1]",
		"~ (0 + week | sex)":           "true; ~week_sex m[0 1 0 2]",
		"~ rw(week)":                   "true; ~week 1[0 1 0 1] 2[0 0 0 1]",
		"~ rw(week, by = age)":         "true; ~week_age[young] young:1[0 1 0 0]; ~week_age[old] old:1[0 0 0 1] old:2[0 0 0 1]",
		`~ rw(week, age, "dependent")`: "true; ~week_age young:1[0 1 0 0] old:1[0 0 0 1] old:2[0 0 0 1]",
	} {
		if got, err := design(text); got != want || err != nil {
			t.Errorf("%s:\ngot  %s, %v\nwant %s", text, got, err, want)
		}
	}
}

func TestErrorsPointAtTheBadTerm(t *testing.T) {
	for _, c := range [][3]string{
		{"~ 1 + rw(weak) + age", "      ^^^^^^^^", `no variable "weak" here; did you mean "week"?`},
		{"~ rw(age)", "  ^^^^^^^", "age has no order"},
		{"~ (1 | age", "          ^", ") is missing"},
		{"~ (1 age)", "     ^^^", "| is missing"},
		{"~ s(week)", "  ^", "s() cannot be used"},
		{"~ 1 +", "     ^", "a variable is missing"},
		{"y ~ age", "  ^", `"~" is out of place`},
		{"~ age - sex", "      ^", "only the intercept"},
		{`~ rw(week, type = "x")`, "                  ^^^", "not a type of walk"},
	} {
		if _, err := design(c[0]); err == nil || !strings.HasSuffix(err.Error(), "\n    "+c[0]+"\n    "+c[1]) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: %v", c[0], err)
		}
	}
}

func TestTermsAreToldApartByTheirVariables(t *testing.T) {
	for text, want := range map[string]string{
		"~ age:week + age_week":                "true; age_week young[0 1 0 0] old[0 0 0 2]; age_week [1 2 3 4]",
		"~ week + factor(week)":                "true; week [0 1 0 2]; week 1[0 1 0 0] 2[0 0 0 1]",
		"~ (0 + week | sex) + (1 | week:sex)":  "true; ~week_sex m[0 1 0 2]; ~week_sex 0:f[1 0 1 0] 1:m[0 1 0 0] 2:m[0 0 0 1]",
		"~ age:week + week:age":                "true; age_week young[0 1 0 0] old[0 0 0 2]",
		"~ week:age + age:week:sex":            "true; week_age young[0 1 0 0] old[0 0 0 2]; age_week_sex young:m[0 1 0 0] old:m[0 0 0 2]",
		"~ rw(week) + (0 + week | age) + week": "true; ~week 1[0 1 0 1] 2[0 0 0 1]; ~week_age young[0 1 0 0] old[0 0 0 2]; week [0 1 0 2]",
	} {
		if got, err := design(text); got != want || err != nil {
			t.Errorf("%s:\ngot  %s, %v\nwant %s", text, got, err, want)
		}
	}
}
