package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

func writeSeasonality(w io.Writer, r analysis.SeasonalityReport) {
	fmt.Fprintf(w, "Seasonality of %s, %s to %s: %s with a count, %s without. Basis: %s.\n",
		r.Count, r.From, r.To, words.Count(r.Unadjusted.N, r.Step.String()), words.Integer(r.Missing), r.Basis)
	for _, driver := range r.Drivers {
		fmt.Fprintf(w, "Adjusted for %s up to a lag of %s, with knots at %s; %s filled.\n", driver.Name,
			words.Count(driver.Lag, r.Step.String()), strings.Trim(fmt.Sprintf("%.4g", driver.Knots), "[]"), words.Count(driver.Filled, "value"))
	}
	writeSeasonalEstimates(w, r)
	fmt.Fprintln(w, "\nResiduals\nmodel\tn\tdispersion\tautocorrelation at lags 1 to 7")
	for _, e := range r.Estimates() {
		fmt.Fprintf(w, "%s\t%d\t%.2f\t%s\n", e.Name, e.N, e.Dispersion, strings.Trim(fmt.Sprintf("%.2f", e.Autocorrelation[:7]), "[]"))
	}
	writeAlternatives(w, "Bases (lower qAIC is better, within a column)", r, r.Bases)
	writeAlternatives(w, "Sensitivity to the spline's df", r, r.Sensitivity)
	fmt.Fprintln(w, "\nMean (SD) by season\nvariable\twhole year\tDec-Feb\tMar-May\tJun-Aug\tSep-Nov")
	for _, d := range r.Seasons {
		cells := []string{d.Name}
		for _, m := range d.Columns() {
			if cells = append(cells, "-"); m.N > 0 {
				cells[len(cells)-1] = fmt.Sprintf("%.*f (%.[1]*[3]f)", d.Decimals(), m.Mean, m.SD)
			}
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
}

func writeSeasonalEstimates(w io.Writer, r analysis.SeasonalityReport) {
	day := func(day int, ends [2]int) string {
		month, ofMonth := seasonality.MonthDay(day)
		if r.Basis.Kind == seasonality.Months {
			return fmt.Sprintf("%s, from day %d (%d, %d)", month, day, ends[0], ends[1])
		}
		return fmt.Sprintf("%d %.3s, day %d (%d, %d)", ofMonth, month, day, ends[0], ends[1])
	}
	fmt.Fprintln(w, "\nEstimates (95% intervals)\nmodel\tpeak\ttrough\tpeak-to-trough ratio\tattributable fraction")
	for _, e := range r.Estimates() {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s (%s, %s)\t%.1f%% (%.1f, %.1f)\n", e.Name, day(e.Peak, e.PeakCI), day(e.Trough, e.TroughCI),
			spellRatio(e.PTR), spellRatio(e.PTRCI[0]), spellRatio(e.PTRCI[1]), 100*e.AF, 100*e.AFCI[0], 100*e.AFCI[1])
	}
	if c := r.Change; c != nil {
		fmt.Fprintf(w, "change\t%+d d\t%+d d\t×%s (%s, %s)\t%+.1f points (%.1f, %.1f)\n", c.Peak, c.Trough,
			spellRatio(c.PTR), spellRatio(c.PTRCI[0]), spellRatio(c.PTRCI[1]), 100*c.AF, 100*c.AFCI[0], 100*c.AFCI[1])
	}
}

func spellRatio(ratio float64) string {
	if math.Abs(math.Log10(ratio)) > 2 {
		return fmt.Sprintf("%.3g", ratio)
	}
	return fmt.Sprintf("%.2f", ratio)
}

func writeAlternatives(w io.Writer, title string, r analysis.SeasonalityReport, alternatives []seasonality.Alternative) {
	fmt.Fprintf(w, "\n%s\nbasis", title)
	for _, e := range r.Estimates() {
		fmt.Fprintf(w, "\t%s qAIC\tpeak\ttrough\tratio\tfraction", e.Name)
	}
	var failures []string
	for _, a := range alternatives {
		fmt.Fprintf(w, "\n%s", a.Basis)
		for _, s := range []*seasonality.Summary{a.Unadjusted, a.Adjusted}[:len(r.Estimates())] {
			if s == nil {
				fmt.Fprintf(w, "\t-\t-\t-\t-\t-")
				continue
			}
			fmt.Fprintf(w, "\t%.1f\t%d\t%d\t%s\t%.1f%%", s.QAIC, s.Peak, s.Trough, spellRatio(s.PTR), 100*s.AF)
		}
		if a.Failure != "" {
			failures = append(failures, "\nNot fitted: "+a.Failure+".")
		}
	}
	fmt.Fprintln(w, strings.Join(failures, ""))
}
