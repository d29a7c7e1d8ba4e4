package hubverse

import (
	"encoding/binary"
	"fmt"
	"math"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// The names of the two tables of target data, and of the columns that only they have.
const (
	seriesName        = "time-series"
	oracleName        = "oracle-output"
	asOfColumn        = "as_of"
	observationColumn = "observation"
	oracleColumn      = "oracle_value"
)

// olderDateNames are those of the date column in hubs from before the hubverse had a standard for target data.
var olderDateNames = []string{"truth_date", "time_idx", "time_value", "week_end", "weekendingdate", "week_ending_date"}

var isoDate = regexp.MustCompile(`\d{4}-\d\d-\d\d`)

func isTable(file string) bool {
	return slices.Contains([]string{".csv", ".parquet"}, path.Ext(strings.TrimSuffix(file, ".gz")))
}

// filesOf returns the files of one of the two tables: a single one, or those in its folder.
func filesOf(name string, paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		rest, inside := strings.CutPrefix(strings.ReplaceAll(file, "_", "-"), TargetFolder+"/"+name)
		return !inside || !isTable(file) || !strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "/")
	})
}

// OracleFiles returns those of a hub's paths that hold its oracle output.
func OracleFiles(paths []string) []string { return filesOf(oracleName, paths) }

// SeriesFiles returns those of a hub's paths that hold its time series, and whether they are in the standard's place. If there
// are none, it returns the other tables among the target data, which may or may not be time series.
func (h *Hub) SeriesFiles(paths []string) (files []string, standard bool) {
	if files = filesOf(seriesName, paths); len(files) > 0 {
		return h.newestPerSnapshot(files), true
	}
	oracle := OracleFiles(paths)
	return slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		return !strings.HasPrefix(file, TargetFolder+"/") || !isTable(file) || slices.Contains(oracle, file)
	}), false
}

// newestPerSnapshot keeps one round's files of each snapshot, where a hub publishes its series once for every open round.
func (h *Hub) newestPerSnapshot(files []string) []string {
	last := h.lastRound()
	if last.dateAt < 0 {
		return files
	}
	newest, column := map[string]string{}, last.columns[last.dateAt]
	for _, file := range files {
		parts := partitions(file)
		newest[parts[asOfColumn]] = max(newest[parts[asOfColumn]], parts[column])
	}
	return slices.DeleteFunc(files, func(file string) bool {
		parts := partitions(file)
		return parts[asOfColumn] != "" && parts[column] != newest[parts[asOfColumn]]
	})
}

// partitions returns the columns that a path holds as folders named key=value.
func partitions(file string) map[string]string {
	values := map[string]string{}
	for folder := range strings.SplitSeq(path.Dir(file), "/") {
		if key, value, is := strings.Cut(folder, "="); is {
			if unescaped, err := url.PathUnescape(value); err == nil {
				value = unescaped
			}
			values[strings.ToLower(key)] = strings.ReplaceAll(value, "__HIVE_DEFAULT_PARTITION__", columnar.Missing)
		}
	}
	return values
}

// A targetTable is one file of target data.
type targetTable struct {
	*columnar.Table
	path string
}

// dateNames returns the names that the column of the reference dates may have, the likeliest first.
func (h *Hub) dateNames() (names []string) {
	last := h.lastRound()
	if h.dateColumn != "" {
		names = append(names, h.dateColumn)
	}
	if last.endAt >= 0 {
		names = append(names, last.columns[last.endAt])
	}
	return lower(slices.Concat(names, endNames, olderDateNames))
}

func lower(names []string) (lowered []string) {
	for _, name := range names {
		lowered = append(lowered, strings.ToLower(name))
	}
	return lowered
}

// roleName returns the name of one of the last round's columns, or "".
func (h *Hub) roleName(role func(roles) int) string {
	if last := h.lastRound(); role(last.roles) >= 0 {
		return strings.ToLower(last.columns[role(last.roles)])
	}
	return ""
}

func (h *Hub) roundName() string   { return h.roleName(func(r roles) int { return r.dateAt }) }
func (h *Hub) horizonName() string { return h.roleName(func(r roles) int { return r.horizonAt }) }

