package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// A driverSetting is for the driver with a name, or without one for all.
type driverSetting struct {
	driver string
	apply  func(*seasonality.CrossBasis)
}

func driverFlag[T any](f *seasonalityFlags, kind string, parse func(string) (T, error), set func(*seasonality.CrossBasis, T)) *parsedFlag {
	return parsed(&f.settings, "[COL=]"+kind, func(text string) ([]driverSetting, error) {
		at := strings.LastIndex(text, "=")
		value, err := parse(strings.TrimSpace(text[at+1:]))
		if err != nil {
			return nil, err
		}
		setting := driverSetting{strings.TrimSpace(text[:max(at, 0)]), func(c *seasonality.CrossBasis) { set(c, value) }}
		var trial seasonality.CrossBasis
		setting.apply(&trial)
		if setting.driver == "" { // what is set for one driver wins, in any order
			return slices.Insert(f.settings, countShared(f.settings), setting), trial.Check()
		}
		return append(f.settings, setting), trial.Check()
	})
}

func countShared(settings []driverSetting) (n int) {
	for n < len(settings) && settings[n].driver == "" {
		n++
	}
	return n
}

func parseWhole(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, fmt.Errorf("%s is not a whole number", words.Quote(text))
	}
	return n, nil
}

func parseKnots(text string) ([]float64, error) {
	knots := []float64{}
	if text == "none" {
		return knots, nil
	}
	for part := range strings.SplitSeq(text, ",") {
		knot, err := strconv.ParseFloat(strings.TrimSuffix(strings.TrimSpace(part), "%"), 64)
		if err != nil {
			return nil, fmt.Errorf("%s is not a number; give percentiles such as 10,75,90, or none", words.Quote(part))
		}
		knots = append(knots, knot)
	}
	return knots, nil
}

func (f *seasonalityFlags) crossBases() ([]seasonality.CrossBasis, error) {
	crossBases := make([]seasonality.CrossBasis, len(f.columns.Drivers))
	for _, setting := range f.settings {
		if len(crossBases) == 0 {
			return nil, usagef("--knots, --lag, --lag-knots and --fill set a driver; name one with --driver")
		}
		found := false
		for i, name := range f.columns.Drivers {
			if setting.driver == "" || strings.EqualFold(setting.driver, strings.TrimSpace(name)) {
				setting.apply(&crossBases[i])
				found = true
			}
		}
		if !found {
			return nil, usagef("%s is not a driver; %s", words.Quote(setting.driver), words.Choose(setting.driver, f.columns.Drivers))
		}
	}
	return crossBases, nil
}
