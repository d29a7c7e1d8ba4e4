package submissions

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

type knownStrata map[truth.Stratum]bool

func indexStrata(spec Spec) knownStrata {
	known := make(knownStrata, len(spec.Strata))
	for _, stratum := range spec.Strata {
		known[stratum] = true
	}
	return known
}

func (k knownStrata) explain(columns, values []string) checked {
	for i, column := range columns {
		choices := map[string]bool{}
		for stratum := range k {
			choices[stratum.Values()[i]] = true
		}
		if !choices[values[i]] {
			return refuse(checkKnownValues, column, "the %s %s is not one of the hub's; %s",
				column, words.Quote(values[i]), words.Choose(values[i], slices.Sorted(maps.Keys(choices))))
		}
	}
	return refuse(checkKnownValues, "stratum", "the hub has no stratum %s; remove these rows", truth.NewStratum(values...))
}

func (f *fileReader) checkTask() checked {
	values := make([]string, len(f.at.strata), len(f.at.strata)+3)
	for i, column := range f.at.strata {
		values[i] = f.Field(column)
	}
	stratum := truth.NewStratum(values...)
	if !f.known[stratum] {
		return f.known.explain(f.spec.StratumColumns, values)
	}
	if f.spec.Pathogen != "" && f.Field(f.at.pathogen) != f.spec.Pathogen {
		return refuse(checkKnownValues, pathogenColumn, "the pathogen %s is not the hub's; write %s",
			words.Quote(f.Field(f.at.pathogen)), f.spec.Pathogen)
	}
	forecastDate, err := f.Date(f.at.forecastDate)
	if err != nil {
		return refuse(checkTypes, ForecastDateColumn, "%s: %v", ForecastDateColumn, err)
	}
	end, err := f.Date(f.at.end)
	if err != nil {
		return refuse(checkTypes, TargetEndDateColumn, "%s: %v", TargetEndDateColumn, err)
	}
	if f.round != 0 && forecastDate != f.round {
		return refuse(checkRound, "", "the forecast date is %s, but the file is named for %s; make them agree", forecastDate, f.round)
	}
	horizon, fault := f.horizon()
	if fault.check != "" {
		return fault
	}
	if expected := f.spec.Task(stratum, forecastDate, horizon).End; end != expected {
		return refuse(checkHorizonDates, "", "the target end date is %s, but horizon %d of %s ends on %s; correct the date or the horizon",
			end, horizon, forecastDate, expected)
	}
	values = append(values, f.isoDate(f.at.forecastDate, forecastDate), f.isoDate(f.at.end, end), strconv.Itoa(horizon))
	return checked{code: int32(f.builder.Task(values...))}
}

// isoDate spares formatting a date that the file already spells in the usual way.
func (f *fileReader) isoDate(column int, date calendar.Date) string {
	if text := f.Field(column); len(text) == 10 && text[4] == '-' && text[7] == '-' {
		return text
	}
	return date.String()
}

func (f *fileReader) horizon() (int, checked) {
	text := f.Field(f.at.horizon)
	number := strings.TrimSuffix(text, ".0")
	if f.Columns()[f.at.horizon] == targetColumn {
		var unit, name string
		number, unit, _ = strings.Cut(text, " ")
		unit, name, _ = strings.Cut(unit, " ahead ")
		rightUnit := unit == f.spec.Step.String() || unit == "wk" && f.spec.Step == calendar.Weekly
		if !rightUnit || f.spec.Target != "" && name != f.spec.Target {
			return 0, refuse(checkKnownValues, targetColumn, "the target %s is not the hub's; write it as in %q",
				words.Quote(text), f.spec.targetText("-3"))
		}
	}
	horizon, err := strconv.Atoi(strings.Replace(number, "−", "-", 1))
	if err != nil {
		return 0, refuse(checkTypes, HorizonColumn, "the horizon in %s is not a whole number; write one such as -3", words.Quote(text))
	}
	if !slices.Contains(f.spec.Horizons, horizon) {
		return 0, refuse(checkKnownValues, HorizonColumn, "the horizon %d is not one of the hub's; give only %d to %d",
			horizon, slices.Max(f.spec.Horizons), slices.Min(f.spec.Horizons))
	}
	return horizon, checked{}
}

func (s Spec) targetText(horizon string) string {
	return fmt.Sprintf("%s %s ahead %s", horizon, s.Step, s.Target)
}
