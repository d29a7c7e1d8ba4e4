package jobs

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
	"github.com/nowcasthub/nowcasthub/truth"
)

// throughBytes is a queue that gives a handler nothing but the encoded job.
type throughBytes struct{ jobs atomic.Int32 }

func (*throughBytes) Width() int { return 4 }

func (q *throughBytes) Do(ctx context.Context, job queue.Job) error {
	q.jobs.Add(1)
	encoded, err := job.Encode()
	if err != nil {
		return err
	}
	run, err := Handlers()[slices.IndexFunc(Handlers(), func(h queue.Handler) bool { return h.Kind == encoded.Kind })].Load(encoded.Data)
	if err != nil {
		return err
	}
	result, err := run(ctx, encoded.Input)
	if err != nil {
		return err
	}
	return job.Finish(result)
}

func TestFitsDoNotDependOnWhereTheyRun(t *testing.T) {
	counts := modeltest.Simulation{Step: calendar.Daily, Rows: 60, Level: 200}.Counts(t)
	request := modeltest.Request(counts, 50)
	request.Describe, request.Seed = true, 1<<63+1
	var err error
	if request.Holidays, err = truth.ReadHolidays("holidays", []byte("date\n"+request.Truth.Date().String()+"\n")); err != nil {
		t.Fatal(err)
	}
	check := func(model string, settings builtin.Settings, jobs int32) {
		var q throughBytes
		here, errHere := Runner{}.Fit(t.Context(), model, settings, counts, request)
		there, errThere := On(&q).Fit(t.Context(), model, settings, counts, request)
		want, _ := json.Marshal(here)
		if got, _ := json.Marshal(there); errHere != nil || errThere != nil || len(want) == 0 || string(got) != string(want) {
			t.Errorf("%s %v: the results differ; errors: %v, %v", model, settings, errHere, errThere)
		}
		if q.jobs.Load() != jobs {
			t.Errorf("%s %v: %d jobs, want %d", model, settings, q.jobs.Load(), jobs)
		}
	}
	for _, model := range builtin.Names() {
		if model != "epinowcast" {
			check(model, nil, 1)
		}
	}
	check("epinowcast", builtin.Settings{"draws": "100"}, 2)
	check("epinowcast", builtin.Settings{"draws": "100", "pooling": "joint"}, 1)
}

func TestPandemicRunsDoNotDependOnWhereTheyRun(t *testing.T) {
	scenario, err := pandemic.Preset{Profile: "severe", Vaccination: "all_30"}.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	all := pandemic.Batch{Network: pandemic.StandInNetwork(), Scenario: scenario, Seed: 7, Count: 5}
	want, err := pandemic.Simulate(t.Context(), all.Network, all.Scenario, all.Seed, all.Count)
	if err != nil {
		t.Fatal(err)
	}
	for _, runner := range []Runner{{}, On(&throughBytes{})} {
		if got, err := runner.Simulate(t.Context(), all, progress.Display{}); err != nil || !reflect.DeepEqual(got.Summary(), want.Summary()) {
			t.Errorf("the summaries differ: %v", err)
		}
	}
}

func TestAFitSeesNoMoreThanItsRequest(t *testing.T) {
	counts := modeltest.Simulation{Step: calendar.Daily, Rows: 60, Level: 200}.Counts(t)
	request := modeltest.Request(counts.AsOf(modeltest.Start+48), 50) // as in a hub whose deadline is before its forecast date
	want, _ := models.Run(t.Context(), frozen.Model{}, request)
	for _, runner := range []Runner{{}, On(&throughBytes{})} {
		if got, err := runner.Fit(t.Context(), builtin.Frozen, nil, counts, request); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}
