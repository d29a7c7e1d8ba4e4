//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/internal/queue/natstest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

// A process is the real command, with the credentials of natstest in its environment.
type process struct {
	*exec.Cmd
	t      testing.TB
	log    string
	stdout bytes.Buffer
	ended  chan struct{}
}

func startProcess(t testing.TB, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "nowcasthub", args...), t: t, log: filepath.Join(t.TempDir(), "log"), ended: make(chan struct{})}
	log, err := os.Create(p.log)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	p.Env = append(os.Environ(), "NOWCASTHUB_NATS_USER="+natstest.User, "NOWCASTHUB_NATS_PASSWORD="+natstest.Password)
	p.Stdout, p.Stderr = &p.stdout, log
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait() // the status is in ProcessState
		close(p.ended)
	}()
	t.Cleanup(func() {
		if <-p.ended; strings.Contains(p.logged(), natstest.Password) {
			t.Errorf("the log has the password:\n%s", p.logged())
		}
	})
	return p
}

func startWorker(t testing.TB, server *natstest.Server) *process {
	t.Helper()
	worker := startProcess(t, "worker", "--nats", server.URL(), "--verbose", "--jobs", "2")
	worker.await("waiting for jobs")
	return worker
}

func (p *process) logged() string {
	log, _ := os.ReadFile(p.log) // startProcess has made it
	return string(log)
}

func (p *process) await(text string) {
	p.t.Helper()
	p.awaitTimes(text, 1)
}

func (p *process) awaitTimes(text string, n int) {
	p.t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); strings.Count(p.logged(), text) < n; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s never logged %q:\n%s", p.Args[1], text, p.logged())
		}
	}
}

const finishedJob = "finished a job"

// succeeds waits for the end, and returns the CPU seconds.
func (p *process) succeeds() float64 {
	p.t.Helper()
	if <-p.ended; !p.ProcessState.Success() {
		p.t.Fatalf("%s: %s\n%s", p.Args[1], p.ProcessState, p.logged())
	}
	return (p.ProcessState.UserTime() + p.ProcessState.SystemTime()).Seconds()
}

func (p *process) stop() float64 {
	p.t.Helper()
	_ = p.Process.Signal(syscall.SIGTERM) // if it has ended, its status says why
	return p.succeeds()
}

