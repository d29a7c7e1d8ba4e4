package offline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Nowcaster runs one model on a hub's truth, for any date.
type Nowcaster struct {
	Hub   *definition.Hub
	Model models.Nowcaster
}

// BareHub returns the hub that a truth file is by itself: it asks for all its strata, and has no name for its target.
func BareHub(counts *truth.Counts) *definition.Hub {
	return &definition.Hub{
		Truth: counts, Spec: submissions.DefaultSpec(counts), Main: counts.Strata(), Maturity: models.DefaultMaturity(counts.Step()),
	}
}

// Narrow keeps the strata that meet the conditions. They are taken from the hub's main strata, unless none of those does.
func Narrow(hub *definition.Hub, where []Condition) error {
	columns, known := hub.Spec.StratumColumns, definition.StratumValues(hub.Spec)
	for _, condition := range where {
		if err := condition.check(columns, known); err != nil {
			return err
		}
	}
	for _, strata := range [][]truth.Stratum{hub.Main, hub.Spec.Strata} {
		hub.Main = slices.DeleteFunc(slices.Clone(strata), func(stratum truth.Stratum) bool {
			return slices.ContainsFunc(where, func(c Condition) bool { return !c.keeps(stratum.Values()[slices.Index(columns, c.Column)]) })
		})
		if len(hub.Main) > 0 {
			return nil
		}
	}
	return errors.New("--where: no stratum meets all the conditions; drop one")
}

// reachAfterReport is how many steps past its last report the truth can be nowcast. In the long form, days without
// cases leave no trace, so the data may seem to end early.
const reachAfterReport = 14

// CheckDate refuses a forecast date for which the truth has nothing to go by.
func (n Nowcaster) CheckDate(date calendar.Date) error {
	counts := n.Hub.Truth
	if len(n.Hub.Request(date).Strata) == 0 || date > counts.Step().Add(counts.Date(), reachAfterReport) {
		return fmt.Errorf("the truth has no reports near %s; its reference dates start on %s, and its last report is of %s",
			date, counts.FirstReference(), counts.Date())
	}
	return nil
}

// Nowcast returns the submission file of a date, and a note on each stratum that it lacks.
func (n Nowcaster) Nowcast(ctx context.Context, date calendar.Date) (file []byte, notes []string, err error) {
	request := n.Hub.Request(date)
	result, err := models.Run(ctx, n.Model, request)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", date, err)
	}
	for _, nowcast := range result.Strata {
		if nowcast.Withheld != "" {
			notes = append(notes, fmt.Sprintf("%s: withheld for %s: %s", date, nowcast.Stratum, nowcast.Withheld))
		}
	}
	if len(notes) == len(result.Strata) {
		return nil, nil, errors.New(notes[0])
	}
	if last := n.Hub.Truth.Date(); request.Truth.LastReference() > last {
		notes = append(notes, fmt.Sprintf("%s: the last report is of %s; later ones are taken as missing", date, last))
	}
	file, err = n.Hub.Spec.Marshal(result.Table(request))
	return file, notes, err
}
