package evaluation

import (
	"slices"
	"time"
)

// Timing says whether a protocol was fixed in advance.
type Timing string

// The timings.
const (
	InAdvance Timing = "in advance"
	Late      Timing = "late"
	Undated   Timing = "undated"
)

// A Registration is a protocol's history, judged.
type Registration struct {
	Timing Timing `json:"timing"`
	// Begins is the first instant of the earliest period that the versions up to the registered one have named.
	Begins   time.Time `json:"period_begins"`
	Versions History   `json:"versions"`
	// Registered and Current are positions among the versions. All after the registered one are amendments.
	Registered int `json:"registered"`
	Current    int `json:"current"`
	// RuleChanges are those since the registration.
	RuleChanges []RuleChange `json:"rule_changes,omitempty"`
}

// Departs reports whether the newest version differs from the registered one.
func (r Registration) Departs() bool {
	return r.Versions[r.Current].SHA256 != r.Versions[r.Registered].SHA256
}

// Amendments returns the versions after the registered one.
func (r Registration) Amendments() []Version { return r.Versions[r.Registered+1:] }

// Witnessed reports whether a running hub had the registered version before its period began. Otherwise its date is a commit's.
func (r Registration) Witnessed() bool {
	seen := r.Versions[r.Registered].Seen
	return !seen.IsZero() && seen.Before(r.Begins)
}

// Withdrawn reports whether the protocol has been deleted.
func (r Registration) Withdrawn() bool { return r.Versions[len(r.Versions)-1].Deleted() }

// register takes the last readable version that arrived before the period began, or else the first after that. An amendment
// cannot become the registered version by moving the period's start, and a withdrawal before it cancels the registration.
// It returns the plan of each version that fits the hub, and the fault of the newest if that has one.
func (m *Material) register(history History) (r Registration, plans []*plan, err error) {
	r = Registration{Versions: slices.Clone(history), Registered: -1, Current: history.newest()}
	plans = make([]*plan, len(history))
	var before []byte
	for i := range r.Versions {
		v := &r.Versions[i]
		if v.Deleted() {
			if i < r.Current && !v.Arrived.IsZero() && v.Arrived.Before(r.Begins) {
				r.Registered = -1
			}
			continue
		}
		if i > 0 {
			v.Difference = difference(before, v.Content)
		}
		before = v.Content
		protocol, err := readProtocol(v.Path, v.Content)
		if err == nil {
			r.consider(i, protocol.Period.Value.From.Start(m.Hub.Settings.TimeZone.Location).UTC())
			plans[i], err = m.plan(protocol, *v)
		}
		if err != nil && i == r.Current {
			return r, nil, err
		} else if err != nil {
			v.Fault = err.Error()
		}
	}
	r.RuleChanges, err = m.ruleChanges(r.Versions[r.Registered])
	return r, plans, err
}

func (r *Registration) consider(i int, begins time.Time) {
	if r.Registered >= 0 && r.Begins.Before(begins) {
		begins = r.Begins
	}
	switch arrived := r.Versions[i].Arrived; {
	case !arrived.IsZero() && arrived.Before(begins):
		r.Timing, r.Begins, r.Registered = InAdvance, begins, i
	case r.Registered < 0 && arrived.IsZero():
		r.Timing, r.Begins, r.Registered = Undated, begins, i
	case r.Registered < 0:
		r.Timing, r.Begins, r.Registered = Late, begins, i
	}
}
