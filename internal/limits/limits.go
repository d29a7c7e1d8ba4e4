// Package limits says how large an input may be. The limits are values that callers pass down, and only the operator sets them.
package limits

import (
	"cmp"
	"fmt"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// MostColumns is as far as [Input.Columns] can be raised.
const MostColumns = 100_000

// Input has the limits on the content of a file. A field that is 0 stands for its default.
type Input struct {
	// UnpackedMiB is the size of a gzip file's or a workbook's content.
	UnpackedMiB int `yaml:"unpacked_mib" min:"1" max:"1000000"`
	Rows        int `yaml:"rows" min:"1"`
	Columns     int `yaml:"columns" min:"1" max:"100000"`
	// Strata and SpanYears, from the first date to the last, are those of the truth.
	Strata    int `yaml:"strata" min:"1"`
	SpanYears int `yaml:"span_years" min:"1" max:"300"`
	// YAMLAliases counts the values that a file's aliases stand for.
	YAMLDepth   int `yaml:"yaml_depth" min:"1" max:"1000"`
	YAMLAliases int `yaml:"yaml_aliases" min:"1"`
}

// OrDefault returns the limits with the default in place of each 0.
func (l Input) OrDefault() Input {
	return Input{
		UnpackedMiB: cmp.Or(l.UnpackedMiB, 512), Rows: cmp.Or(l.Rows, 20_000_000), Columns: cmp.Or(l.Columns, 10_000),
		Strata: cmp.Or(l.Strata, 20_000), SpanYears: cmp.Or(l.SpanYears, 50),
		YAMLDepth: cmp.Or(l.YAMLDepth, 32), YAMLAliases: cmp.Or(l.YAMLAliases, 10_000),
	}
}

// Exceeded returns an error such as "it has more than 10 rows; split it, or raise limits.rows in the operator's config".
func Exceeded(subject string, limit int, unit, remedy, key string) error {
	return fmt.Errorf("%w, or raise limits.%s in the operator's config", ExceededFixed(subject, limit, unit, remedy), key)
}

// ExceededFixed is [Exceeded] for a limit that nobody can raise.
func ExceededFixed(subject string, limit int, unit, remedy string) error {
	return fmt.Errorf("%s more than %s %s; %s", subject, words.Integer(limit), unit, remedy)
}
