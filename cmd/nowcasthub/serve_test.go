//go:build unix

package main

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
)

// A transcript collects what other goroutines write.
type transcript struct {
	mutex sync.Mutex
	text  []byte
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.text = append(s.text, p...)
	return len(p), nil
}

func (s *transcript) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return string(s.text)
}

// await waits for a pattern to show, and returns its match.
func await(t *testing.T, text func() string, pattern string) string {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if match := regexp.MustCompile(pattern).FindString(text()); match != "" {
			return match
		} else if time.Now().After(deadline) {
			t.Fatalf("%q never showed in:\n%.3000s", pattern, text())
		}
	}
}

func TestADayInTheLifeOfAnOperator(t *testing.T) {
	t.Parallel()
	date := calendar.New(2022, time.February, 1)
	source := hubtest.NewSource(t, "models: [{model: chainladder}, {model: epinowcast, set: {report: \"~ weather\"}}]\n", date-30, 2)
	source.Report(date, date.Start(time.UTC))
	host := hubtest.Serve(t, filepath.Join(source.Dir, ".git"))
	var stdout, log, told, shown transcript
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(&told, r.Body) }))
	defer receiver.Close()
	file := filepath.Join(t.TempDir(), "config.yaml")
	configure := func(more string) {
		text := "source: " + strings.Replace(host.URL, "//", "//hub:hush-password@", 1) + "\nstate: state\naddr: 127.0.0.1:0\nschedule: \"@yearly\"\n" +
			"log: {format: json}\nwebhook: {secret_env: HOOK}\nnotify: {url_env: CHAT}\n" + more
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	configure("")
	daemon := exec.CommandContext(t.Context(), "nowcasthub", "serve", "--config", file)
	daemon.Env, daemon.Stdout, daemon.Stderr = append(os.Environ(), "HOOK=hush-hook", "CHAT="+receiver.URL+"/hush-chat"), &stdout, &log
	if err := daemon.Start(); err != nil {
		t.Fatal(err)
	}
	base := await(t, stdout.String, `http://\S+`)
	request := func(method, path string) string {
		r, _ := http.NewRequestWithContext(t.Context(), method, base+path, nil)
		r.Header.Set("X-Hub-Signature-256", "sha256="+hex.EncodeToString(hmac.New(sha256.New, []byte("hush-hook")).Sum(nil)))
		response, err := http.DefaultClient.Do(r)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(io.TeeReader(response.Body, &shown))
		return string(body)
	}
	page := func(path string) func() string { return func() string { return request(http.MethodGet, path) } }
	status := func() string {
		var out strings.Builder
		code := execute(t.Context(), []string{"status", "--config", file}, io.MultiWriter(&out, &shown), &out)
		return fmt.Sprint(code, " ", out.String())
	}
	await(t, page("/metrics"), `(?s)cycles_total{result="good"} 1\n.*_failed_fits 1\n.*_last_good_cycle_age_seconds \d.*_stage_seconds{stage="fetch"} 0\.`)
	await(t, status, "0 The hub is up to date, and running")

	source.Commit("data-processed/team-a/2022-02-01-team-a.csv", []byte("version https://git-lfs.github.com/spec/v1\n"), time.Now())
	request(http.MethodPost, "/webhook")
	await(t, told.String, `"kind":"file_rejected","message":"[^"]*Git LFS pointer`)
	await(t, page("/metrics"), "nowcasthub_invalid_files 1\n")

	for _, step := range [][2]string{
		{"hub: {titel: New}", `"the config is not reloaded.*config.yaml:8.*titel`},
		{"hub: {tasks: {window: 7}}", `"the config is not reloaded.*tasks.window would be 7`},
		{"hub: {title: A new title}", `"the config is reloaded"`},
	} {
		configure(step[0])
		_ = daemon.Process.Signal(syscall.SIGHUP)
		await(t, log.String, step[1])
	}
	await(t, page("/"), "A new title")

	host.Down.Store(true)
	request(http.MethodPost, "/webhook")
	await(t, told.String, `"kind":"cycle_failed"`)
	await(t, status, "1 The hub is stale, and running.\nFailure .*503")
	await(t, page("/"), "stale")
	host.Down.Store(false)
	await(t, told.String, `"kind":"cycle_recovered"`)

	_ = daemon.Process.Signal(syscall.SIGTERM)
	if err := daemon.Wait(); err != nil {
		t.Error(err)
	}
	await(t, status, "0 The hub is up to date, and not running")
	for line := range strings.Lines(log.String()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("the log has %s", line)
		}
	}
	_ = filepath.WalkDir(filepath.Join(filepath.Dir(file), "state"), func(path string, _ os.DirEntry, _ error) error {
		content, _ := os.ReadFile(path)
		_, _ = shown.Write(content)
		return nil
	})
	if secret := regexp.MustCompile(`.*hush-.*`).FindString(fmt.Sprint(&stdout, &log, &told, &shown)); secret != "" {
		t.Errorf("a secret shows: %.500s", secret)
	}
}
