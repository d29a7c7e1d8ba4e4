package parallel

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEveryJobRunsOnce(t *testing.T) {
	runs := make([]int, 100)
	err := Each(t.Context(), len(runs), func(i int) error { runs[i]++; return nil })
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("runs = %v, error %v", runs, err)
	}
}

func TestTheLowestFailureIsReportedEvenIfItPanics(t *testing.T) {
	err := Each(t.Context(), 100, func(i int) error {
		if i == 7 {
			panic("seven")
		}
		if i > 7 {
			return fmt.Errorf("job %d", i)
		}
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "seven") {
		t.Errorf("error = %v", err)
	}
}
