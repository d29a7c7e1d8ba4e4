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
)

// Git says how to reach a repository. It holds no secrets, only the names of the environment variables that do.
type Git struct {
	Branch        string `yaml:"branch"`
	Username      string `yaml:"username"`
	TokenEnv      string `yaml:"token_env"`
	CAFile        string `yaml:"ca_file"`
	SSHKey        string `yaml:"ssh_key"`
	PassphraseEnv string `yaml:"ssh_passphrase_env"`
	KnownHosts    string `yaml:"known_hosts"`
}

const (
	mirrorBranch = "source"
	fetchTimeout = 30 * time.Minute
)

var (
	urlForm     = regexp.MustCompile(`^([a-z][a-z+]+://|[\w.-]+@[\w.-]+:)`)
	credentials = regexp.MustCompile(`(https?://)[^\s"]*@|(ssh://[^\s:@/]*):[^\s"]*(@)`)
)

// IsURL reports whether a source is given as a URL, or as user@host:path.
func IsURL(location string) bool { return urlForm.MatchString(location) }

// Redact removes the credentials of every URL in a text.
func Redact(text string) string { return credentials.ReplaceAllString(text, "$1$2$3") }

// fetch keeps a bare mirror and forces the update, since a pull fails after history was rewritten.
func (g Git) fetch(ctx context.Context, url, mirror string) error {
	options := &git.FetchOptions{Tags: git.NoTags}
	remote := "HEAD"
	if g.Branch != "" {
		remote = "refs/heads/" + g.Branch
	}
	options.RefSpecs = []config.RefSpec{config.RefSpec("+" + remote + ":refs/heads/" + mirrorBranch)}
	repository, err := git.PlainOpen(mirror)
	if errors.Is(err, git.ErrRepositoryNotExists) {
		repository, err = git.PlainInit(mirror, true)
	}
	if err != nil {
		return fmt.Errorf("the mirror %s cannot be opened (%w); delete it, and it is fetched again", mirror, err)
	}
	if options.Auth, err = g.authenticate(url); err == nil && g.CAFile != "" {
		options.CABundle, err = os.ReadFile(g.CAFile)
	}
	if err == nil {
		ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
		defer cancel()
		// The remote is not saved in the mirror, so that a secret in its URL is not either.
		err = git.NewRemote(repository.Storer, &config.RemoteConfig{Name: git.DefaultRemoteName, URLs: []string{url}}).FetchContext(ctx, options)
	}
	if err == nil || errors.Is(err, git.NoErrAlreadyUpToDate) {
		return nil
	}
	return g.explain(url, err)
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
func (g Git) explain(url string, cause error) error {
	message := fmt.Sprintf("%s cannot be fetched: %s", Redact(url), Redact(strings.TrimSpace(cause.Error())))
	switch {
	case errors.Is(cause, transport.ErrAuthenticationRequired), errors.Is(cause, transport.ErrAuthorizationFailed):
		message += "; put a token that may read the repository in " + g.TokenEnv
	case errors.Is(cause, git.NoMatchingRefSpecError{}):
		message += "; check git.branch"
	case strings.Contains(message, "knownhosts") || strings.Contains(message, "known_hosts"):
		message += "; add the server's key to known_hosts, or set git.known_hosts"
	}
	for _, name := range []string{g.TokenEnv, g.PassphraseEnv} {
		if secret := os.Getenv(name); secret != "" {
			message = strings.ReplaceAll(message, secret, "[secret]")
		}
	}
	return errors.New(message)
}
