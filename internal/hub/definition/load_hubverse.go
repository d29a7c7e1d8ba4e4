package definition

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func (l *loader) isHubverse() bool {
	return slices.Contains(l.paths, hubverse.TasksFile) || slices.ContainsFunc(l.LastGood, func(in Input) bool { return in.Role == ConfigRole })
}

func (l *loader) loadHubverse() error {
	h := &l.hub
	present := slices.DeleteFunc(slices.Clone(hubverse.ConfigFiles), func(file string) bool { return !slices.Contains(l.paths, file) })
	err := l.useAll(ConfigRole, present, func(files []hubverse.File) (err error) {
		h.Hubverse, err = hubverse.Open(files, h.Settings.Tables.Limits)
		return err
	})
	if err != nil {
		return err
	}
	h.Spec = h.Hubverse.Spec()
	h.Hubverse.ReadPopulations(func(file string, parse func([]byte) error) error {
		if !slices.Contains(l.paths, file) {
			return fmt.Errorf("the hub has no file %s; add it", file)
		}
		return l.use(AuxiliaryRole, file, func(in Input) error { return parse(l.prepared(in)) })
	})
	given, err := l.Operator.Given(h.Inputs[0].Content)
	if err != nil {
		return err
	}
	h.adoptConfig(given)
	if l.RulesOnly {
		l.listMetadata()
		return nil
	}
	if h.Spec.Strata, err = h.Hubverse.Strata(); err != nil {
		return err
	}
	l.learnShift()
	if err := errors.Join(l.loadOracle(), l.loadSeries(), l.loadTables()); err != nil {
		return err
	}
	l.loadAuxiliary()
	l.loadMetadata()
	h.defineTargets()
	h.adoptData(given)
	return nil
}

// useAll parses some files together. If that fails, the last good ones of their role stand in.
func (l *loader) useAll(role Role, paths []string, parse func([]hubverse.File) error) (fault error) {
	try := func(inputs []Input) error {
		files := make([]hubverse.File, len(inputs))
		for i, in := range inputs {
			if files[i] = (hubverse.File{Path: in.Path, Content: in.Content}); role != ConfigRole {
				files[i].Content = l.prepared(in)
			}
		}
		err := parse(files)
		if err == nil {
			l.hub.Inputs = append(l.hub.Inputs, inputs...)
		}
		return err
	}
	inputs := make([]Input, len(paths))
	for i, file := range paths {
		content, err := l.read(file)
		if inputs[i] = (Input{role, file, content}); err != nil {
			fault = fmt.Errorf("%s: %w", file, err)
		}
	}
	if fault == nil {
		fault = try(inputs)
	}
	lastGood := slices.DeleteFunc(slices.Clone(l.LastGood), func(in Input) bool { return in.Role != role })
	if fault == nil || len(lastGood) == 0 || try(lastGood) != nil {
		return fault
	}
	l.hub.Problems = append(l.hub.Problems, fmt.Sprintf("%v. The last good %s files are used meanwhile.", fault, role))
	return nil
}

// learnShift looks at the first few submissions by name, so that a newer one seldom changes the answer.
func (l *loader) learnShift() {
	h, tries := &l.hub, 0
	for _, file := range l.paths {
		if !h.IsSubmission(file) {
			continue
		}
		if tries++; tries > 5 || !h.Hubverse.MayShift() {
			return
		}
		content, err := l.read(file)
		if shift, shown := h.Hubverse.ShiftOf(content); err == nil && shown {
			h.Spec.Shift, h.Inputs = shift, append(h.Inputs, Input{ExampleRole, file, content})
			return
		}
	}
}

func (l *loader) loadOracle() error {
	h := &l.hub
	return l.tolerate(l.useAll(OracleRole, hubverse.OracleFiles(l.paths), func(files []hubverse.File) error {
		if len(files) == 0 {
			return nil
		}
		oracle := h.Hubverse.NewOracle(h.Spec.Strata)
		for _, file := range files {
			if err := oracle.Add(file); err != nil {
				return err
			}
		}
		h.Oracle = oracle
		return nil
	}), "its oracle output")
}

func (l *loader) loadSeries() error {
	h := &l.hub
	paths, isSure := h.Hubverse.SeriesFiles(l.paths)
	if named := h.Settings.Files.Truth; named != "" {
		named, isSure = path.Clean(named), true
		paths = slices.DeleteFunc(slices.Clone(l.paths), func(file string) bool { return file != named && !strings.HasPrefix(file, named+"/") })
		if len(paths) == 0 {
			return fmt.Errorf("the source has no file %s; add it, or correct files.truth", words.Quote(named))
		}
	}
	parse := func(files []hubverse.File) error {
		series, unread := h.Hubverse.NewSeries(h.Spec.Strata), []error{}
		for _, file := range files {
			if err := series.Add(file); err != nil && isSure {
				return err
			} else if err != nil {
				unread = append(unread, err)
			}
		}
		if series.Origin() == 0 && h.Oracle != nil {
			series = h.Oracle.Series()
		}
		if series.Origin() == 0 && len(unread) > 0 {
			h.Problems = append(h.Problems, fmt.Sprintf("No time series was found in %s (%v).", hubverse.TargetFolder, unread[0]))
		}
		return l.adoptSeries(series)
	}
	if err := l.useAll(TruthRole, paths, parse); err != nil {
		return cmp.Or(l.tolerate(err, "its time series"), parse(nil))
	}
	return nil
}

func (l *loader) adoptSeries(series *hubverse.Series) error {
	h := &l.hub
	if !h.Hubverse.ListsDates() {
		h.Spec.Origin = cmp.Or(series.Origin(), h.Spec.Origin)
	}
	counts, problem, err := series.Counts(h.Spec.Origin)
	if err == nil && h.Spec.Window > 1 {
		counts, err = counts.SingleSteps(h.Spec.Window)
	}
	if err != nil {
		return err
	}
	if problem != "" {
		h.Problems = append(h.Problems, problem)
	}
	if h.Truth = counts; !l.Now.IsZero() {
		today := l.today()
		last, _ := lastReportBy(counts, today)
		if h.Truth = counts.AsOf(last); counts.Date() > counts.Step().Add(today, 1) {
			h.Problems = append(h.Problems, fmt.Sprintf("The time series has a version of %s, which is in the future. It is left out; correct that date.", counts.Date()))
		}
	}
	return nil
}

// loadAuxiliary reads what a hub need not have. A fault in it stops no command.
func (l *loader) loadAuxiliary() {
	h := &l.hub
	h.rosters = hubverse.Rosters{}
	for _, file := range l.paths {
		var err error
		if file == hubverse.LocationsFile {
			err = l.use(AuxiliaryRole, file, func(in Input) error {
				names, people, err := h.Hubverse.ReadLocations(hubverse.File{Path: file, Content: l.prepared(in)}, h.Spec.Strata)
				if h.Population == nil {
					h.Population = people
				}
				h.addLabels(names)
				return err
			})
		} else if hubverse.IsRoster(file) {
			err = l.use(RosterRole, file, func(in Input) error {
				return h.Hubverse.ReadRoster(hubverse.File{Path: file, Content: l.prepared(in)}, h.rosters)
			})
		}
		if err != nil {
			h.Problems = append(h.Problems, fmt.Sprintf("%v. That file is not used.", err))
		}
	}
}
