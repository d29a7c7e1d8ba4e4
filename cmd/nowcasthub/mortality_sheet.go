package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/mortality"
	"github.com/nowcasthub/nowcasthub/submissions"
)

type mortalitySheet struct {
	data       *mortality.Data
	result     *mortality.Result
	evaluation []analysis.MortalityEvaluation
}

// A mortalityRow is one forecast of a result's tables.
type mortalityRow struct {
	Region    string    `json:"region"`
	Sex       string    `json:"sex"`
	Year      int       `json:"year"`
	AgeStart  float64   `json:"age_start"`
	Mean      float64   `json:"mean,omitempty"`
	Quantiles []float64 `json:"quantiles"`
}

func mortalityRows(forecasts *submissions.Table) []mortalityRow {
	rows := make([]mortalityRow, forecasts.Len())
	for i := range rows {
		f, row := forecasts.Forecast(i), &rows[i]
		row.Region, row.Sex = f.Task(0), f.Task(1)
		row.Year, _ = strconv.Atoi(f.Task(2)) // the models wrote these numbers
		row.AgeStart, _ = strconv.ParseFloat(f.Task(3), 64)
		row.Mean, _ = f.Value(submissions.Output{Type: submissions.Mean})
		_, row.Quantiles = f.Quantiles()
	}
	return rows
}

func (r mortalityRow) interval(verb string, scale float64) string {
	q := r.Quantiles
	return fmt.Sprintf(verb+" ("+verb+", "+verb+")", scale*q[len(q)/2], scale*q[0], scale*q[len(q)-1])
}

type mortalityJSON struct {
	*mortality.Result
	Evaluation []analysis.MortalityEvaluation `json:"evaluation,omitempty"`
	Levels     []float64                      `json:"levels"`
	Expectancy []mortalityRow                 `json:"life_expectancy"`
	Forecasts  []mortalityRow                 `json:"rates"`
}

func (s mortalitySheet) everything() mortalityJSON {
	levels, _ := s.result.Rates.Forecast(0).Quantiles()
	return mortalityJSON{s.result, s.evaluation, levels, mortalityRows(s.result.LifeExpectancy), mortalityRows(s.result.Rates)}
}

func (s mortalitySheet) write(w io.Writer) {
	r, ages := s.result, s.data.Ages()
	fmt.Fprintf(w, "%s, fitted to %s", r.Model, r.Fitted)
	if r.Forecast != r.Fitted {
		fmt.Fprintf(w, " and forecast for %s", r.Forecast)
	}
	fmt.Fprintf(w, ". The data have %s and %s, from %s to %s.\n",
		words.Count(len(s.data.Regions()), "region"), words.Count(len(ages), "age group"), ages[0], ages[len(ages)-1])
	s.writeScores(w)
	for _, member := range analysis.WithMembers(r) {
		writeSilerFits(w, member.Siler)
	}
	if len(r.LeeCarter) > 0 {
		fmt.Fprintln(w, "\nLee-Carter\nregion\tsex\tdrift of k\tSD of its steps\tvariance explained")
	}
	for _, fit := range r.LeeCarter {
		fmt.Fprintf(w, "%s\t%s\t%.4f\t%.4f\t%.1f%%\n", fit.Region, fit.Sex, fit.Drift, fit.SigmaRW, 100*fit.VarianceExplained)
	}
	writeCurves(w, r.Curves)
	s.writeLastYear(w)
	s.writeErrors(w, "age", func(e analysis.MortalityEvaluation) []mortality.GroupScore { return e.ByAge })
	if len(s.data.Regions()) > 1 {
		s.writeErrors(w, "region", func(e analysis.MortalityEvaluation) []mortality.GroupScore { return e.ByRegion })
	}
}

const mortalityScoreTitles = "n\tRMSE\tmean error\tWIS\t50% coverage\t95% coverage"

func mortalityScoreCells(s mortality.Score) string {
	return fmt.Sprintf("%d\t%.4f\t%+.4f\t%.4f\t%.3f\t%.3f", s.N, s.RMSE, s.MeanError, s.WIS, s.Coverage50, s.Coverage95)
}

func (s mortalitySheet) writeScores(w io.Writer) {
	if len(s.evaluation) > 0 {
		fmt.Fprintln(w, "\nHeld-out years, on the log rate (an error is the median less the observation)\nsex\tyears\tmodel\t"+mortalityScoreTitles)
	}
	for _, e := range s.evaluation {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", e.Sex, e.Period, e.Model, mortalityScoreCells(e.Score))
	}
}

