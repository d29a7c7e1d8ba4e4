package config

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// Site has the settings that only the website reads.
type Site struct {
	URL      SiteURL  `yaml:"url"`
	Language Language `yaml:"language"`
	// About is a Markdown file, and AboutText the same given in place.
	About     yamlfile.Path `yaml:"about"`
	AboutText string        `yaml:"about_text"`
	Licence   string        `yaml:"licence"`
	Citation  string        `yaml:"citation"`
	// Map is a GeoJSON file or a grid of tiles.
	Map          yamlfile.Path            `yaml:"map"`
	Notices      []Notice                 `yaml:"notices"`
	Colours      Colours                  `yaml:"colours"`
	Translations map[Language]Translation `yaml:"translations"`
}

// MapFile is the name under which the website finds the map.
const MapFile = "map"

// AboutFile returns the name under which the website finds the Markdown of a language, or of all if that is empty.
func AboutFile(language Language) string {
	return strings.TrimSuffix("about."+string(language), ".") + ".md"
}

// Files returns the files that the website needs, by the names under which it finds them. A path may be empty.
func (s Site) Files() map[string]yamlfile.Path {
	files := map[string]yamlfile.Path{AboutFile(""): s.About, MapFile: s.Map}
	for language, translation := range s.Translations {
		files[AboutFile(language)] = translation.About
	}
	return files
}

// A Translation replaces the hub's own texts in one language.
type Translation struct {
	Title     string            `yaml:"title"`
	Quantity  string            `yaml:"quantity"`
	Credit    string            `yaml:"credit"`
	Labels    map[string]string `yaml:"labels"`
	About     yamlfile.Path     `yaml:"about"`
	AboutText string            `yaml:"about_text"`
}

// A Language is the code of one of the website's.
type Language string

// Check checks that the website has it.
func (l Language) Check() error {
	return words.OneOf(string(l), "a language of the website", "en", "de")
}

// A SiteURL is where the public finds the website.
type SiteURL string

// Check checks that it is a whole address.
func (u SiteURL) Check() error {
	parsed, err := url.Parse(string(u))
	if u != "" && (err != nil || parsed.Scheme != "https" && parsed.Scheme != "http" || parsed.Host == "" || strings.ContainsAny(string(u), "?#@")) {
		return fmt.Errorf("%s is not the address of a website; write it like https://example.org/nowcast/", words.Quote(string(u)))
	}
	return nil
}

// Prefix returns its path without the last slash.
func (u SiteURL) Prefix() string {
	parsed, err := url.Parse(string(u))
	if err != nil {
		return ""
	}
	return strings.TrimSuffix(parsed.Path, "/")
}

// A Notice is the operator's word to readers of the front page, from one date until another, both included. Either may be open.
type Notice struct {
	Text         string              `yaml:"text"`
	Translations map[Language]string `yaml:"translations"`
	From         calendar.Date       `yaml:"from"`
	Until        calendar.Date       `yaml:"until"`
}

// Check checks that it has a text and can show.
func (n Notice) Check() error {
	if n.Text == "" {
		return errors.New("a notice has no text; write it as {text: ..., until: 2022-01-31}")
	}
	if n.Until != 0 && n.Until < n.From {
		return fmt.Errorf("the notice ends on %s, before it begins on %s; swap the dates", n.Until, n.From)
	}
	return nil
}

// Holds reports whether the notice shows on a date.
func (n Notice) Holds(date calendar.Date) bool {
	return date >= n.From && (n.Until == 0 || date <= n.Until)
}

// Colours are the hub's own: for links and the main nowcast, and for models' lines.
type Colours struct {
	Accent accent            `yaml:"accent"`
	Models map[string]Colour `yaml:"models"`
}

// A Colour is written #rrggbb.
type Colour string

var hexColour = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

// Check checks its spelling.
func (c Colour) Check() error {
	if c != "" && !hexColour.MatchString(string(c)) {
		return fmt.Errorf(`%s is not a colour; write it like "#0b63b6", with the quotes`, words.Quote(string(c)))
	}
	return nil
}

type accent Colour

// leastContrast against white leaves the 4.5 that WCAG asks for on the tinted panels too.
const leastContrast = 5

func (a accent) Check() error {
	if err := Colour(a).Check(); err != nil || a == "" {
		return err
	}
	luminance := 0.0
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		channel, _ := strconv.ParseUint(string(a[1+2*i:3+2*i]), 16, 8) // it has been checked
		if value := float64(channel) / 255; value <= 0.04045 {
			luminance += weight * value / 12.92
		} else {
			luminance += weight * math.Pow((value+0.055)/1.055, 2.4)
		}
	}
	if contrast := 1.05 / (luminance + 0.05); contrast < leastContrast {
		return fmt.Errorf("%s is too light for links (a contrast of %.1f against white); choose one with at least %d", a, contrast, leastContrast)
	}
	return nil
}
