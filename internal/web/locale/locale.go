// Package locale has the website's languages: their messages, and how they write numbers and dates.
//
// Messages are in locales/AREA.LANGUAGE.yaml. A message is a text, or its forms "one" and "other". In it, {{.name}} stands for
// a value, and [[…]] marks the text of a link.
package locale

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/language"
)

//go:embed locales/*.yaml
var files embed.FS

// A Locale is one language. It is safe for concurrent use.
type Locale struct {
	// Code is "en" or "de", and Name what the language calls itself.
	Code, Name string

	conventions
	catalogue func() catalogue
}

// The languages.
var (
	English = newLocale("en", "English", english)
	German  = newLocale("de", "Deutsch", german)
)

// All returns the languages, English first.
func All() []*Locale { return []*Locale{English, German} }

// Find returns the language with a code.
func Find(code string) (*Locale, bool) {
	i := slices.IndexFunc(All(), func(l *Locale) bool { return l.Code == code })
	return All()[max(i, 0)], i >= 0
}

// These stand for [[ and ]] in a translated text. Values are cleared of them, so that users' text cannot start a link.
const (
	LinkStart = "\uE000"
	LinkEnd   = "\uE001"
)

var (
	markLinks  = strings.NewReplacer("[[", LinkStart, "]]", LinkEnd)
	clearLinks = strings.NewReplacer(LinkStart, "", LinkEnd, "")
)

type message struct {
	One   string `yaml:"one"`
	Other string `yaml:"other"`
}

func (m *message) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		return node.Decode(&m.Other)
	}
	type forms message
	return node.Decode((*forms)(m))
}

type catalogue struct {
	messages  map[string]message
	localizer *i18n.Localizer
}

func newLocale(code, name string, c conventions) *Locale {
	return &Locale{code, name, c, sync.OnceValue(func() catalogue {
		messages, err := readMessages(code)
		if err != nil {
			panic(err) // the files are embedded, and a test reads them
		}
		tag := language.MustParse(code)
		bundle := i18n.NewBundle(tag)
		for key, m := range messages {
			bundle.MustAddMessages(tag, &i18n.Message{ID: key, One: m.One, Other: m.Other})
		}
		return catalogue{messages, i18n.NewLocalizer(bundle, code)}
	})}
}

func readMessages(code string) (map[string]message, error) {
	names, err := fs.Glob(files, "locales/*."+code+".yaml")
	if err != nil {
		return nil, err
	}
	all := map[string]message{}
	for _, name := range names {
		var messages map[string]message
		content, err := files.ReadFile(name)
		if err == nil {
			err = yaml.Unmarshal(content, &messages)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for key, m := range messages {
			if _, taken := all[key]; taken {
				return nil, fmt.Errorf("%s: another file has the key %s too", name, key)
			}
			all[key] = message{markLinks.Replace(m.One), markLinks.Replace(m.Other)}
		}
	}
	return all, nil
}

// Has reports whether there is a message with a key.
func (l *Locale) Has(key string) bool {
	_, has := l.catalogue().messages[key]
	return has
}

// T translates a message. The pairs are the names and values of its placeholders. An unknown key comes back as ⟦key⟧.
func (l *Locale) T(key string, pairs ...string) string {
	if m, has := l.catalogue().messages[key]; has && len(pairs) == 0 && !strings.Contains(m.Other, "{{") {
		return m.Other
	}
	return l.localize(&i18n.LocalizeConfig{MessageID: key}, pairs)
}

// N translates a message that has forms for one and for several. In it, {{.n}} is the count.
func (l *Locale) N(key string, n int, pairs ...string) string {
	return l.localize(&i18n.LocalizeConfig{MessageID: key, PluralCount: n}, append([]string{"n", l.Integer(n)}, pairs...))
}

func (l *Locale) localize(config *i18n.LocalizeConfig, pairs []string) string {
	values := make(map[string]string, len(pairs)/2)
	for pair := range slices.Chunk(pairs, 2) {
		values[pair[0]] = clearLinks.Replace(pair[1])
	}
	config.TemplateData = values
	text, err := l.catalogue().localizer.Localize(config)
	if text == "" && err != nil {
		return "⟦" + config.MessageID + "⟧"
	}
	return text
}

// List returns "a, b and c", or the first few items and a count of the others.
func (l *Locale) List(items []string, most int) string {
	if len(items) > most {
		items = append(slices.Clone(items[:most]), l.N("list.more", len(items)-most))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return l.T("list.and", "first", strings.Join(items[:len(items)-1], ", "), "last", items[len(items)-1])
}

// Range returns "3 to 5", or [NoValue] if an end has no value.
func (l *Locale) Range(low, high string) string {
	if low == NoValue || high == NoValue {
		return NoValue
	}
	return low + " " + l.T("range.to") + " " + high
}
