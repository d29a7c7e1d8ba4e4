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
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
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
)

// An Input is a file that was read without fault. Of several with the role of truth, the later ones fill in strata.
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
}

func (l *loader) load() (*Hub, error) {
	h := &l.hub
	if err := l.loadSettings(); err != nil {
		return nil, err
	}
	if err := l.loadTruth(); err != nil {
		return nil, err
	}
	files := h.Settings.Files
	err := errors.Join(
		l.loadOptional(PopulationRole, files.Population, defaultPopulation, func(in Input) (err error) {
			h.Population, err = truth.ReadPopulation(in.Path, in.Content, h.Spec.StratumColumns)
			return err
		}),
		l.loadOptional(HolidaysRole, files.Holidays, defaultHolidays, func(in Input) (err error) {
			h.Holidays, err = truth.ReadHolidays(in.Path, in.Content)
			return err
		}),
		l.loadOptional(ExclusionsRole, files.Exclusions, "", func(in Input) (err error) {
			h.Exclusions, err = ReadExclusions(in.Path, in.Content, h.Spec)
			return err
		}),
	)
	if err != nil {
		return nil, err
	}
	l.loadMetadata()
	return h, nil
}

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
	if err == nil {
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

func (l *loader) loadOptional(role Role, named, usual string, parse func(Input) error) error {
	if named == "" && !slices.Contains(l.paths, usual) {
		return nil
	}
	err := l.fallBack(role, l.use(role, cmp.Or(named, usual), parse), parse)
	if err != nil && l.Tolerant {
		l.hub.Problems = append(l.hub.Problems, fmt.Sprintf("%v. The hub runs without its %s file meanwhile.", err, role))
		return nil
	}
	return err
}

func (l *loader) loadMetadata() {
	l.hub.Metadata = map[string]Metadata{}
	for _, file := range l.paths {
		model, isMetadata := submissions.IsMetadata(file)
		if !isMetadata || l.hub.Metadata[model].Path != "" && file != submissions.MetadataPath(model) {
			continue
		}
		err := l.use(MetadataRole, file, func(in Input) error {
			fields, findings := submissions.ReadMetadata(in.Path, in.Content, l.hub.Settings.Rules())
			l.hub.Metadata[model] = Metadata{file, fields, findings}
			return nil
		})
		if err != nil {
			l.hub.Problems = append(l.hub.Problems, err.Error()+".")
		}
	}
}
