package locale

import (
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func messagesOf(t *testing.T, l *Locale) map[string]message {
	t.Helper()
	messages, err := readMessages(l.Code)
	if err != nil {
		t.Fatal(err)
	}
	return messages
}

var placeholder = regexp.MustCompile(`{{[^}]*}}|` + LinkStart)

// shape is what all translations of a message share.
func shape(m message) string {
	names := placeholder.FindAllString(m.Other, -1)
	if m.One != "" {
		names = append(names, "one")
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

func TestEveryMessageIsTranslated(t *testing.T) {
	for _, from := range All() {
		for _, to := range All() {
			translations := messagesOf(t, to)
			for key, m := range messagesOf(t, from) {
				if translation := translations[key]; translation.Other == "" {
					t.Errorf("%s has no translation into %s", key, to.Name)
				} else if shape(m) != shape(translation) {
					t.Errorf("%s has %q in %s, but %q in %s", key, shape(m), from.Name, shape(translation), to.Name)
				}
			}
		}
	}
}

// A key counts as used if the code has it in quotes, or a beginning of it that ends in a dot or an underscore,
// as in "status." + name, or if its file adds an ending to it: key + "_of".
func TestTheCodeAndTheCataloguesHaveTheSameKeys(t *testing.T) {
	messages := messagesOf(t, English)
	unused := maps.Clone(messages)
	literal := regexp.MustCompile(`(\.[TN]\(|badRequest\(|notFound\()?"([a-z_]+\.[\w.-]*)"`)
	endings := regexp.MustCompile(`\+ ?"(_\w+)"`)
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		code, err := os.ReadFile(path)
		added := append(endings.FindAllStringSubmatch(string(code), -1), []string{"", ""})
		for _, match := range literal.FindAllStringSubmatch(string(code), -1) {
			key := match[2]
			if strings.HasSuffix(key, ".") || strings.HasSuffix(key, "_") {
				maps.DeleteFunc(unused, func(k string, _ message) bool { return strings.HasPrefix(k, key) })
			} else if _, has := messages[key]; !has && match[1] != "" {
				t.Errorf("%s uses %s, which no catalogue has", path, key)
			}
			for _, ending := range added {
				delete(unused, key+ending[1])
			}
		}
		return err
	})
	if err != nil || len(unused) > 0 {
		t.Errorf("unused keys: %v (%v)", slices.Sorted(maps.Keys(unused)), err)
	}
}

func TestNumbersAndDates(t *testing.T) {
	date := calendar.New(2022, 3, 1)
	for l, want := range map[*Locale]string{
		English: "−1,234,567.9|0.0|0.0123|12|12,300|1.5M|0.25|12.3%|–|1 March 2022|1 Mar 2022|a, b and 2 more",
		German:  "−1.234.567,9|0,0|0,0123|12|12.300|1,5\u00a0Mio.|0,25|12,3\u00a0%|–|1. März 2022|1. März 2022|a, b und 2 weitere",
	} {
		got := strings.Join([]string{
			l.Fixed(-1234567.89, 1), l.Fixed(-0.01, 1), l.Number(0.012345), l.Number(12), l.Roughly(12345), l.Compact(1.5e6), l.Compact(0.25),
			l.Percent(0.1234, 1), l.Percent(math.Inf(1), 0), l.Date(date), l.ShortDate(date), l.List([]string{"a", "b", "c", "d"}, 2),
		}, "|")
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
