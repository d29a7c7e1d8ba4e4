package evaluation

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/progress"
)

// Material is what a report is made from. The daemon and the command fill it from their own places, and get the same report.
type Material struct {
	Hub    *definition.Hub
	Tree   *source.Tree
	Rounds map[calendar.Date][]round.Version
	Read   func(round.Version) ([]byte, error)
	// HasRecord is set if the hub's own models take part. Own are their nowcasts.
	HasRecord bool
	Own       []Own
	ReadOwn   func(Own) ([]byte, error)
	// ReadList reads an exclusion list that a protocol names.
	ReadList func(name string) ([]byte, error)
	Progress progress.Display

	changes []source.Change // all of the tree's, once they have been needed
}

// Own is a nowcast of one of the hub's own models.
type Own struct {
	Model    string
	Round    calendar.Date
	SHA256   string
	Computed time.Time
	Late     bool
}

// OwnOf returns the nowcasts among a round's outputs.
func OwnOf(outputs ...round.Output) (own []Own) {
	for _, o := range outputs {
		if o.Blob != "" {
			own = append(own, Own{o.Model, o.Round, o.Blob, o.Computed, o.Late})
		}
	}
	return own
}

func (m *Material) modelOf(version round.Version) string {
	name, _ := m.Hub.Spec.ParseName(version.Path)
	return name.Model
}

// ModelIDs returns every model that a protocol can name, sorted: a team need only have its metadata so far.
func (m *Material) ModelIDs() []string {
	ids := slices.Concat(m.activeIDs(Period{To: math.MaxInt32}), slices.Collect(maps.Keys(m.Hub.Metadata)))
	if m.HasRecord {
		ids = append(ids, m.Hub.Settings.OwnIDs()...)
	}
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}

func (m *Material) activeIDs(period Period) []string {
	ids := map[string]bool{}
	for date, versions := range m.Rounds {
		for _, version := range versions {
			if period.Has(date) && Settled(m.Hub, date) {
				ids[m.modelOf(version)] = true
			}
		}
	}
	for _, own := range m.Own {
		if period.Has(own.Round) && Settled(m.Hub, own.Round) {
			ids[own.Model] = true
		}
	}
	return slices.Sorted(maps.Keys(ids))
}

// Settled reports whether a round is over, by the truth's clock: so that a report depends on the source alone.
// A hub that has only an oracle has no such clock.
func Settled(hub *definition.Hub, date calendar.Date) bool {
	return settledOn(hub, date) <= hub.Truth.Date() || hub.Truth.Date() == 0
}

func settledOn(hub *definition.Hub, date calendar.Date) calendar.Date {
	deadline, _ := hub.Settings.DeadlineOf(date)
	return calendar.Of(deadline) + 1
}
