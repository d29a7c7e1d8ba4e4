package submissions

import (
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/truth"
)

// The task columns that follow the stratum columns in a table of nowcasts.
const (
	ForecastDateColumn  = "forecast_date"
	TargetEndDateColumn = "target_end_date"
	HorizonColumn       = "horizon"
)

// notDated stands for the target end date and the horizon of a task that has neither.
const notDated = "NA"

// A Spec is what a hub asks its teams for.
type Spec struct {
	StratumColumns []string
	// Strata are those that a file may have. It need not have all.
	Strata []truth.Stratum
	Step   calendar.Step
	// Origin is any reference date. It fixes the weekday on which the targets of a weekly hub end.
	Origin calendar.Date
	// Window is the number of reference dates that a target sums.
	Window int
	// Horizons are in steps; 0 is the newest reference date on or before the forecast date.
	Horizons []int
	// Shift is the number of steps by which the hub's horizon 0 ends after that date. Few hubs have one.
	Shift int `json:",omitempty"`
	// Levels are the required levels of quantiles, ascending. Where they differ between tasks, [Spec.LevelsOf] has each task's.
	Levels []float64
	// Target is the name in the target column: "inc hosp" in "-3 day ahead inc hosp". If it is empty, files are
	// written with a horizon column, and may have either.
	Target string
	// Pathogen is the value of the pathogen column. If it is empty, that column is optional.
	Pathogen string
	// Dialect is nil in the German layout.
	Dialect Dialect `json:"-"`
}

// DefaultSpec returns the usual tasks for some counts: a mean and seven quantiles of the 7-day sums at horizons 0 to
// -28, or of the weekly counts at horizons 0 to -3.
func DefaultSpec(counts *truth.Counts) Spec {
	spec := Spec{
		StratumColumns: counts.Columns(), Strata: counts.Strata(), Step: counts.Step(), Origin: counts.LastReference(),
		Window: 7, Horizons: HorizonsBack(28), Levels: stats.UsualLevels(),
	}
	if spec.Step == calendar.Weekly {
		spec.Window, spec.Horizons = 1, HorizonsBack(3)
	}
	return spec
}

// HorizonsBack returns the horizons -n to 0.
func HorizonsBack(n int) []int {
	horizons := make([]int, n+1)
	for i := range horizons {
		horizons[i] = i - n
	}
	return horizons
}

// check keeps a Spec that was filled in by hand from a division by zero or an endless loop.
func (s Spec) check() error {
	switch {
	case s.Step < 1:
		return errors.New("the hub's Spec has no Step; set it to calendar.Daily or calendar.Weekly")
	case s.Window < 1:
		return errors.New("the hub's Spec has no Window; set it to 1 or more")
	case len(s.Horizons) == 0:
		return errors.New("the hub's Spec has no Horizons; give at least one")
	}
	return nil
}

// Columns returns the task columns of the hub's tables.
func (s Spec) Columns() []string {
	return append(slices.Clone(s.StratumColumns), ForecastDateColumn, TargetEndDateColumn, HorizonColumn)
}

func (s Spec) checkColumns(t *Table) error {
	if !slices.Equal(t.columns, s.Columns()) {
		return fmt.Errorf("the table has the columns %q, but the hub has %q", t.columns, s.Columns())
	}
	return nil
}
