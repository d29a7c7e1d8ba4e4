package config

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"

	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Limits are the operator's alone, so that a source cannot raise its own.
type Limits struct {
	limits.Input
	source.Bounds
	RequestMiB int `yaml:"request_mib" min:"1" max:"10000"`
	// RequestsPerSecond holds for every client. Without it, only public addresses are limited.
	RequestsPerSecond *float64 `yaml:"requests_per_second" min:"0"`
	// TrustedProxies may name their clients in X-Forwarded-For.
	TrustedProxies []Network `yaml:"trusted_proxies"`
}

// A Network is an address, or a range such as 10.0.0.0/8.
type Network struct{ netip.Prefix }

// UnmarshalText reads either form.
func (n *Network) UnmarshalText(text []byte) error {
	if addr, err := netip.ParseAddr(string(text)); err == nil {
		n.Prefix = netip.PrefixFrom(addr, addr.BitLen())
	} else if n.Prefix, err = netip.ParsePrefix(string(text)); err != nil {
		return fmt.Errorf("%s is not a network; write an address, or a range such as 10.0.0.0/8", words.Quote(string(text)))
	}
	return nil
}

// Record says where the record is pushed to.
type Record struct {
	// Remote is a git URL or a bare repository. Empty means nowhere.
	Remote string     `yaml:"remote"`
	Git    source.Git `yaml:"git"`
}

// A Webhook starts a cycle. It is off without a secret.
type Webhook struct {
	SecretEnv Variable `yaml:"secret_env"`
}

// Notify says where to tell of trouble. Such a URL is a secret.
type Notify struct {
	URLEnv Variable `yaml:"url_env"`
}

// A Variable is the name of an environment variable, or empty.
type Variable string

var variableForm = regexp.MustCompile(`^([A-Z_][A-Z0-9_]*)?$`)

// Check does not quote a wrong value, which may well be the secret itself.
func (v Variable) Check() error {
	if !variableForm.MatchString(string(v)) {
		return errors.New("this is not the name of an environment variable; write one such as HUB_SECRET, and put the secret in that variable")
	}
	return nil
}

// Log says how the daemon writes its log.
type Log struct {
	Format LogFormat `yaml:"format"`
	Level  LogLevel  `yaml:"level"`
}

// A LogFormat is text or json.
type LogFormat string

// Check checks that the format is known.
func (f LogFormat) Check() error { return words.OneOf(string(f), "a log format", "text", "json") }

// A LogLevel is the name of the lowest level that is logged.
type LogLevel string

// Check checks that the level is known.
func (l LogLevel) Check() error {
	return words.OneOf(string(l), "a log level", "debug", "info", "warn", "error")
}
