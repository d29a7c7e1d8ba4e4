package hubverse

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A sample is the rows of a model task that share an output type id: one joint draw of several tasks. The compound task ids are
// those that do not vary within a sample.
type sample struct {
	id    string
	line  int
	tasks []*fileTask
}

func (s *sample) varies(column int) bool {
	return slices.ContainsFunc(s.tasks, func(t *fileTask) bool { return t.values[column] != s.tasks[0].values[column] })
}

func (in *inspection) checkSamples() {
	if in.partial {
		return
	}
	owner := map[string]*modelTask{}
	for _, m := range in.round.tasks {
		samples := in.samplesOf(m)
		for _, s := range samples {
			if owner[s.id] != nil {
				in.found.Add("spl_mt_unique", "", s.line, func() string {
					return fmt.Sprintf("the sample %s is also one of another model task; give each model task sample ids of its own", words.Quote(s.id))
				})
			}
			owner[s.id] = m
		}
		if len(samples) == 0 {
			continue
		}
		params := m.outputs[submissions.Sample].samples
		if compound, sound := in.findCompound(samples, params); sound {
			in.checkCoverage(samples, compound)
			in.checkCounts(samples, compound, params)
		}
	}
}

func (in *inspection) samplesOf(m *modelTask) (samples []*sample) {
	byCode := map[int32]*sample{}
	for g := range in.groups {
		if g.of != m || g.rule().samples == nil {
			continue
		}
		for _, row := range g.rows {
			s := byCode[in.outIDs.Codes[row]]
			if s == nil {
				s = &sample{id: in.outIDs.Text(int(row)), line: in.line(row)}
				byCode[in.outIDs.Codes[row]], samples = s, append(samples, s)
			}
			s.tasks = append(s.tasks, g.task)
		}
	}
	return samples
}

// findCompound returns, for each column, whether the file treats it as a compound task id. It may treat fewer so than the hub does.
func (in *inspection) findCompound(samples []*sample, params *sampleParams) (compound []bool, sound bool) {
	compound, sound = make([]bool, len(in.round.columns)), true
	for c, name := range in.round.columns {
		fixed := slices.IndexFunc(samples, func(s *sample) bool { return !s.varies(c) })
		varying := slices.IndexFunc(samples, func(s *sample) bool { return s.varies(c) })
		differs := varying >= 0 || slices.ContainsFunc(samples, func(s *sample) bool { return s.tasks[0].values[c] != samples[0].tasks[0].values[c] })
		listed := slices.Contains(params.Compound, name)
		if in.round.derived[c] || fixed < 0 || !differs || !listed && in.round.follows(c) {
			continue
		}
		switch compound[c] = true; {
		case params.Compound != nil && !listed:
			in.found.Add("spl_compound_taskid_set", name, samples[fixed].line, func() string {
				return fmt.Sprintf("the sample %s has only one %s, but the hub asks for joint draws across it; let samples differ only by %s",
					words.Quote(samples[fixed].id), name, words.List(params.Compound, 8))
			})
			sound = false
		case varying >= 0:
			in.found.Add("spl_compound_tid", name, samples[varying].line, func() string {
				return fmt.Sprintf("the sample %s has several values of %s, where the sample %s has one; give each %s sample ids of its own",
					words.Quote(samples[varying].id), name, words.Quote(samples[fixed].id), name)
			})
			sound = false
		}
	}
	return compound, sound
}

// part returns a task's values in the compound columns, or in the others, with the rest missing.
func (in *inspection) part(task *fileTask, compound []bool, wanted bool) []string {
	values := slices.Clone(task.values)
	for c := range values {
		if compound[c] != wanted || !compound[c] && in.round.follows(c) {
			values[c] = columnar.Missing
		}
	}
	return values
}

// checkCoverage asks that all samples span the same combinations of the task ids that are not compound.
func (in *inspection) checkCoverage(samples []*sample, compound []bool) {
	seed, hashes := maphash.MakeSeed(), map[*fileTask]uint64{}
	spans, counts, usual := make([]uint64, len(samples)), map[uint64]int{}, 0
	for i, s := range samples {
		for _, task := range s.tasks {
			if hashes[task] == 0 {
				hashes[task] = maphash.String(seed, strings.Join(in.part(task, compound, false), "\x00"))
			}
			spans[i] += hashes[task] // a sum does not depend on the order of the rows
		}
		if counts[spans[i]]++; counts[spans[i]] > counts[spans[usual]] {
			usual = i
		}
	}
	for i, s := range samples {
		if spans[i] == spans[usual] {
			continue
		}
		in.found.Add("spl_non_compound_tid", "", s.line, func() string {
			difference := "repeats a task"
			for verb, pair := range [][2]*sample{{s, samples[usual]}, {samples[usual], s}} {
				for _, task := range pair[0].tasks {
					if !slices.ContainsFunc(pair[1].tasks, func(t *fileTask) bool { return hashes[t] == hashes[task] }) {
						difference = []string{"also has ", "lacks "}[verb] + in.describe(in.part(task, compound, false))
					}
				}
			}
			return fmt.Sprintf("unlike most samples, the sample %s %s; let every sample span the same tasks", words.Quote(s.id), difference)
		})
	}
}

func (in *inspection) checkCounts(samples []*sample, compound []bool, params *sampleParams) {
	counts := map[string]int{}
	var firsts []*sample
	unit := func(s *sample) string { return cmp.Or(in.describe(in.part(s.tasks[0], compound, true)), "each task") }
	for _, s := range samples {
		name := unit(s)
		if counts[name]++; counts[name] == 1 {
			firsts = append(firsts, s)
		}
	}
	for _, s := range firsts {
		switch n, first := counts[unit(s)], counts[unit(firsts[0])]; {
		case n < params.Fewest || n > params.Most:
			in.found.Add("spl_n", "range", s.line, func() string {
				wanted := fmt.Sprintf("%d to %d", params.Fewest, params.Most)
				if params.Fewest == params.Most {
					wanted = fmt.Sprintf("exactly %d", params.Most)
				}
				return fmt.Sprintf("the file has %s for %s; give %s", words.Count(n, "sample"), unit(s), wanted)
			})
		case n != first && first >= params.Fewest && first <= params.Most:
			in.found.Add("spl_n", "uneven", s.line, func() string {
				return fmt.Sprintf("the file has %s for %s, but %d for %s; give the same number for all", words.Count(n, "sample"), unit(s), first, unit(firsts[0]))
			})
		}
	}
}
