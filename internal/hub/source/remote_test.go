package source

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing/format/pktline"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/plumbing/transport/server"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"
)

// uploadPack plays the server's side of a fetch: it advertises the references if it is given a prefix, and sends a pack if
// it is given a request.
func uploadPack(ctx context.Context, dir string, prefix [][]byte, request io.Reader, out io.Writer) error {
	endpoint, _ := transport.NewEndpoint(filepath.Join(dir, ".git"))
	session, err := server.DefaultServer.NewUploadPackSession(endpoint, nil)
	if err != nil {
		return err
	}
	references, err := session.AdvertisedReferencesContext(ctx)
	if err == nil && prefix != nil {
		references.Prefix = prefix
		err = references.Encode(out)
	}
	wanted := packp.NewUploadPackRequest()
	if err != nil || request == nil || wanted.Decode(request) != nil {
		return err
	}
	response, err := session.UploadPack(ctx, wanted)
	if err != nil {
		return err
	}
	return response.Encode(out)
}

func fetchFile(t *testing.T, url string, settings Git, mirror string) (string, error) {
	t.Helper()
	tree, err := listed(Bounds{}.Fetch(t.Context(), url, settings, mirror))
	if err != nil {
		return "", err
	}
	defer tree.Close()
	content, err := tree.Read(tree.Files[0])
	return string(content), err
}

func writeTemp(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, content, 0o600))
	return path
}

func TestHTTPSWithATokenAndAForcePush(t *testing.T) {
	w := newWorkTree(t)
	base := w.commit(1, "x", "one")
	host := httptest.NewTLSServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		switch _, token, _ := r.BasicAuth(); {
		case token != "right-token":
			http.Error(out, "refused: "+token, http.StatusUnauthorized)
		case r.Method == http.MethodGet:
			_ = uploadPack(r.Context(), w.dir, [][]byte{[]byte("# service=git-upload-pack"), pktline.Flush}, nil, out)
		default:
			_ = uploadPack(r.Context(), w.dir, nil, r.Body, out)
		}
	}))
	defer host.Close()
	settings := Git{
		Username: "git", TokenEnv: "TEST_TOKEN",
		CAFile: writeTemp(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: host.Certificate().Raw})),
	}
	url, mirror := host.URL+"/hub.git", t.TempDir()+"/mirror"

	t.Setenv("TEST_TOKEN", "wrong-token")
	if _, err := fetchFile(t, url, settings, mirror); err == nil || strings.Contains(err.Error(), "wrong-token") || !strings.Contains(err.Error(), "TEST_TOKEN") {
		t.Errorf("with a wrong token: %v", err)
	}
	t.Setenv("TEST_TOKEN", "right-token")
	for _, step := range []struct {
		change func()
		want   string
	}{
		{func() {}, "one"},
		{func() {}, "one"},
		{func() { w.commit(2, "x", "two") }, "two"},
		{func() {
			must(t, w.Reset(&git.ResetOptions{Commit: base, Mode: git.HardReset}))
			w.commit(3, "x", "rewritten")
		}, "rewritten"},
	} {
		step.change()
		if got, err := fetchFile(t, url, settings, mirror); got != step.want {
			t.Fatalf("got %q, %v; want %q", got, err, step.want)
		}
	}
	settings.Branch = "absent"
	if _, err := fetchFile(t, url, settings, mirror); err == nil || !strings.Contains(err.Error(), "check git.branch") {
		t.Errorf("with a wrong branch: %v", err)
	}
}

func TestATokenIsNotSentInTheClear(t *testing.T) {
	t.Setenv("TEST_TOKEN", "token")
	if _, err := (Git{TokenEnv: "TEST_TOKEN"}).authenticate("http://example.org/hub.git"); err == nil {
		t.Error("the token would be sent")
	}
}

func serveSSH(t *testing.T, dir string, host ssh.Signer, user ssh.PublicKey) net.Addr {
	t.Helper()
	settings := &ssh.ServerConfig{PublicKeyCallback: func(_ ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
		if !bytes.Equal(key.Marshal(), user.Marshal()) {
			return nil, errors.New("unknown key")
		}
		return &ssh.Permissions{}, nil
	}}
	settings.AddHostKey(host)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	serve := func(connection net.Conn) {
		defer connection.Close()
		_, channels, requests, err := ssh.NewServerConn(connection, settings)
		if err != nil {
			return
		}
		go ssh.DiscardRequests(requests)
		for opening := range channels {
			channel, commands, _ := opening.Accept()
			_ = (<-commands).Reply(true, nil)
			_ = uploadPack(t.Context(), dir, [][]byte{}, channel, channel)
			_, _ = channel.SendRequest("exit-status", false, make([]byte, 4))
			_ = channel.Close()
		}
	}
	go func() {
		for connection, err := listener.Accept(); err == nil; connection, err = listener.Accept() {
			go serve(connection)
		}
	}()
	return listener.Addr()
}

func TestSSHWithAKeyAndKnownHosts(t *testing.T) {
	newKey := func() (ed25519.PrivateKey, ssh.Signer) {
		_, private, _ := ed25519.GenerateKey(nil)
		signer, _ := ssh.NewSignerFromKey(private)
		return private, signer
	}
	_, host := newKey()
	private, user := newKey()
	locked, err := ssh.MarshalPrivateKeyWithPassphrase(private, "", []byte("open up"))
	must(t, err)
	w := newWorkTree(t)
	w.commit(1, "x", "one")
	addr := serveSSH(t, w.dir, host, user.PublicKey()).String()
	t.Setenv("TEST_PASSPHRASE", "open up")
	settings := Git{SSHKey: writeTemp(t, pem.EncodeToMemory(locked)), PassphraseEnv: "TEST_PASSPHRASE"}

	settings.KnownHosts = writeTemp(t, []byte(knownhosts.Line([]string{addr}, host.PublicKey())))
	if got, err := fetchFile(t, "ssh://git@"+addr+"/hub.git", settings, t.TempDir()+"/mirror"); got != "one" {
		t.Errorf("got %q, %v", got, err)
	}
	settings.KnownHosts = writeTemp(t, []byte(knownhosts.Line([]string{addr}, user.PublicKey())))
	if _, err := fetchFile(t, "ssh://git@"+addr+"/hub.git", settings, t.TempDir()+"/mirror"); err == nil || !strings.Contains(err.Error(), "known_hosts") {
		t.Errorf("with another host key: %v", err)
	}
}
