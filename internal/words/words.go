// Package words has the pieces that messages to users are made of.
package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Count returns "1 file" or "2 files".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "stratum":
		return Integer(n) + " strata"
	}
	return Integer(n) + " " + noun + "s"
}

// Integer writes n with commas between the thousands.
func Integer(n int) string {
	if n < 0 {
		return "-" + group(strconv.Itoa(n)[1:])
	}
	return group(strconv.Itoa(n))
}

func group(digits string) string {
	if len(digits) <= 3 {
		return digits
	}
	return group(digits[:len(digits)-3]) + "," + digits[len(digits)-3:]
}

// List returns "a, b and c", or the first few items and a count of the others.
func List(items []string, most int) string {
	switch {
	case len(items) == 0:
		return "none"
	case len(items) == 1:
		return items[0]
	case len(items) > most+1:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Quote quotes users' text for a message, shortened if it is long.
func Quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// Fold makes texts equal that a reader takes for the same: whatever their case, width, dashes, spaces and invisible characters.
func Fold(text string) string {
	text = strings.Map(func(c rune) rune {
		switch {
		case c < 0x80:
		case unicode.Is(unicode.Dash, c):
			return '-'
		case unicode.Is(unicode.Cf, c):
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFKC.String(text))
	return strings.Join(strings.Fields(text), " ")
}

// FoldLabel is [Fold] without a closing full stop. Two labels that it makes equal are spellings of one.
func FoldLabel(text string) string { return strings.TrimSuffix(Fold(text), ".") }

// Nearest returns the valid name that an unknown one is probably a slip for, or "".
func Nearest(given string, valid []string) (nearest string) {
	given = Fold(given)
	least := min(len(given)/3+1, 4) + 1
	for _, name := range valid {
		if d := distance(given, Fold(name), least); d < least {
			nearest, least = name, d
		}
	}
	return nearest
}

// Choose is the remedy for an unknown name: the [Nearest] valid one, or else the choices.
func Choose(given string, valid []string) string {
	if nearest := Nearest(given, valid); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	shown := slices.Clone(valid)
	for i, name := range shown {
		// Choices may come from a user's file, whose control codes a terminal would obey.
		if strings.ContainsFunc(name, unicode.IsControl) {
			shown[i] = Quote(name)
		}
	}
	return "the choices are " + List(shown, 12)
}

// OneOf returns nil for a valid name, and else an error such as `"mena" is not a method; did you mean "mean"?`.
func OneOf[T ~string](given T, what string, valid ...T) error {
	if slices.Contains(valid, given) {
		return nil
	}
	return fmt.Errorf("%s is not %s; %s", Quote(string(given)), what, Choose(string(given), Names(valid)))
}

// Names returns the values of a string type as plain strings.
func Names[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = string(value)
	}
	return names
}

// distance is Levenshtein's, or limit if the lengths alone show that it is no less.
func distance(a, b string, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) >= limit {
		return limit
	}
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
