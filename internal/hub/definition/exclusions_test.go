package definition

import (
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/submissions"
)

func TestAnExcludedHorizonIsAWholeNumber(t *testing.T) {
	if e, err := ReadExclusions("e.csv", []byte("horizon\n-1\n-1.0\n"), submissions.Spec{}); err != nil || e.Len() != 1 {
		t.Errorf("got %d rows, %v", e.Len(), err)
	}
	const want = `e.csv:2: the horizon "-1.5" is not a whole number`
	if _, err := ReadExclusions("e.csv", []byte("horizon\n-1.5\n"), submissions.Spec{}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}
