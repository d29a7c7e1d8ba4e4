// Package builtin makes the built-in models from their names and settings.
package builtin

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/chainladder"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/models/pooled"
	"github.com/nowcasthub/nowcasthub/truth"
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
		Name: "pooled",
		Method: "Projects each count from how recent counts have grown, allowing for weekdays, holidays and a drifting delay. " +
			"Small places and groups borrow from the total, and the intervals are learned from its own past errors.",
		build: newPooled,
	},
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
		Name: "epinowcast",
		Method: "A Bayesian model of the expected count and of the chance that a case is reported on each later day, " +
			"with effects of the weekday and a delay that drifts from week to week.",
		build: newEpinowcast,
	},
	{
		Name:   Frozen,
		Method: "Takes the count reported so far as final. It shows what making no correction costs, and is the baseline for scores.",
		build:  func(s Settings) (models.Nowcaster, error) { return frozen.Model{}, s.apply(nil) },
	},
}

func newPooled(s Settings) (models.Nowcaster, error) {
	var m pooled.Model
	var total []string
	err := s.apply(setters{
		"total": each(func(value string) error {
			total = append(total, value)
			m.Total = new(truth.NewStratum(total...))
			return nil
		}),
		"memory": func(text string) (err error) {
			if m.Memory, err = strconv.ParseFloat(text, 64); err != nil || !(m.Memory >= 0.1 && m.Memory <= 10) {
				return fmt.Errorf("%s is not a factor; give a number from 0.1 to 10", words.Quote(text))
			}
			return nil
		},
	})
	return m, err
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

// FitsByStratum reports whether a model gives the same result, at about the same cost, when it is asked for one stratum at a time.
// pooled's strata learn from each other, and chainladder would repeat for each a pass over all, which is much of its work.
func FitsByStratum(name string, settings Settings) bool {
	model, _ := New(name, settings) // bad settings are reported when it runs
	bayesian, is := model.(epinowcast.Model)
	return is && !bayesian.Joint
}
