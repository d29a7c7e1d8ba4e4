package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/config"
	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/plumbing/transport/http"
	"github.com/go-git/go-git/v5/plumbing/transport/ssh"
	"github.com/go-git/go-git/v5/storage/filesystem"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// Git says how to reach a repository. It holds no secrets, only the names of the environment variables that do.
type Git struct {
	Branch         string `yaml:"branch"`
	Username       string `yaml:"username"`
	TokenEnv       string `yaml:"token_env"`
	CAFile         string `yaml:"ca_file"`
	SSHKey         string `yaml:"ssh_key"`
	PassphraseEnv  string `yaml:"ssh_passphrase_env"`
	KnownHosts     string `yaml:"known_hosts"`
	TimeoutSeconds int    `yaml:"timeout_seconds" min:"1" max:"86400"`
}

// DefaultTimeoutSeconds lets a first fetch of gigabytes finish.
const DefaultTimeoutSeconds = 1800

var (
	urlForm     = regexp.MustCompile(`^([a-z][a-z+]+://|[\w.-]+@[\w.-]+:)`)
	credentials = regexp.MustCompile(`(https?://)[^\s"]*@|(ssh://[^\s:@/]*):[^\s"]*(@)`)
)

// IsURL reports whether a source is given as a URL, or as user@host:path.
func IsURL(location string) bool { return urlForm.MatchString(location) }

// Redact removes the credentials of every URL in a text.
func Redact(text string) string { return credentials.ReplaceAllString(text, "$1$2$3") }

// An access is what a server is approached with.
type access struct {
	auth         transport.AuthMethod
	certificates []byte
}

// contact runs an exchange between a local repository and a URL, within the timeout.
func (g Git) contact(ctx context.Context, url, verb, dir string, b Bounds, exchange func(context.Context, *git.Remote, access) error) error {
	repository, err := git.PlainOpen(dir)
	if err != nil {
		return fmt.Errorf("the repository %s cannot be opened: %w", dir, err)
	}
	var a access
	if a.auth, err = g.authenticate(url); err == nil && g.CAFile != "" {
		a.certificates, err = os.ReadFile(g.CAFile)
	}
	if err != nil {
		return g.explain(url, verb, err)
	}
	timeout := time.Duration(cmp.Or(g.TimeoutSeconds, DefaultTimeoutSeconds)) * time.Second
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	storage := screenedStorage{withoutDeltas{repository.Storer.(*filesystem.Storage)}, b}
	// The remote is not saved in the repository, so that a secret in its URL is not either.
	remote := git.NewRemote(storage, &config.RemoteConfig{Name: git.DefaultRemoteName, URLs: []string{url}})
	// go-git's SSH handshake heeds no context, so the exchange may have to be left behind.
	done := make(chan error, 1)
	go func() { done <- parallel.Guard(func() error { return exchange(limited, remote, a) }) }()
	select {
	case err = <-done:
	case <-limited.Done():
		select {
		case err = <-done:
		case <-time.After(time.Second):
			err = limited.Err()
		}
	}
	switch {
	case err == nil || errors.Is(err, git.NoErrAlreadyUpToDate):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		err = fmt.Errorf("it took more than %s; if the server is only slow, raise git.timeout_seconds", timeout)
	}
	return g.explain(url, verb, err)
}

func (g Git) authenticate(url string) (transport.AuthMethod, error) {
	endpoint, err := transport.NewEndpoint(url)
	if err != nil {
		return nil, errors.New("it is not a valid URL")
	}
	token := os.Getenv(g.TokenEnv)
	switch {
	case endpoint.Protocol == "ssh":
		return g.authenticateSSH(cmp.Or(endpoint.User, g.Username))
	case token == "" || !strings.HasPrefix(endpoint.Protocol, "http"):
		return nil, nil //nolint:nilnil // go-git takes nil as "no authentication"
	case endpoint.Protocol == "http" && endpoint.Host != "localhost" && !net.ParseIP(strings.Trim(endpoint.Host, "[]")).IsLoopback():
		return nil, fmt.Errorf("the token in %s is not sent without encryption; use https", g.TokenEnv)
	}
	return &http.BasicAuth{Username: cmp.Or(endpoint.User, g.Username), Password: token}, nil
}

func (g Git) authenticateSSH(user string) (transport.AuthMethod, error) {
	if g.SSHKey == "" {
		agent, err := ssh.NewSSHAgentAuth(user)
		if err != nil {
			return nil, errors.New("there is no SSH key; set git.ssh_key, or run an SSH agent")
		}
		return agent, g.trustKnownHosts(&agent.HostKeyCallbackHelper)
	}
	key, err := ssh.NewPublicKeysFromFile(user, g.SSHKey, os.Getenv(g.PassphraseEnv))
	if err != nil {
		return nil, fmt.Errorf("the key %s cannot be used (%w); if it has a passphrase, put that in %s", g.SSHKey, err, g.PassphraseEnv)
	}
	return key, g.trustKnownHosts(&key.HostKeyCallbackHelper)
}

// trustKnownHosts leaves go-git to the user's own known_hosts unless the config names a file.
func (g Git) trustKnownHosts(helper *ssh.HostKeyCallbackHelper) (err error) {
	if g.KnownHosts != "" {
		helper.HostKeyCallback, err = ssh.NewKnownHostsCallback(g.KnownHosts)
	}
	return err
}

// explain does not wrap its cause, whose text may quote the URL or the server's answer.
func (g Git) explain(url, verb string, cause error) error {
	message := fmt.Sprintf("%s cannot be %s: %s", Redact(url), verb, Redact(strings.TrimSpace(cause.Error())))
	switch {
	case errors.Is(cause, transport.ErrAuthenticationRequired), errors.Is(cause, transport.ErrAuthorizationFailed):
		message += "; put a token that has access to the repository in " + g.TokenEnv
	case errors.Is(cause, git.NoMatchingRefSpecError{}):
		message += "; check git.branch"
	case strings.Contains(message, "non-fast-forward"):
		message += "; the remote has commits that the record lacks, so give the record a branch of its own as record.git.branch"
	case strings.Contains(message, "knownhosts") || strings.Contains(message, "known_hosts"):
		message += "; add the server's key to known_hosts, or set git.known_hosts"
	}
	secrets := []string{os.Getenv(g.TokenEnv), os.Getenv(g.PassphraseEnv)}
	if endpoint, err := transport.NewEndpoint(url); err == nil {
		secrets = append(secrets, endpoint.Password)
	}
	for _, secret := range secrets {
		if secret != "" {
			message = strings.ReplaceAll(message, secret, "[secret]")
		}
	}
	return errors.New(message)
}
