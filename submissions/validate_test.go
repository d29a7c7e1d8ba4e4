package submissions_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

const (
	goodPath = "data-processed/team-model/2022-02-01-team-model.csv"
	goodFile = `location,forecast_date,target_end_date,target,type,quantile,value,pathogen
06,2022-02-01,2022-01-31,-1 day ahead inc hosp,mean,NA,21.5,flu
06,2022-02-01,2022-01-31,-1 day ahead inc hosp,quantile,0.15,20,flu
06,2022-02-01,2022-01-31,-1 day ahead inc hosp,quantile,0.5,22,flu
06,2022-02-01,2022-02-01,0 day ahead inc hosp,mean,NA,31,flu
06,2022-02-01,2022-02-01,0 day ahead inc hosp,quantile,0.15,25,flu
06,2022-02-01,2022-02-01,0 day ahead inc hosp,quantile,0.5,30.25,flu
`
)

var round = calendar.New(2022, time.February, 1)

func validator(t testing.TB) submissions.Validator {
	t.Helper()
	counts, err := truth.Read("truth.csv", []byte("date,location,value_0d,value_1d\n2022-01-31,06,12,8\n2022-02-01,06,9,500\n"))
	if err != nil {
		t.Fatal(err)
	}
	spec := submissions.DefaultSpec(counts)
	spec.Window, spec.Horizons, spec.Levels, spec.Target, spec.Pathogen = 1, []int{-1, 0}, []float64{0.15, 0.5}, "inc hosp", "flu"
	return submissions.Validator{Spec: spec, Truth: counts, Population: truth.Population{truth.NewStratum("06"): 1e6}}
}

func lines(findings submissions.Findings) (text string) {
	for _, f := range findings {
		text += fmt.Sprintf("%s %s %d: %s\n", f.Severity, f.Check, f.Line, f.Message)
	}
	return text
}

