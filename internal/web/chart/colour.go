package chart

import (
	"regexp"
	"strconv"
)

// A Colour is one of the palette's, which follow the theme, or a hub's own as #rrggbb. The zero Colour is Accent.
type Colour string

// The palette. Its hues are Okabe and Ito's, which readers with colour blindness can tell apart, darkened to serve as text.
const (
	Accent Colour = "accent"
	Orange Colour = "orange"
	Green  Colour = "green"
	Purple Colour = "purple"
	Sky    Colour = "sky"
	Gold   Colour = "gold"
	Red    Colour = "red"
	Ink    Colour = "ink"
	Muted  Colour = "muted"
	Grey   Colour = "grey"

	// These are for areas, and too faint for lines or text.
	Pale  Colour = "cool2"
	Amber Colour = "warm3"
	Blank Colour = "rule"

	paper Colour = "paper"
	panel Colour = "panel"
	grid         = Blank
)

var distinct = []Colour{Accent, Orange, Green, Purple, Sky, Gold, Red}

// Distinct is the number of colours before [Nth] repeats itself.
const Distinct = 7

// Nth returns the colour of the i-th of several series of like kind.
func Nth(i int) Colour { return distinct[i%Distinct] }

// The ramps of scales, from faint to strong.
var (
	cool = []string{"#eaf2fb", "#cfe2f5", "#a9ccec", "#7ab0e0", "#4a91d1", "#1f6fba", "#0f5295", "#0a3868"}
	warm = []string{"#fdf0e2", "#fbdcbb", "#f7c08a", "#f09f55", "#e07b26", "#bd5608", "#954104", "#6b2e03"}
)

// light has the colours of the light theme; a test holds them equal to those in ui/css.
var light = func() map[Colour]string {
	all := map[Colour]string{
		Accent: "#0b63b6", Orange: "#bd5608", Green: "#00785a", Purple: "#a8438a", Sky: "#1380a3", Gold: "#97780a", Red: "#a82a22",
		Ink: "#16212e", Muted: "#556272", Grey: "#a4afbc", paper: "#ffffff", panel: "#f3f5f8", grid: "#e0e5eb",
	}
	for i := range cool {
		all[ramp("cool", i)], all[ramp("warm", i)] = cool[i], warm[i]
	}
	return all
}()

func ramp(name string, i int) Colour { return Colour(name + strconv.Itoa(i)) }

var hexColour = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

// attributes set the colour that currentColor stands for.
func (c Colour) attributes() string {
	if hex, known := light[c]; known {
		return ` class="c-` + string(c) + `" color="` + hex + `"`
	}
	if hexColour.MatchString(string(c)) {
		return ` class="c-own" color="` + string(c) + `"`
	}
	return Accent.attributes()
}

// forText returns a colour that can be read on the page's background.
func (c Colour) forText() Colour {
	if c == Grey || hexColour.MatchString(string(c)) {
		return Muted
	}
	return c
}