// csvFiles returns the content of those below a folder, by their paths in it.
func csvFiles(t testing.TB, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, _ os.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".csv" {
			var content []byte
			content, err = os.ReadFile(path)
			files[strings.TrimPrefix(path, dir)] = string(content)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// checkDisturbedBacktest runs a backtest in one process, and on two workers of which one is killed before the server restarts.
func checkDisturbedBacktest(t testing.TB, dates int, args ...string) {
	t.Helper()
	server, here, there := natstest.Start(t), t.TempDir(), t.TempDir()
	victim, survivor := startWorker(t, server), startWorker(t, server)
	backtest := startProcess(t, slices.Concat(args, []string{"--out", there, "--nats", server.Address})...)
	victim.awaitTimes(finishedJob, dates/5)
	survivor.awaitTimes(finishedJob, dates/5)
	if err := victim.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	server.Stop()
	survivor.await("lost the NATS server")
	before, written := strings.Count(survivor.logged(), finishedJob), len(csvFiles(t, there))
	server.Resume()
	backtest.succeeds()
	survivor.stop()
	after := strings.Count(survivor.logged(), finishedJob) - before
	if t.Logf("%d of %d files were written before the restart; %d jobs ran after it", written, dates, after); after == 0 {
		t.Error("the backtest was over before it was disturbed")
	}
	succeed(t, append(args, "--out", here)...)
	want := csvFiles(t, here)
	if diff := cmp.Diff(want, csvFiles(t, there)); diff != "" || len(want) != dates {
		t.Errorf("%d files, which differ by:\n%.2000s", len(want), diff)
	}
}

func TestABacktestOutlastsAWorkerAndTheServer(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits 15 s for the jobs of the killed worker")
	}
	t.Parallel()
	path := filepath.Join(t.TempDir(), "truth.csv")
	if err := os.WriteFile(path, modeltest.Simulation{Step: calendar.Daily, Rows: 80, Level: 200}.Counts(t).MarshalLong(), 0o600); err != nil {
		t.Fatal(err)
	}
	checkDisturbedBacktest(t, 20, "nowcast", "--truth", path, "--model", "epinowcast", "--set", "draws=200", "--window", "1", "--maturity", "8",
		"--horizons", "5", "--date", (modeltest.Start + 60).String(), "--to", (modeltest.Start + 79).String())
}

func TestCommandsGiveTheSameWithWorkers(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t)
	record := func(args ...string) (files map[string]string, log string) {
		state := t.TempDir()
		hub := startProcess(t, append([]string{"serve", "--source", "testdata/hub", "--state", state, "--addr", "127.0.0.1:0"}, args...)...)
		hub.await("msg=published")
		hub.stop()
		return csvFiles(t, filepath.Join(state, "record")), hub.logged()
	}
	want, _ := record()
	if got, log := record("--nats", server.Address, "--nats-wait", "2s"); !cmp.Equal(got, want) || !strings.Contains(log, "running the jobs in this process") {
		t.Errorf("without a worker, the hub did not run its jobs itself:\n%s", log)
	}
	alone := startProcess(t, "nowcast", "--source", "testdata/hub", "--model", "frozen", "--date", "2022-01-16", "--to", "2022-01-17",
		"--out", t.TempDir(), "--nats", server.Address, "--nats-wait", "2s")
	if <-alone.ended; alone.ProcessState.ExitCode() != 1 || !strings.Contains(alone.logged(), "the workers are unavailable: none is connected") {
		t.Errorf("without a worker, a backtest ended with %s:\n%s", alone.ProcessState, alone.logged())
	}

	worker := startWorker(t, server)
	if got, _ := record("--nats", server.Address); len(want) == 0 || !cmp.Equal(got, want) {
		t.Errorf("the records differ:\n%s", cmp.Diff(want, got))
	}
	worker.await(finishedJob + `" kind=fit`)
	args := []string{"pandemic", "--runs", "6", "--format", "json"}
	remote := startProcess(t, append(args, "--nats", server.Address)...)
	if remote.succeeds(); !bytes.Equal(remote.stdout.Bytes(), succeed(t, args...)) {
		t.Error("the pandemic's results differ")
	}
	worker.await(finishedJob + `" kind=pandemic`)
}

func BenchmarkWorkersDisturbed(b *testing.B) {
	_, folder := sharedtest.GermanHub(b)
	for b.Loop() {
		checkDisturbedBacktest(b, 159, "nowcast", "--source", folder, "--model", "pooled", "--date", "2021-11-22", "--to", "2022-04-29")
	}
}

// BenchmarkWorkersOverhead gives CPU milliseconds for each job: in one process, and in each part of a run on two workers.
// The server's are those of this process.
func BenchmarkWorkersOverhead(b *testing.B) {
	_, folder := sharedtest.GermanHub(b)
	for _, work := range []struct{ name, args string }{
		{"frozen", "--date 2021-11-22 --to 2022-04-29"},
		{"pooled", "--date 2021-11-22 --to 2022-04-29"},
		{"epinowcast", "--date 2022-03-16 --to 2022-03-17"},
		{"pandemic", "--runs 1000"},
	} {
		args := func(more ...string) []string {
			if work.name == "pandemic" {
				return slices.Concat([]string{work.name}, strings.Fields(work.args), more)
			}
			return slices.Concat([]string{"nowcast", "--source", folder, "--model", work.name, "--out", b.TempDir()}, strings.Fields(work.args), more)
		}
		b.Run(work.name, func(b *testing.B) {
			var jobs, alone, client, workers, broker float64
			for b.Loop() {
				alone += startProcess(b, args()...).succeeds()
				server := natstest.Start(b)
				pair := []*process{startWorker(b, server), startWorker(b, server)}
				broker += sharedtest.CPUSeconds(func() { client += startProcess(b, args("--nats", server.Address)...).succeeds() })
				for _, worker := range pair {
					workers += worker.stop()
					jobs += float64(strings.Count(worker.logged(), finishedJob))
				}
				server.Stop()
			}
			b.ReportMetric(jobs/float64(b.N), "jobs")
			for part, seconds := range map[string]float64{
				"alone": alone, "client": client, "workers": workers, "server": broker, "overhead": client + workers + broker - alone,
			} {
				b.ReportMetric(1000*seconds/jobs, fmt.Sprintf("%s-ms/job", part))
			}
		})
	}
}
