package submissions

import "github.com/nowcasthub/nowcasthub/truth"

// A Dialect is a layout of files other than the German one. A [Spec] that has one reads, checks and writes through it, into and
// from tables with the Spec's columns.
type Dialect interface {
	// ParseName and Path are as [Spec.ParseName] and [Spec.Path].
	ParseName(path string) (Name, Findings)
	Path(name Name) string
	// Validate, Read and Marshal are as [Validator.Validate], [Spec.Read] and [Spec.Marshal].
	Validate(v Validator, path string, content []byte) (*Table, Findings)
	Read(spec Spec, content []byte) (*Table, Findings)
	Marshal(spec Spec, t *Table) ([]byte, error)
	// Levels is as [Spec.LevelsOf].
	Levels(task Task) []float64
}

// ParseName reads a path that is relative to the hub's root. If there are findings, the name holds as much as could be read.
func (s Spec) ParseName(path string) (Name, Findings) {
	if s.Dialect != nil {
		return s.Dialect.ParseName(path)
	}
	return ParseName(path)
}

// Path returns where a submission belongs, relative to the hub's root and with forward slashes.
func (s Spec) Path(name Name) string {
	if s.Dialect != nil {
		return s.Dialect.Path(name)
	}
	return name.Path()
}

// LevelsOf returns the levels that a task's quantiles must have, ascending. It has none if the hub takes no quantiles for it.
func (s Spec) LevelsOf(task Task) []float64 {
	if s.Dialect != nil {
		return s.Dialect.Levels(task)
	}
	return s.Levels
}

// Value returns a stratum's value in a column, or "" if the hub has no such stratum column.
func (s Spec) Value(stratum truth.Stratum, column string) string {
	for i, value := range stratum.Values() {
		if i < len(s.StratumColumns) && s.StratumColumns[i] == column {
			return value
		}
	}
	return ""
}
