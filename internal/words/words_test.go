package words

import "testing"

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
