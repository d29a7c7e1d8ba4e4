package evaluation

import (
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// A csvFile is a table in which no cell runs as a formula.
type csvFile struct {
	File
	simulated bool
}

func (r *Report) newTable(name string, header ...string) *csvFile {
	f := &csvFile{File: File{Name: name + ".csv"}}
	if r.Subject.Simulated {
		header = append(header, "note")
	}
	f.add(header...)
	f.simulated = r.Subject.Simulated
	return f
}

func (f *csvFile) add(cells ...string) {
	if f.simulated {
		cells = append(cells, "simulated")
	}
	f.Content = table.AppendRow(f.Content, cells...)
}

func spell[N Number | int | float64](numbers ...N) (cells []string) {
	for _, n := range numbers {
		if Number(n).Known() {
			cells = append(cells, table.FormatNumber(float64(n)))
		} else {
			cells = append(cells, "NA")
		}
	}
	return cells
}

// StandingColumns names the cells of [Board.Cells].
func StandingColumns(measures []Measure) []string {
	columns := []string{"model", "rank", "n", "filled", "immature", "skipped", "completeness"}
	for _, m := range measures {
		columns = append(columns, m.String())
	}
	return append(columns, "relative_skill", "scaled_relative_skill", "mean_rank", "ratio_to_ensemble", "ratio_lower", "ratio_upper", "block", "ensemble", "verdict")
}

// Cells returns one of the board's standings as a row of a table.
func (b Board) Cells(s Standing, measures []Measure) []string {
	cells := slices.Concat([]string{s.Model}, spell(s.Rank, s.N, s.Filled, s.Immature, s.Skipped), spell(s.Completeness))
	if s.Rank == 0 {
		cells[1] = "NA"
	}
	for _, m := range measures {
		cells = append(cells, spell(s.Means[m])...)
	}
	return slices.Concat(cells, spell(s.RelativeSkill, s.ScaledSkill, s.MeanRank, s.Ratio, s.Lower, s.Upper), spell(s.Block), []string{b.Ensemble, string(s.Verdict())})
}

// tables has a column "protocol" that tells the results under the amended protocol from those under the registered one.
func (r *Report) tables() (files []File) {
	results, measures := map[string]*Result{"registered": &r.Current}, r.Current.Metrics
	if r.Registration.Departs() {
		results["amended"], results["registered"] = &r.Current, r.Registered
	}
	if r.Registered != nil {
		measures = metrics(slices.Concat(measures, r.Registered.Metrics)).shown()
	}
	header := func(columns ...string) []string {
		return append([]string{"protocol", "analysis", "group", "truth", "scale", "metric"}, columns...)
	}
	overall := r.newTable("overall", header(StandingColumns(measures)...)...)
	pairwise := r.newTable("pairwise", header("model", "against", "n", "ratio", "p", "adjusted_p")...)
	calibration := r.newTable("calibration", header("model", "level", "quantile_coverage", "interval_coverage")...)
	rules := r.newTable("other-truth-rules", header("model", "rank", "n", "mean", "scaled_relative_skill")...)
	all := []*csvFile{overall, pairwise, calibration, rules}
	for _, version := range []string{"registered", "amended"} {
		if results[version] == nil {
			continue
		}
		for _, f := range results[version].Findings {
			row := func(cells ...[]string) []string {
				return append([]string{version, f.Analysis, f.Group, f.Rule.String(), string(f.Scale), f.Metric.String()}, slices.Concat(cells...)...)
			}
			for _, s := range f.Standings {
				if f.Analysis == "" {
					rules.add(row(f.Cells(s, nil)[:3], spell(s.Means[f.Metric], s.ScaledSkill))...)
					continue
				}
				overall.add(row(f.Cells(s, measures))...)
				for _, c := range s.Calibration {
					calibration.add(row([]string{s.Model}, spell(Number(c.Level), c.Quantile, c.Interval))...)
				}
			}
			for _, p := range f.Pairs {
				pairwise.add(row([]string{p.Model, p.Against}, spell(Number(p.N), p.Ratio, p.P, p.AdjustedP))...)
			}
			all = r.addSlices(all, f, header, row)
		}
	}
	for _, f := range append(all, r.arrivalTable(), r.versionTable()) {
		files = append(files, f.File)
	}
	return files
}

func (r *Report) addSlices(all []*csvFile, f Finding, header func(...string) []string, row func(...[]string) []string) []*csvFile {
	for _, slice := range f.Slices {
		name := "by-" + unsafeInName.ReplaceAllString(slice.Column, "-")
		at := slices.IndexFunc(all, func(f *csvFile) bool { return f.Name == name+".csv" })
		if at < 0 {
			at, all = len(all), append(all, r.newTable(name, header(slice.Column, "model", "n", "mean", "scaled_relative_skill", "coverage_50", "coverage_95")...))
		}
		for _, c := range slice.Cells {
			all[at].add(row([]string{slice.Value, c.Model}, spell(Number(c.N), c.Mean, c.ScaledSkill, c.Coverage50, c.Coverage95))...)
		}
	}
	return all
}

func (r *Report) arrivalTable() *csvFile {
	f := r.newTable("submissions", "forecast_date", "model", "status", "arrived", "path", "commit", "sha256")
	for _, a := range r.Arrivals {
		f.add(a.Round.String(), a.Model, a.Status, table.FormatTime(a.Arrived), a.Path, a.Commit, a.SHA256)
	}
	return f
}

func (r *Report) versionTable() *csvFile {
	f := r.newTable("registration", "version", "status", "arrived", "seen_by_hub", "path", "commit", "sha256")
	for i, v := range r.Registration.Versions {
		status := "draft"
		switch {
		case v.Deleted():
			status = "withdrawn"
		case i == r.Registration.Registered:
			status = "registered " + string(r.Registration.Timing)
		case i > r.Registration.Registered:
			status = "amended"
		}
		f.add(strconv.Itoa(i+1), status, table.FormatTime(v.Arrived), table.FormatTime(v.Seen), v.Path, v.Commit, v.SHA256)
	}
	return f
}
