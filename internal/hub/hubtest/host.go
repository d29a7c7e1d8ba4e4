package hubtest

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/pktline"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/plumbing/transport/server"
)

// A Host serves one repository over HTTP on loopback, for fetching and pushing.
type Host struct {
	URL string
	// Down has it answer with an error, and Hanging has it not answer.
	Down, Hanging atomic.Bool
}

// Serve serves a bare repository, or the .git of another, until the test ends.
func Serve(t testing.TB, gitDir string) *Host {
	t.Helper()
	host := &Host{}
	endpoint, _ := transport.NewEndpoint(filepath.ToSlash(gitDir))
	listening := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var err error
		switch {
		case host.Hanging.Load():
			<-r.Context().Done()
		case host.Down.Load():
			http.Error(w, "down for maintenance", http.StatusServiceUnavailable)
		case strings.Contains(r.URL.String(), transport.ReceivePackServiceName):
			err = receivePack(r, endpoint, w)
		default:
			err = uploadPack(r, endpoint, w)
		}
		if err != nil {
			_, _ = io.WriteString(w, err.Error()) // the client fails over this, if it is still there
		}
	}))
	t.Cleanup(listening.Close)
	host.URL = listening.URL + "/hub.git"
	return host
}

func advertise(ctx context.Context, session transport.Session, service string, w io.Writer) error {
	references, err := session.AdvertisedReferencesContext(ctx)
	if err != nil {
		return err
	}
	references.Prefix = [][]byte{[]byte("# service=" + service), pktline.Flush}
	return references.Encode(w)
}

func uploadPack(r *http.Request, endpoint *transport.Endpoint, w io.Writer) error {
	session, err := server.DefaultServer.NewUploadPackSession(endpoint, nil)
	if err != nil {
		return err
	}
	if r.Method == http.MethodGet {
		return advertise(r.Context(), session, transport.UploadPackServiceName, w)
	}
	request := packp.NewUploadPackRequest()
	if err := request.Decode(r.Body); err != nil {
		return err
	}
	// go-git's server leaves what the client has to its caller. It must have those commits itself.
	objects, err := server.DefaultLoader.Load(endpoint)
	if err != nil {
		return err
	}
	for lines := pktline.NewScanner(r.Body); lines.Scan(); {
		if hash, has := strings.CutPrefix(strings.TrimSpace(string(lines.Bytes())), "have "); has && objects.HasEncodedObject(plumbing.NewHash(hash)) == nil {
			request.Haves = append(request.Haves, plumbing.NewHash(hash))
		}
	}
	response, err := session.UploadPack(r.Context(), request)
	if err != nil {
		return err
	}
	return response.Encode(w)
}

func receivePack(r *http.Request, endpoint *transport.Endpoint, w io.Writer) error {
	session, err := server.DefaultServer.NewReceivePackSession(endpoint, nil)
	if err != nil {
		return err
	}
	if r.Method == http.MethodGet {
		return advertise(r.Context(), session, transport.ReceivePackServiceName, w)
	}
	request := packp.NewReferenceUpdateRequest()
	if err := request.Decode(r.Body); err != nil {
		return err
	}
	report, err := session.ReceivePack(r.Context(), request)
	if err != nil {
		return err
	}
	return report.Encode(w)
}
