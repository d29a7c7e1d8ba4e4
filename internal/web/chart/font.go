package chart

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// A font with no size is small. Its anchor is "", "middle" or "end".
type font struct {
	size, weight int
	colour       Colour
	anchor       string
	// halo keeps text legible on top of lines.
	halo bool
}

var axisFont = font{colour: Muted}

func (f font) anchored(anchor string) font {
	f.anchor = anchor
	return f
}

// measure estimates the width of a text in the usual sans-serif fonts, erring on the wide side.
func (f font) measure(text string) (width float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" \u00a0.,:;'’!|ijlI", r):
			width += 0.3
		case strings.ContainsRune("ftr()-/", r):
			width += 0.42
		case strings.ContainsRune("mwMW%…", r) || r > 0x2e80:
			width += 0.95
		case unicode.IsUpper(r):
			width += 0.72
		default:
			width += 0.62
		}
	}
	if f.weight >= 600 {
		width *= 1.04
	}
	return width * float64(cmp.Or(f.size, smallText))
}

func (f font) widest(texts []string) (width float64) {
	for _, text := range texts {
		width = max(width, f.measure(text))
	}
	return width
}

// shorten takes from the middle, since models' names often differ only at their end.
func (f font) shorten(text string, room float64) string {
	return f.elide(text, room, func(keep int) int { return keep / 3 })
}

// shortenAmong keeps more of a name's end where it would otherwise look like one of the others.
func (f font) shortenAmong(name string, names []string, room float64) string {
	short := f.shorten(name, room)
	if short == name || !slices.ContainsFunc(names, func(other string) bool { return other != name && f.shorten(other, room) == short }) {
		return short
	}
	return f.elide(name, room, func(keep int) int { return keep - keep/5 })
}

// elide keeps as many letters as fit, of which atEnd says how many come from the end.
func (f font) elide(text string, room float64, atEnd func(keep int) int) string {
	runes := []rune(text)
	for keep := min(len(runes)-1, int(room/3)); f.measure(text) > room+0.01 && keep > 0; keep-- {
		text = string(runes[:keep-atEnd(keep)]) + "…" + string(runes[len(runes)-atEnd(keep):])
	}
	return text
}

// twoLines breaks a text that does not fit after its last space or hyphen that does.
func (f font) twoLines(text string, room float64) []string {
	if f.measure(text) > room {
		for end := len(text) - 1; end > 0; end-- {
			if first := strings.TrimSpace(text[:end]); strings.IndexByte(" -", text[end-1]) >= 0 && f.measure(first) <= room {
				return []string{first, f.shorten(text[end:], room)}
			}
		}
	}
	return []string{f.shorten(text, room)}
}

func (f font) wrap(text string, room float64) (lines []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == '\n' }) {
		if n := len(lines) - 1; n >= 0 && f.measure(lines[n]+" "+word) <= room {
			lines[n] += " " + word
		} else {
			lines = append(lines, f.shorten(word, room))
		}
	}
	return lines
}