// writeErrors breaks down the first period.
func (s mortalitySheet) writeErrors(w io.Writer, by string, groups func(analysis.MortalityEvaluation) []mortality.GroupScore) {
	if len(s.evaluation) > 0 {
		fmt.Fprintf(w, "\nErrors of %s by %s, %s\nsex\t%[2]s\t%[4]s\n", s.result.Model, by, s.evaluation[0].Period, mortalityScoreTitles)
	}
	for _, e := range s.evaluation {
		if e.Model == s.result.Model && e.Period == s.evaluation[0].Period {
			for _, group := range groups(e) {
				fmt.Fprintf(w, "%s\t%s\t%s\n", e.Sex, group.Group, mortalityScoreCells(group.Score))
			}
		}
	}
}

func writeSilerFits(w io.Writer, fits []mortality.SilerFit) {
	if len(fits) > 0 {
		fmt.Fprintln(w, "\nGeo-temporal Siler\nsex\tnll\tN0\tlambda\tc\tm\tb\tkappa\ttrend a year\tsigma_obs\tsigma\trho_age\trho_time\trho_loc")
	}
	for _, fit := range fits {
		p := fit.Parameters
		fmt.Fprintf(w, "%s\t%.2f", fit.Sex, fit.NLL)
		for _, value := range []float64{p.N0, p.Lambda, p.C, p.M, p.B, p.Kappa, p.Beta / p.TimeSD, p.SigmaObs, p.Sigma, p.RhoAge, p.RhoTime, p.RhoLoc} {
			fmt.Fprintf(w, "\t%.4f", value)
		}
		fmt.Fprintln(w)
	}
}

// writeCurves shows the last year of each series.
func writeCurves(w io.Writer, curves []mortality.CurveFit) {
	for i, c := range curves {
		switch {
		case i == 0 && c.Gompertz != nil:
			fmt.Fprintln(w, "\nln m = a x + b, at the ages from 20\nregion\tsex\tyear\ta\tb\tresidual SD")
		case i == 0:
			fmt.Fprintln(w, "\nm = a1 exp(-b1 x) + a2 + a3 exp(b3 x)\nregion\tsex\tyear\ta1\tb1\ta2\ta3\tb3\tresidual SD")
		}
		if i+1 < len(curves) && curves[i+1].Region == c.Region && curves[i+1].Sex == c.Sex {
			continue
		}
		fmt.Fprintf(w, "%s\t%s\t%d\t", c.Region, c.Sex, c.Year)
		if g, s := c.Gompertz, c.Siler; g != nil {
			fmt.Fprintf(w, "%.5f\t%.4f\t%.4f\n", g.A, g.B, c.Sigma)
		} else {
			fmt.Fprintf(w, "%.4g\t%.4g\t%.4g\t%.4g\t%.4g\t%.4f\n", s.A1, s.B1, s.A2, s.A3, s.B3, c.Sigma)
		}
	}
}

func (s mortalitySheet) writeLastYear(w io.Writer) {
	fitted, last := s.result.Fitted.To, s.result.Forecast.To
	writeRows := func(title string, forecasts *submissions.Table, scale float64, observed func(string, string, int, float64) float64) {
		rows := slices.DeleteFunc(mortalityRows(forecasts), func(r mortalityRow) bool { return r.Year != last })
		if len(rows) > 0 {
			fmt.Fprintf(w, "\n%s\nregion\tsex\tage\tobserved in %d\tmodel for %d (95%% interval)\n", title, fitted, last)
		}
		for _, r := range rows {
			before := "-"
			if value := observed(r.Region, r.Sex, fitted, r.AgeStart); !math.IsNaN(value) {
				before = fmt.Sprintf("%.1f", scale*value)
			}
			fmt.Fprintln(w, strings.Join([]string{r.Region, r.Sex, fmt.Sprint(r.AgeStart), before, r.interval("%.1f", scale)}, "\t"))
		}
	}
	writeRows("Life expectancy, in further years", s.result.LifeExpectancy, 1, s.data.LifeExpectancy)
	if len(s.data.Regions()) == 1 {
		writeRows("Deaths per 100,000 person-years", s.result.Rates, 100_000, s.data.Rate)
	}
}
