package formula

import (
	"errors"
	"strings"
	"testing"
)

func FuzzFormula(f *testing.F) {
	for _, text := range []string{
		"~ 1 + age*sex - 1", "(1 + week || age:sex)", `rw(time = week, by = age, type = "dependent")`, "0 + as.factor(week):age", "ä + log(x)",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := design(text)
		if _, isPlaced := errors.AsType[*Error](err); err != nil && (!isPlaced || !strings.Contains(err.Error(), "^")) {
			t.Errorf("%q: the error points at nothing: %v", text, err)
		}
	})
}
