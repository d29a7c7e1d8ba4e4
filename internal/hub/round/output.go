package round

import (
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/truth"
)

// An Output is a nowcast of the hub's own: a built-in model's or an ensemble. As JSON it is the manifest in the record.
type Output struct {
	Round calendar.Date `json:"round"`
	Model string        `json:"model"`
	// Blob is the SHA-256 of the file. It is empty if there is no nowcast; Failure then says why.
	Blob    string `json:"sha256,omitempty"`
	Failure string `json:"failure,omitempty"`
	// Fits is the SHA-256 of the JSON that describes a model's fits, if it gave any.
	Fits string `json:"fits_sha256,omitempty"`

	Deadline time.Time `json:"deadline"`
	Computed time.Time `json:"computed"`
	// Final is set by the first cycle after the deadline. Late is set if the nowcast was computed after the deadline.
	Final bool `json:"final"`
	Late  bool `json:"computed_after_deadline"`
	// Revisions say why a final nowcast was computed again.
	Revisions []string `json:"revisions,omitempty"`

	Version      string `json:"version"`
	SourceCommit string `json:"source_commit,omitempty"`
	TruthSHA256  string `json:"truth_sha256"`

	// One of these is set.
	BuiltIn  *BuiltInRun    `json:"built_in,omitempty"`
	Ensemble *EnsembleBuild `json:"ensemble,omitempty"`
}

// A BuiltInRun says how a built-in model was run.
type BuiltInRun struct {
	// Model is empty for an external command.
	Model    string           `json:"model"`
	Settings builtin.Settings `json:"settings,omitempty"`
	Window   int              `json:"window"`
	Maturity int              `json:"maturity"`
	Seed     uint64           `json:"seed"`
	Withheld []Withheld       `json:"withheld,omitempty"`
	Outlooks []Outlook        `json:"outlooks,omitempty"`
	// Key is a hash of all that went into the run. The model is not run again until that changes.
	Key string `json:"key"`
}

// An Outlook has probabilities from a model's joint draws, of the target at horizon 0. Either may be missing.
type Outlook struct {
	Stratum truth.Stratum `json:"stratum"`
	// Mean is the model's own estimate, which the probabilities go with.
	Mean float64 `json:"mean"`
	// Rise is that of ending up above the target of a week before, and Above that of ending up above the Threshold.
	Rise      *float64 `json:"rise,omitempty"`
	Above     *float64 `json:"above,omitempty"`
	Threshold float64  `json:"threshold,omitempty"`
}

// Withheld is a stratum for which a model gave no nowcast.
type Withheld struct {
	Stratum truth.Stratum `json:"stratum"`
	Reason  string        `json:"reason"`
}

// An EnsembleBuild says what an ensemble was made of.
type EnsembleBuild struct {
	Method  ensemble.Method `json:"method"`
	Minimum int             `json:"minimum"`
	// Candidates are the files that the membership rule was applied to. Barred are the models that it was not.
	Candidates []Candidate          `json:"candidates"`
	Barred     []ensemble.Exclusion `json:"barred,omitempty"`
	// Weights are set for the methods that use them, and Training for the trained one.
	Weights  map[string]float64 `json:"weights,omitempty"`
	Training ensemble.Training  `json:"training,omitempty"`
	Rosters  []ensemble.Roster  `json:"strata"`
}

// A Candidate is the version of a model's file that was considered for an ensemble.
type Candidate struct {
	Model string `json:"model"`
	Blob  string `json:"sha256"`
}
