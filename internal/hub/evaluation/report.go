package evaluation

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// reportFormat is raised when a stored report would no longer be read as it was meant.
const reportFormat = 1

// A Report is all that an evaluation found. It needs nothing else to be shown, so a final one looks the same for ever.
type Report struct {
	Format      int     `json:"format"`
	Name        string  `json:"name"`
	Title       string  `json:"title"`
	Description string  `json:"description,omitempty"`
	Subject     Subject `json:"hub"`
	// Final is set once the truth, which is as of TruthDate, has reached FinalOn. That is 0 for a rule that is never satisfied.
	Final     bool          `json:"final"`
	FinalOn   calendar.Date `json:"final_on,omitzero"`
	TruthDate calendar.Date `json:"truth_date"`

	Manifest     Manifest     `json:"manifest"`
	Registration Registration `json:"registration"`
	// Current is the result under the newest version. Registered is that under the registered one, if the two differ and it fits the hub.
	Current    Result  `json:"current"`
	Registered *Result `json:"registered,omitempty"`
	// Arrivals are the files of the period: who submitted when.
	Arrivals []Arrival `json:"arrivals"`

	attachments []File
}

// A Subject is what a report must know of its hub to be read.
type Subject struct {
	Title     string            `json:"title"`
	Quantity  string            `json:"quantity"`
	Credit    string            `json:"credit,omitempty"`
	Simulated bool              `json:"simulated"`
	Step      calendar.Step     `json:"step"`
	TimeZone  string            `json:"time_zone"`
	Columns   []string          `json:"stratum_columns"`
	Labels    map[string]string `json:"labels,omitempty"`
}

// A Manifest has what it takes to compute a report again.
type Manifest struct {
	Protocol       string `json:"protocol"`
	ProtocolSHA256 string `json:"protocol_sha256"`
	Source         string `json:"source,omitempty"`
	SourceCommit   string `json:"source_commit,omitempty"`
	TruthSHA256    string `json:"truth_sha256"`
	// Record is the folder that the hub's own nowcasts were read from, and Config the operator's config, if a command was given them.
	Record string `json:"record,omitempty"`
	Config string `json:"config,omitempty"`
	// ByHub is set if a running hub made the report. Its arrival times then hold what the source does not: when it fetched.
	ByHub   bool   `json:"by_hub,omitempty"`
	Version string `json:"version"`
	Seed    uint64 `json:"seed"`
	Command string `json:"command"`
}

// A Result is the outcome of one version of a protocol.
type Result struct {
	Period     Period      `json:"period"`
	Models     []string    `json:"models"`
	Groups     []Group     `json:"groups"`
	Metrics    []Measure   `json:"metrics"`
	Exclusions []Exclusion `json:"exclusions,omitempty"`
	Seed       uint64      `json:"seed"`
	// Analyses begin with the primary one, and Findings with its first scale's, in the order of the groups.
	Analyses []Analysis `json:"analyses"`
	Findings []Finding  `json:"findings"`
}

func (r Result) isWhole() bool {
	return len(r.Groups) > 0 && len(r.Findings) >= len(r.Groups) && len(r.Analyses) > 0 && len(r.Metrics) > 0
}

// Primary returns the findings of the primary analysis on its first scale.
func (r Result) Primary() []Finding { return r.Findings[:len(r.Groups)] }

// A Group is a set of strata whose scores are averaged. OfHub is set if the protocol left the groups to the hub.
type Group struct {
	Name   string `json:"name"`
	Strata int    `json:"strata"`
	OfHub  bool   `json:"of_hub,omitempty"`
}

// An Analysis is one way to score, as the protocol asked for it.
type Analysis struct {
	Name         string          `json:"name"`
	Rule         truth.Rule      `json:"truth"`
	Scales       []scoring.Scale `json:"scales"`
	FirstHorizon int             `json:"first_horizon"`
	LastHorizon  int             `json:"last_horizon"`
	Gaps         Gaps            `json:"gaps"`
}

// A Finding is the board of one analysis, group and scale. One without an analysis is exploratory: the protocol did not ask for it.
type Finding struct {
	Analysis string `json:"analysis"`
	Group    string `json:"group"`
	Board
}

