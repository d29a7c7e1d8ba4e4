package notify

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

func TestOnlyNewsIsToldAndTeamsTextStaysText(t *testing.T) {
	standing := hub.Summary{Rejected: []round.Verdict{{CountedBefore: true}}}
	standing.Alerts = []alerts.Alert{{Message: "old"}}
	if events := About(standing, errors.New("as before")).Events; len(events) > 0 {
		t.Error(events)
	}
	const path = "<!channel> @all [x](y)\n.csv"
	message := About(hub.Summary{NewAlerts: []alerts.Alert{{Message: "A backlog."}}, Rejected: []round.Verdict{{Path: path}}}, nil)
	if len(message.Events) != 2 || message.Events[0].Kind != "data_alert" || message.Events[1].Path != path {
		t.Errorf("%+v", message)
	}
	for _, active := range []string{"<!", "@all", "](", "\n.csv"} {
		if strings.Contains(message.Text, active) {
			t.Errorf("%q has %q", message.Text, active)
		}
	}
}

func TestAMessageIsRepeatedButNotRedirectedAndItsURLNeverShown(t *testing.T) {
	var requests atomic.Int32
	answers := []int{http.StatusBadGateway, http.StatusOK, http.StatusTemporaryRedirect}
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		n := int(requests.Add(1))
		if n > len(answers) {
			panic(http.ErrAbortHandler)
		}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(answers[n-1])
	}))
	defer receiver.Close()
	t.Setenv("TEST_URL", receiver.URL+"/the-token")
	send := func(tries int) error {
		return Send(t.Context(), config.Notify{URLEnv: "TEST_URL"}, About(hub.Summary{FailsAnew: true}, errors.New("down")), tries)
	}
	if err := send(3); err != nil || requests.Load() != 2 {
		t.Errorf("%v after %d requests", err, requests.Load())
	}
	if err := send(3); !strings.Contains(fmt.Sprint(err), "307") || requests.Load() != 3 {
		t.Errorf("%v after %d requests", err, requests.Load())
	}
	if err := send(1); err == nil || strings.Contains(err.Error(), "the-token") {
		t.Errorf("got %v", err)
	}
}
