package yamlfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

type settings struct {
	Title  string                    `yaml:"title"`
	From   calendar.Date             `yaml:"from"`
	Counts map[string]map[string]int `yaml:"counts"`
	Lists  [][]string                `yaml:"lists"`
}

func read(text string, most limits.Input) (string, error) {
	var s settings
	node, err := ParseWithin("f.yaml", []byte(text), most)
	if err == nil {
		err = Decode(node, &s)
	}
	return fmt.Sprint(s), err
}

const (
	clean   = "title: Köln\nfrom: 2022-03-01\ncounts:\n  a: {x: 1, y: 2}\n  b: {x: 1, y: 3}\nlists:\n  - [Köln]\n  - - Köln\n"
	aliased = "title: &t Köln\nfrom: 2022-03-01\ncounts:\n  a: &a {x: 1, y: 2}\n  b:\n    <<: *a\n    y: 3\nlists:\n  - &l [*t]\n  - *l\n"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const want = "{Köln 2022-03-01 map[a:map[x:1 y:2] b:map[x:1 y:3]] [[Köln] [Köln]]}"
	for _, text := range []string{
		clean, aliased, "\ufeff" + clean, "%YAML 1.2\n---\n" + clean, strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, "ö", "\xf6"), strings.Replace(clean, "2022-03-01", "1.3.2022", 1),
	} {
		if got, err := read(text, limits.Input{YAMLDepth: 4, YAMLAliases: 6}); got != want || err != nil {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

func TestFaultsNameThePlaceAndTheRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"from: 03/04/2022":                              `f.yaml:1: from: "03/04/2022" may be 2022-03-04 or 2022-04-03`,
		"counts:\n  a:\n    x: 1,234":                   `f.yaml:3: counts.a.x: "1,234" is not a number`,
		"counts:\n  a:\n    x: 1.000":                   "a decimal mark or a thousands separator",
		"title: *bold":                                  `"*bold" names no anchor`,
		"lists: &a [*a]":                                `"*a" names no anchor`,
		"title: !secret x":                              "tags are not read",
		"lists: [[[a]]]":                                "f.yaml:1: it is nested more than 3 levels deep; flatten it, or raise limits.yaml_depth",
		"title: &a [[a]]\nlists: [*a]":                  "f.yaml:2: it is nested",
		"title: &a [a, b]\nlists: [*a, *a]":             "f.yaml:2: its aliases stand for more than 5 values; use fewer, or raise limits.yaml_aliases",
		"version https://git-lfs.github.com":            "Git LFS pointer",
		"title: a\n\nlists: *l\nfrom: 1":                `f.yaml:3: "*l" names no anchor`,
		"title: a\ntitle: b":                            `f.yaml:2: the key "title" appears twice`,
		"title: {a: [b]}":                               `"{a: [b]}" is a list or a section`,
		"counts:\n  <<: [1]":                            "f.yaml:2: << takes sections only",
		"title: a\n[b]: c":                              "f.yaml:2: a key is",
		"title: a\n- b\nfrom: 1":                        `f.yaml:2: "- b" is not YAML`,
		"title: a\nfrom: \"b\nlists: c\n":               `f.yaml:2: "from: \"b" is not YAML`,
		"title: a\ncounts:\n  a: 1\n  b: 'c' d\n  e: 1": `f.yaml:4: "b: 'c' d" is not YAML`,
	} {
		if _, err := read(text, limits.Input{YAMLDepth: 3, YAMLAliases: 5}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestRefusalsAreCheap(t *testing.T) {
	var laughs, stairs, keys strings.Builder
	laughs.WriteString("a0: &a0 x\n")
	for i := range 25 {
		fmt.Fprintf(&laughs, "a%d: &a%d [%s]\n", i+1, i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9)+"x")
	}
	for i := range 1000 {
		stairs.WriteString(strings.Repeat(" ", i) + "a:\n")
	}
	for i := range 50_000 {
		fmt.Fprintf(&keys, "k%d: 1\n", i)
	}
	for text, want := range map[string]string{
		laughs.String(): "limits.yaml_aliases",
		stairs.String(): "limits.yaml_depth",
		keys.String():   "more than 30,000 keys",
		strings.Repeat("k", 500_000) + ": [" + strings.Repeat("a,", 10_000) + "]":          "is not YAML",
		"? " + strings.Repeat("k", 500_000) + "\n: [" + strings.Repeat("a,", 10_000) + "]": "longer than 256",
		"title: [&a " + strings.Repeat("a", 500_000) + strings.Repeat(", *a", 9_000) + "]": "more than 1 MiB of text",
		"[" + strings.Repeat("a,", 500_000) + "]":                                          "more than 30,000 keys",
		strings.Repeat("[", 500_000):                                                       "limits.yaml_depth",
		strings.Repeat("- ", 200_000):                                                      "limits.yaml_depth",
		strings.Repeat("&a ", 10_000):                                                      "f.yaml:1:",
		strings.Repeat("!a ", 10_000):                                                      "f.yaml:1:",
		strings.Repeat("a", 2<<20):                                                         "larger than 1 MiB",
	} {
		sharedtest.RefusedCheaply(t, want, func() error {
			_, err := read(text, limits.Input{})
			return err
		})
	}
}

func TestFixedLimitsAreNotSaidToBeRaisable(t *testing.T) {
	for want, text := range map[string]string{
		"levels deep; flatten it": strings.Repeat("[", 40) + strings.Repeat("]", 40),
		"values; use fewer":       "a: &a [" + strings.Repeat("1,", 200) + "]\nb: [" + strings.Repeat("*a ,", 100) + "]",
		"need; shorten it":        strings.Repeat("\n", 21<<20),
	} {
		if _, err := Parse("f.yaml", []byte(text)); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want it to end in %q", err, want)
		}
	}
}

func TestATreeIsTheFirstDocumentWithItsAliasesResolved(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "{}",
		"---\na: \"x\n\ty\"\n---\nnotes: [": "{a: x y}",
		"a: &a {x: !expr f(1)}\nb: {<<: *a, y: 2}": "{a: {x: f(1)}, b: {y: 2, x: f(1)}}",
	} {
		root, err := Tree("f.yaml", []byte(text), limits.Input{})
		if err != nil {
			t.Fatal(err)
		}
		if got := spell(root); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func FuzzYAML(f *testing.F) {
	f.Add(clean)
	f.Add(aliased)
	f.Add("title: |\n  a\n? b\n: !!str c\n---\n- 'd' # e\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read(text, limits.Input{}); err != nil && !strings.HasPrefix(err.Error(), "f.yaml") {
			t.Errorf("the error %q does not name the file", err)
		}
	})
}
