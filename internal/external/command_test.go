package external

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

// TestMain plays the external program when it is given a part.
func TestMain(m *testing.M) {
	switch os.Getenv(prefix + "PART") {
	case "echo":
		input, _ := io.ReadAll(os.Stdin)
		fmt.Printf("%s|%s|%s", input, os.Args[1], os.Getenv("NOWCASTHUB_GIT_TOKEN"))
	case "sleep":
		time.Sleep(time.Minute)
	case "flood":
		for {
			fmt.Print(strings.Repeat("x", 4096))
		}
	case "fail":
		fmt.Fprint(os.Stderr, strings.Repeat("noise ", 1000), "the real reason")
		os.Exit(3)
	default:
		m.Run()
	}
}

func TestLimitsSecretsAndNoShell(t *testing.T) {
	t.Setenv("NOWCASTHUB_GIT_TOKEN", "secret")
	for part, want := range map[string]string{
		"echo": "input|$HOME; x|<nil>", "sleep": "stopped after 3 s", "flood": "printed more than 1 MB", "fail": "noise the real reason",
	} {
		command := Command{Args: []string{os.Args[0], "$HOME; x"}, TimeoutSeconds: 3, MaxOutputMB: 1}
		if output, err := command.Run(t.Context(), []byte("input"), []string{"PART=" + part}); !strings.Contains(fmt.Sprintf("%s%v", output, err), want) {
			t.Errorf("%s: %.100q, %v", part, output, err)
		}
	}
	if _, err := (Command{Args: []string{"no-such-program --flag"}}).Run(t.Context(), nil, nil); err == nil || !strings.Contains(err.Error(), "no shell") {
		t.Errorf("got %v", err)
	}
}
