// Package builtin makes the built-in models from their names and settings.
package builtin

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/chainladder"
	"github.com/nowcasthub/nowcasthub/models/frozen"
)

// Frozen is the name of the baseline.
const Frozen = "frozen"

// Settings are a model's settings as users spell them, in --set or in the config.
type Settings map[string]string

// A Kind is one built-in model.
type Kind struct {
	Name string
	// Method describes the model to the public.
	Method string
	build  func(Settings) (models.Nowcaster, error)
}

var kinds = []Kind{
	{
		Name: "chainladder",
		Method: "Scales up the count so far by the share that recent dates had reached after the same delay. " +
			"Its intervals come from the errors of its own past nowcasts.",
		build: func(s Settings) (models.Nowcaster, error) {
			var m chainladder.Model
			err := s.apply(setters{"history": count(&m.History), "replays": count(&m.Replays)})
			return m, err
		},
	},
	{
		Name:   Frozen,
		Method: "Takes the count reported so far as final. It shows what making no correction costs, and is the baseline for scores.",
		build:  func(s Settings) (models.Nowcaster, error) { return frozen.Model{}, s.apply(nil) },
	},
}

// Names returns the names of all built-in models.
func Names() (names []string) {
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	return names
}

// Find returns the built-in model of a name.
func Find(name string) (Kind, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return kinds[i], nil
	}
	return Kind{}, fmt.Errorf("%s is not a built-in model; %s", words.Quote(name), words.Choose(name, Names()))
}

// New returns a model with its settings.
func New(name string, settings Settings) (models.Nowcaster, error) {
	kind, err := Find(name)
	if err != nil {
		return nil, err
	}
	model, err := kind.build(settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return model, nil
}

// setters parse each setting into its field.
type setters map[string]func(text string) error

func (s Settings) apply(known setters) error {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		set, isKnown := known[key]
		if !isKnown {
			return fmt.Errorf("%s is not one of its settings; %s", words.Quote(key), words.Choose(key, slices.Sorted(maps.Keys(known))))
		}
		if err := set(s[key]); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

func count(field *int) func(string) error {
	const most = 100000
	return func(text string) (err error) {
		if *field, err = strconv.Atoi(text); err != nil || *field < 1 || *field > most {
			return fmt.Errorf("%s is not a count; give a whole number from 1 to %d", words.Quote(text), most)
		}
		return nil
	}
}