func TestAGoodFileIsWrittenBackUnchanged(t *testing.T) {
	v := validator(t)
	table, findings := v.Validate(goodPath, []byte(goodFile))
	if len(findings) > 0 {
		t.Fatal(lines(findings))
	}
	written, err := v.Spec.Marshal(table)
	if diff := cmp.Diff(goodFile, string(written)); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestOrderAndQuotesDoNotMatter(t *testing.T) {
	v := validator(t)
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		rows := strings.Split(strings.TrimSpace(goodFile), "\n")
		order := random.Perm(8)
		for i, row := range rows {
			fields, moved := strings.Split(row, ","), make([]string, 8)
			for from, to := range order {
				moved[to] = `"` + fields[from] + `"`
			}
			rows[i] = strings.Join(moved, ",")
		}
		random.Shuffle(len(rows)-1, func(i, j int) { rows[i+1], rows[j+1] = rows[j+1], rows[i+1] })
		table, findings := v.Validate(goodPath, []byte(strings.Join(rows, "\r\n")))
		if len(findings) > 0 {
			t.Fatal(lines(findings))
		}
		written, _ := v.Spec.Marshal(table)
		if diff := cmp.Diff(slices.Sorted(strings.Lines(goodFile)), slices.Sorted(strings.Lines(string(written)))); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestEachFaultGivesOneFinding(t *testing.T) {
	rows := slices.Collect(strings.Lines(goodFile))
	lastRow := rows[6]
	for _, c := range []struct{ old, new, want string }{
		{goodFile, "", "error file_read 0: the file is empty"},
		{strings.Join(rows[1:], ""), "", "error file_read 1: the file has a header but no rows"},
		{",30.25,flu", "", "error file_read 7: the row"},
		{",value,", ",val,", "error colnames 1: the header"},
		{"\n", ",x\n", `error colnames 1: the column "x" is not one of the hub's`},
		{"06,", "6,", `error valid_vals 2: the location "6" is not one of the hub's; did you mean "06"? (6 times in all; next on lines 3, 4 and 5)`},
		{"25,flu", "25,rsv", `error valid_vals 6: the pathogen "rsv" is not the hub's; write flu (also on line 7)`},
		{"0 day ahead inc hosp", "0 day ahead inc case", `error valid_vals 5: the target "0 day ahead inc case"`},
		{"2022-01-31,-1", "2022-01-30,-2", "error valid_vals 2: the horizon -2 is not one of the hub's"},
		{"mean,NA,31", "mode,NA,31", `error valid_vals 5: the type "mode" is unknown`},
		{"mean,NA,31", "mean,0.5,31", "error valid_vals 5: a mean has the level"},
		{"0.15,25", "0.2,25", "error valid_vals 6: the level 0.2 is not one of the hub's; give only 0.15 and 0.5"},
		{"0.15,25", "low,25", `error col_types 6: the level "low" is not a number`},
		{"0.15,25", "0.15000000000000002,25", "note level_spelling 6: the level 0.15000000000000002 was read as 0.15"},
		{"0.15,25", "0.150,25", "note level_spelling 6: the level 0.150 was read as 0.15"},
		{"2022-01-31", "2022-01-32", `error col_types 2: target_end_date: "2022-01-32" is not a date`},
		{"2022-01-31", "2022-01-24", "error horizon_timediff 2: the target end date is 2022-01-24, but horizon -1 of 2022-02-01 ends on 2022-01-31"},
		{"06,2022-02-01", "06,2022-02-02", "error match_round_id 2: the forecast date is 2022-02-02, but the file is for the round of 2022-02-01"},
		{lastRow, lastRow + lastRow, "error rows_unique 8: the 0.5 quantile for 06, 2022-02-01 is given twice (30.25 here, 30.25 on line 7)"},
		{"30.25", "many", `error col_types 7: value: "many" is not a number`},
		{"30.25", "Inf", `error value_col_valid 7: the value "Inf" is not finite`},
		{"30.25", "NaN", `error value_col_valid 7: the value "NaN" is not finite`},
		{"30.25", "", `error value_col_valid 7: the value "" is missing`},
		{"30.25", "-1", `error value_col_valid 7: the value "-1" is negative`},
		{"30.25", "1e300", `error value_col_valid 7: the value "1e300" is beyond any count`},
		{lastRow, "", "warning req_vals 5: the forecast for 06, 2022-02-01 has no quantile at 0.5"},
		{strings.Join(rows[4:], ""), "", "warning req_horizons 2: 06 has no forecast at horizon 0"},
		{"30.25", "24.999", "warning value_col_non_desc 7: the 0.5 quantile (24.999) is below the 0.15 quantile (25, line 6) for 06, 2022-02-01"},
		{"21.5", "19.4", "warning value_ge_reported 2: the mean (19.4) for 06, 2022-01-31 is below the 20 already reported"},
		{"30.25", "30250", "warning value_plausible 7: the 0.5 quantile (30250) for 06, 2022-02-01 is implausible"},
	} {
		table, findings := validator(t).Validate(goodPath, []byte(strings.ReplaceAll(goodFile, c.old, c.new)))
		if len(findings) != 1 || !strings.HasPrefix(lines(findings), c.want) || (table == nil) != strings.HasPrefix(c.want, "error") {
			t.Errorf("%q for %q:\ngot  %swant %s", c.new, c.old, lines(findings), c.want)
		}
	}
}

func TestMoreCasesThanPeople(t *testing.T) {
	_, findings := validator(t).Validate(goodPath, []byte(strings.Replace(goodFile, "30.25", "2e6", 1)))
	if want := "error counts_lt_popn 7: the 0.5 quantile (2000000) for 06, 2022-02-01 is more than its population of 1,000,000"; !strings.HasPrefix(lines(findings), want) {
		t.Error(lines(findings))
	}
}

func TestPaths(t *testing.T) {
	for path, want := range map[string]string{
		goodPath + ".gz": "",
		"data-processed_retrospective/m/2022-02-01-m.csv": "",
		"data-processed/m/2022-02-01-other.csv":           "error file_location 0: the file is named for the model \"other\"",
		"data-processed/2022-02-01-m.csv":                 "error file_location 0: the file is not in its model's folder; move it to data-processed/m/2022-02-01-m.csv",
		"data-processed/m/2022-2-1-m.csv":                 "error file_name 0: \"2022-2-1-m.csv\" is not the name of a submission; name it YYYY-MM-DD-m.csv",
		"data-processed/m/2022-02-01-m.docx":              "error file_name",
		"x":                                               "error file_name",
	} {
		if _, findings := submissions.ParseName(path); !strings.HasPrefix(lines(findings), want) || want == "" && len(findings) > 0 {
			t.Errorf("%s: %s", path, lines(findings))
		}
	}
}

func TestARuleAppliesFromItsStartDate(t *testing.T) {
	v := validator(t)
	crossing := []byte(strings.Replace(goodFile, "30.25", "24", 1))
	for from, valid := range map[calendar.Date]bool{0: false, round: false, round + 1: true} {
		v.Rules = submissions.Rules{"value_col_non_desc": {Severity: submissions.Error, From: from}}
		if _, findings := v.Validate(goodPath, crossing); findings.Valid() != valid || len(findings) != 1 {
			t.Errorf("from %s: %s", from, lines(findings))
		}
	}
}

func TestLatenessIsToldInTheDeadlinesZone(t *testing.T) {
	deadline := time.Date(2022, 2, 1, 23, 59, 59, 0, time.FixedZone("CET", 3600))
	if findings := validator(t).CheckArrival(round, deadline.UTC(), deadline); len(findings) > 0 {
		t.Error(lines(findings))
	}
	findings := validator(t).CheckArrival(round, deadline.UTC().Add(time.Second), deadline)
	if !strings.HasPrefix(lines(findings), "error submission_time 0: the file arrived at 2022-02-02 00:00:00 CET") {
		t.Error(lines(findings))
	}
}

func TestMetadataAreReadByLine(t *testing.T) {
	content := "\ufeffteam_name: A\r\nmodel_name:b \r\ncitation: doi: 10.1/x\r\nmethods: \"one \\\r\n  \\ two\"\r\nrepo_url:\r\n"
	metadata, findings := submissions.ReadMetadata("data-processed/A-b/metadata-A_b.txt", []byte(content), nil)
	want := "team_name: A\nmodel_name: b\ncitation: doi: 10.1/x\nmethods: one two\nrepo_url: \n"
	if diff := cmp.Diff(want, string(metadata.Marshal())); diff != "" {
		t.Error(diff)
	}
	if got := lines(findings); len(findings) != 2 || !strings.Contains(got, "rename it to metadata-A-b.txt") || !strings.Contains(got, "lack license") {
		t.Error(got)
	}
}

func TestCommentsAndFencesAreNotMetadata(t *testing.T) {
	content := "```yaml\nteam_name: \"A # B\" # ours\nmodel_name: C#  # checked\nmethods: see #3 at x.org/#y\nlicense: mit # or not\n```\n"
	want := submissions.Metadata{
		{Key: "team_name", Value: "A # B"}, {Key: "model_name", Value: "C#"}, {Key: "methods", Value: "see #3 at x.org/#y"}, {Key: "license", Value: "mit"},
	}
	for _, file := range [][]byte{[]byte(content), want.Marshal()} {
		if got, findings := submissions.ReadMetadata(submissions.MetadataPath("A-b"), file, nil); !slices.Equal(got, want) || len(findings) > 0 {
			t.Errorf("%q gives %q, with %s", file, got, lines(findings))
		}
	}
}

func TestASpecThatLacksASettingIsNamed(t *testing.T) {
	for want, unset := range map[string]func(*submissions.Spec){
		"Step":     func(s *submissions.Spec) { s.Step = 0 },
		"Window":   func(s *submissions.Spec) { s.Window = 0 },
		"Horizons": func(s *submissions.Spec) { s.Horizons = nil },
	} {
		v := validator(t)
		unset(&v.Spec)
		if table, findings := v.Validate(goodPath, []byte(goodFile)); table != nil || !strings.Contains(lines(findings), "the hub's Spec has no "+want) {
			t.Errorf("without %s: %s", want, lines(findings))
		}
	}
}

func FuzzValidate(f *testing.F) {
	f.Add(goodFile)
	v := validator(f)
	f.Fuzz(func(t *testing.T, content string) {
		if table, findings := v.Validate(goodPath, []byte(content)); (table != nil) != findings.Valid() {
			t.Errorf("table %v with findings %s", table, lines(findings))
		}
	})
}
