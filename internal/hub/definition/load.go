package definition

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Role is what a file is to the hub.
type Role string

// The roles of inputs.
const (
	SettingsRole   Role = "settings"
	TruthRole      Role = "truth"
	PopulationRole Role = "population"
	HolidaysRole   Role = "holidays"
	ExclusionsRole Role = "exclusions"
	MetadataRole   Role = "metadata"

	// Only hubverse hubs have these. An example is a submission that shows what the config leaves open.
	ConfigRole    Role = "config"
	OracleRole    Role = "oracle"
	AuxiliaryRole Role = "auxiliary"
	RosterRole    Role = "roster"
	ExampleRole   Role = "example"
)

// An Input is a file that was read without fault. Of several with the role of truth, the later ones fill in strata,
// or in a hubverse hub are further parts.
type Input struct {
	Role    Role
	Path    string
	Content []byte
}

// Options say how to load a hub.
type Options struct {
	// Operator overrides the source's settings.
	Operator config.Config
	// Tolerant has a faulty file replaced by its like among LastGood, or done without, and noted as a problem.
	Tolerant bool
	LastGood []Input
	// Now, if set, hides reports that are dated later.
	Now time.Time
	// RulesOnly reads no more than validation needs. A hubverse hub then has no truth, strata or fields of metadata.
	RulesOnly bool
}

// Load reads a hub from its source.
func Load(tree *source.Tree, options Options) (*Hub, error) {
	l := loader{Options: options, read: func(path string) ([]byte, error) {
		file, _ := tree.Find(path)
		return tree.Read(file)
	}}
	for _, file := range tree.Files {
		l.paths = append(l.paths, file.Path)
	}
	hub, err := l.load()
	if errors.Is(err, ErrNoTruth) && tree.Commit != "" {
		err = fmt.Errorf("%w, and commit it: only committed files are read", err)
	}
	return hub, err
}

// Restore reads a hub from the last good inputs alone.
func Restore(options Options) (*Hub, error) {
	l := loader{Options: options}
	for _, input := range options.LastGood {
		l.paths = append(l.paths, input.Path)
	}
	l.read = func(path string) ([]byte, error) { return options.LastGood[slices.Index(l.paths, path)].Content, nil }
	return l.load()
}

type loader struct {
	Options
	paths []string
	read  func(path string) ([]byte, error)
	hub   Hub
	ahead string // the problem of reports that are dated in the future
	// parsed has the counts of the last good inputs that have been needed, by position.
	parsed map[int]*truth.Counts
}

func (l *loader) load() (*Hub, error) {
	// The hub keeps its loader alive, which must not keep the source's cache and the older truth.
	defer func() { l.LastGood, l.paths, l.read, l.parsed = nil, nil, nil, nil }()
	h := &l.hub
	if err := l.loadSettings(); err != nil {
		return nil, err
	}
	if l.isHubverse() {
		if err := l.loadHubverse(); err != nil {
			return nil, err
		}
		return h, nil
	}
	if err := l.loadTruth(); err != nil {
		return nil, err
	}
	if err := l.loadTables(); err != nil {
		return nil, err
	}
	l.loadMetadata()
	return h, nil
}

func (l *loader) loadTables() error {
	h, files := &l.hub, l.hub.Settings.Files
	return errors.Join(
		l.loadOptional(PopulationRole, files.Population, defaultPopulation, func(in Input) (err error) {
			h.Population, err = truth.ReadPopulation(in.Path, l.prepared(in), h.Spec.StratumColumns)
			return err
		}),
		l.loadOptional(HolidaysRole, files.Holidays, defaultHolidays, func(in Input) (err error) {
			h.Holidays, err = truth.ReadHolidays(in.Path, l.prepared(in))
			return err
		}),
		l.loadOptional(ExclusionsRole, files.Exclusions, "", func(in Input) (err error) {
			h.Exclusions, err = ReadExclusions(in.Path, l.prepared(in), h.Spec)
			return err
		}),
	)
}

func (l *loader) prepared(in Input) []byte { return l.hub.Settings.Tables.Apply(in.Path, in.Content) }

// use parses the file at a path, and keeps it as an input if that goes well.
func (l *loader) use(role Role, file string, parse func(Input) error) error {
	if file = path.Clean(file); !slices.Contains(l.paths, file) {
		return fmt.Errorf("the source has no file %s; add it, or correct files.%s", words.Quote(file), role)
	}
	content, err := l.read(file)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return l.keep(Input{role, file, content}, parse)
}

func (l *loader) keep(input Input, parse func(Input) error) error {
	err := parse(input)
	if err == nil && !slices.ContainsFunc(l.hub.Inputs, func(in Input) bool { return in.Role == input.Role && in.Path == input.Path }) {
		l.hub.Inputs = append(l.hub.Inputs, input)
	}
	return err
}

// fallBack answers a fault with the last good file of its role. It returns the fault if there is none.
func (l *loader) fallBack(role Role, fault error, parse func(Input) error) error {
	i := slices.IndexFunc(l.LastGood, func(input Input) bool { return input.Role == role })
	if fault == nil || i < 0 || l.keep(l.LastGood[i], parse) != nil {
		return fault
	}
	l.hub.Problems = append(l.hub.Problems, fmt.Sprintf("%v. The last good %s file is used meanwhile.", fault, role))
	return nil
}

func (l *loader) loadSettings() error {
	parse := func(in Input) (err error) {
		l.hub.Settings, err = l.Operator.Settings(in.Content)
		return err
	}
	if !slices.Contains(l.paths, config.SettingsFile) {
		// An empty file stands for none, so that a first, faulty one has something to fall back on.
		return l.keep(Input{Role: SettingsRole, Path: config.SettingsFile}, parse)
	}
	return l.fallBack(SettingsRole, l.use(SettingsRole, config.SettingsFile, parse), parse)
}

// loadOptional takes the file that the settings name, or else the table with the usual name, in any format.
func (l *loader) loadOptional(role Role, named, usual string, parse func(Input) error) error {
	for _, file := range l.paths {
		if stem, isTable := table.Stem(file); isTable && stem == usual {
			named = cmp.Or(named, file)
		}
	}
	if named == "" {
		return nil
	}
	return l.tolerate(l.fallBack(role, l.use(role, named, parse), parse), "its "+string(role)+" file")
}

// tolerate notes a fault as a problem, if the hub is to run without what has it.
func (l *loader) tolerate(err error, without string) error {
	if err == nil || !l.Tolerant {
		return err
	}
	l.hub.Problems = append(l.hub.Problems, fmt.Sprintf("%v. The hub runs without %s meanwhile.", err, without))
	return nil
}
