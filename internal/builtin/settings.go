package builtin

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A setter parses one setting into its field.
type setter func(text string) error

type setters map[string]setter

func (s Settings) apply(known setters) error {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		set, isKnown := known[key]
		if !isKnown {
			return fmt.Errorf("%s is not one of its settings; %s", words.Quote(key), words.Choose(key, slices.Sorted(maps.Keys(known))))
		}
		if err := set(strings.TrimSpace(s[key])); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

func count(field *int) setter {
	const most = 100000
	return func(text string) (err error) {
		if *field, err = strconv.Atoi(text); err != nil || *field < 1 || *field > most {
			return fmt.Errorf("%s is not a count; give a whole number from 1 to %d", words.Quote(text), most)
		}
		return nil
	}
}

func verbatim(field *string) setter {
	return func(text string) error {
		*field = text
		return nil
	}
}

// choice calls set with the position of the value among the names.
func choice(set func(int), names ...string) setter {
	return func(text string) error {
		i := slices.Index(names, strings.ToLower(text))
		if i < 0 {
			return fmt.Errorf("%s is not a choice; %s", words.Quote(text), words.Choose(text, names))
		}
		set(i)
		return nil
	}
}

// either sets a field to true for the second of two names.
func either(field *bool, no, yes string) setter {
	return choice(func(i int) { *field = i == 1 }, no, yes)
}

// call reads "name(1, 2)", or "1, 2", whose name is empty.
func call(text string) (name string, arguments []float64, valid bool) {
	if before, inside, isCall := strings.Cut(text, "("); isCall {
		if text, valid = strings.CutSuffix(inside, ")"); !valid {
			return "", nil, false
		}
		name = strings.ToLower(strings.TrimSpace(before))
	}
	for field := range strings.SplitSeq(text, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !(math.Abs(number) < 1e6) {
			return "", nil, false
		}
		arguments = append(arguments, number)
	}
	return name, arguments, true
}