// An Exclusion leaves tasks out for every model: those of a selection, or the Rows of a File.
type Exclusion struct {
	Reason string `json:"reason,omitempty"`
	Where  string `json:"where,omitempty"`
	File   string `json:"file,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	Rows   int    `json:"rows,omitempty"`
	// Pinned is set if the file is registered with the protocol: by its hash, or by their common commit.
	Pinned bool `json:"pinned,omitempty"`
}

// Copy returns the name under which a report keeps the file. It has no folder, whatever a stated report gives as the hash.
func (e Exclusion) Copy() string {
	return "exclusions-" + unsafeInName.ReplaceAllString(e.SHA256[:min(len(e.SHA256), 12)], "-") + ".txt"
}

// An Arrival is one version of a team's file, or a nowcast of the hub's own.
type Arrival struct {
	Model   string        `json:"model"`
	Round   calendar.Date `json:"round"`
	Status  string        `json:"status"`
	Path    string        `json:"path,omitempty"`
	Commit  string        `json:"commit,omitempty"`
	Arrived time.Time     `json:"arrived,omitzero"`
	// SHA256 is set for the hub's own.
	SHA256 string `json:"sha256,omitempty"`
}

// The statuses of an [Arrival], besides those of a verdict.
const (
	StatusDeleted      = "deleted"
	StatusComputed     = "computed"
	StatusComputedLate = "computed after the deadline"
)

// Report evaluates a protocol. The manifest says where the material is from; the rest of it is filled in.
func (m *Material) Report(ctx context.Context, history History, manifest Manifest) (*Report, error) {
	registration, plans, err := m.register(history)
	if err != nil {
		return nil, err
	}
	current, registered, settings := plans[registration.Current], plans[registration.Registered], m.Hub.Settings
	manifest.Protocol, manifest.ProtocolSHA256 = history.Path(), history[registration.Current].SHA256
	manifest.TruthSHA256, manifest.Version, manifest.Seed = truthHash(m.Hub), buildinfo.Version(), current.Seed
	r := &Report{
		Format: reportFormat, Name: NameOf(history.Path()), Title: cmp.Or(current.Title, NameOf(history.Path())), Description: current.Description,
		Subject: Subject{
			settings.Title, settings.Quantity, settings.Credit, settings.Simulated, m.Hub.Spec.Step, settings.TimeZone.String(),
			m.Hub.Spec.StratumColumns, settings.Labels,
		},
		FinalOn: current.finalOn(), TruthDate: cmp.Or(m.Hub.Truth.Date(), current.Period.Value.To), Manifest: manifest, Registration: registration, attachments: current.attachments,
	}
	if r.Arrivals, err = current.evaluate(ctx); err != nil {
		return nil, err
	}
	if err := current.refuseEmptiness(); err != nil {
		return nil, err
	}
	if r.Current = current.result; registration.Departs() && registered != nil {
		arrivals, err := registered.evaluate(ctx)
		if err != nil {
			return nil, err
		}
		r.Registered, r.attachments, r.Arrivals = &registered.result, append(r.attachments, registered.attachments...), mergeArrivals(r.Arrivals, arrivals)
		if r.FinalOn != 0 {
			r.FinalOn = max(r.FinalOn, registered.finalOn())
		}
	}
	r.Final = r.FinalOn != 0 && r.FinalOn <= r.TruthDate
	return r, nil
}

func mergeArrivals(ours, theirs []Arrival) []Arrival {
	known := map[Arrival]bool{}
	for _, arrival := range ours {
		known[arrival] = true
	}
	all := append(ours, slices.DeleteFunc(theirs, func(a Arrival) bool { return known[a] })...) //nolint:gocritic // ours is not used again
	slices.SortStableFunc(all, func(a, b Arrival) int { return cmp.Compare(a.Round, b.Round) })
	return all
}

// truthHash is the SHA-256 of the truth file, or of the hashes of several.
func truthHash(hub *definition.Hub) string {
	var hashes []byte
	for _, input := range hub.Inputs {
		if input.Role == definition.TruthRole {
			hashes = append(hashes, store.Hash(input.Content)...)
		}
	}
	if len(hashes) == len(store.Hash(nil)) {
		return string(hashes)
	}
	return store.Hash(hashes)
}
