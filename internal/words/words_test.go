package words

import (
	"fmt"
	"testing"
)

func TestPhrases(t *testing.T) {
	names := []string{"frozen", "chainladder", "pooled", "other"}
	for _, c := range [][2]string{
		{Count(1, "file"), "1 file"},
		{Count(1555, "file"), "1,555 files"},
		{Count(2, "stratum"), "2 strata"},
		{Integer(-123456), "-123,456"},
		{List(names[:3], 2), "frozen, chainladder and pooled"},
		{List(names, 2), "frozen, chainladder and 2 more"},
		{Choose("Chainlader", names), `did you mean "chainladder"?`},
		{Choose("xyz", names[:2]), "the choices are frozen and chainladder"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestOneOf(t *testing.T) {
	valid := []string{"mean", "\x1b[32mgreen"}
	for given, want := range map[string]string{
		"mean":    "<nil>",
		"mena":    `"mena" is not a method; did you mean "mean"?`,
		"nothing": `"nothing" is not a method; the choices are mean and "\x1b[32mgreen"`,
	} {
		if got := fmt.Sprint(OneOf(given, "a method", valid...)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
