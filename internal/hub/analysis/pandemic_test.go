package analysis

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

func TestPandemicJobRunsOnlyIfSet(t *testing.T) {
	if _, applies := (Settings{}).Pandemic.Needs(nil); applies {
		t.Error("the job applies without settings")
	}
}

func TestPandemicJobWritesItsFiles(t *testing.T) {
	scenario := yamlfile.Path{Name: "scenarios/short.yaml"}
	job := Pandemic{Scenarios: []yamlfile.Path{scenario}, Profiles: pandemic.Profiles(), Runs: 3, Weekly: true}
	files, err := job.Run(t.Context(), Inputs{Content: map[yamlfile.Path][]byte{scenario: []byte("days: 30\norigin: Lima")}})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	if want := []string{"weekly-1.csv", "weekly-2.csv", "summary.json", "outcomes.csv", "incidence.csv"}; !slices.Equal(names, want) {
		t.Fatalf("the files are %v, want %v", names, want)
	}
	var comparison PandemicComparison
	if err := json.Unmarshal(files[2].Content, &comparison); err != nil {
		t.Fatal(err)
	}
	if s := comparison.Scenarios[1].Scenario; s.Name != "short/severe" || s.R0 != 2.2 || s.Origins[0] != "Lima" {
		t.Errorf("the second scenario is %+v", s)
	}
	if rows := bytes.Count(files[4].Content, []byte(",stand-in\n")); rows != 2*4*30 {
		t.Errorf("the incidence has %d rows, want one for each scenario, zone and day", rows)
	}
}