func (h *Hub) readTargetTable(file File, numbers ...string) (targetTable, error) {
	given := func(names ...string) []string {
		return slices.DeleteFunc(names, func(name string) bool { return name == "" })
	}
	t, err := columnar.Read(file.Path, file.Content, h.limits, columnar.Layout{
		Texts: given(append(lower(h.stratumColumns), h.horizonName(), typeColumn, idColumn)...),
		Dates: given(append(h.dateNames(), asOfColumn, h.roundName())...), Numbers: numbers,
	})
	if err != nil {
		return targetTable{}, err
	}
	for name, value := range partitions(file.Path) {
		if t.Column(name) == nil {
			t.Columns = append(t.Columns, &columnar.Column{Name: name, Words: []string{value}, Codes: make([]int32, t.Rows)})
		}
	}
	return targetTable{t, file.Path}, nil
}

// first returns the first of some columns that the table has, or nil.
func (t targetTable) first(names ...string) *columnar.Column {
	for _, name := range names {
		if column := t.Column(name); column != nil {
			return column
		}
	}
	return nil
}

func (t targetTable) errorf(row int, format string, args ...any) error {
	return &table.Error{File: t.path, Line: t.Line(row), Message: fmt.Sprintf(format, args...)}
}

// dates returns what gives the date in each row of a column: 0 where it, or the whole column, is missing.
func (t targetTable) dates(column *columnar.Column) (func(row int) calendar.Date, error) {
	if column == nil {
		return func(int) calendar.Date { return 0 }, nil
	}
	dates := make([]calendar.Date, len(column.Words))
	for code, word := range column.Words {
		var err error
		if dates[code], err = calendar.Parse(word); err != nil && word != columnar.Missing {
			return nil, t.errorf(max(slices.Index(column.Codes, int32(code)), 0), "%s: %s is not a date; write it as YYYY-MM-DD", column.Name, words.Quote(word))
		}
	}
	return func(row int) calendar.Date { return dates[column.Codes[row]] }, nil
}

// strataOf returns what gives the strata that a row is about. A table may lack stratum columns: a row then holds for every value
// of those, as an observation does for every scenario.
func (h *Hub) strataOf(t targetTable, strata []truth.Stratum) func(row int) []truth.Stratum {
	var columns []*columnar.Column
	var positions []int
	for i, name := range lower(h.stratumColumns) {
		if column := t.Column(name); column != nil {
			columns, positions = append(columns, column), append(positions, i)
		}
	}
	index, key := map[string][]truth.Stratum{}, []byte{}
	for _, stratum := range strata {
		values := stratum.Values()
		key = key[:0]
		for _, i := range positions {
			key = append(append(key, values[i]...), 0)
		}
		index[string(key)] = append(index[string(key)], stratum)
	}
	return func(row int) []truth.Stratum {
		key = key[:0]
		for _, column := range columns {
			key = append(append(key, column.Text(row)...), 0)
		}
		return index[string(key)]
	}
}

// toShares turns the counts of a compositional target, such as sequences by clade, into the shares that are forecast. A share
// of nothing is missing.
func (h *Hub) toShares(t targetTable, values *columnar.Column) {
	parts := h.partsColumn()
	if t.Column(parts) == nil || !slices.ContainsFunc(values.Numbers, func(value float64) bool { return value > 1 }) {
		return
	}
	others := slices.DeleteFunc(slices.Clone(t.Columns), func(c *columnar.Column) bool { return c.Name == parts || c.Codes == nil })
	wholes, sums, key := make([]*float64, t.Rows), map[string]*float64{}, []byte{}
	for row, value := range values.Numbers {
		key = key[:0]
		for _, column := range others {
			key = binary.LittleEndian.AppendUint32(key, uint32(column.Codes[row]))
		}
		if wholes[row] = sums[string(key)]; wholes[row] == nil {
			wholes[row] = new(float64)
			sums[string(key)] = wholes[row]
		}
		if !math.IsNaN(value) {
			*wholes[row] += value
		}
	}
	for row, whole := range wholes {
		values.Numbers[row] /= *whole
	}
}

// partsColumn returns the stratum column over which the values sum to 1, if all targets are compositional: the last whose values
// are all required.
func (h *Hub) partsColumn() string {
	if len(h.Targets) == 0 || slices.ContainsFunc(h.Targets, func(t Target) bool { return t.Type != "compositional" }) {
		return ""
	}
	last := h.lastRound()
	for _, c := range slices.Backward(last.strataAt) {
		if c >= 0 && last.columns[c] != "location" && last.tasks[0].ids[c].required > 1 {
			return strings.ToLower(last.columns[c])
		}
	}
	return ""
}
