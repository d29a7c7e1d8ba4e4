package hubverse

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// An inspection is the checking of one file.
type inspection struct {
	*Hub
	spec  submissions.Spec
	round *round
	file  *columnar.Table
	found *submissions.Faults

	ids           []*columnar.Column // in the order of the round's columns
	types, outIDs *columnar.Column
	values        []float64
	tasks         []*fileTask
	// partial is set once a row has been left out for its fault. What is missing after that is not reported.
	partial bool
}

// Validate runs hubValidations' checks of a submission, but for those of its time and of other files. Unlike that package it goes on
// after a fault, as far as what it finds then is a fault of its own.
func (h *Hub) Validate(v submissions.Validator, path string, content []byte) (*submissions.Table, submissions.Findings) {
	found := &submissions.Faults{Strict: true}
	n := h.parseName(path, found)
	if v.HasMetadata != nil && n.format != "" {
		if model := fileName.FindStringSubmatch(path[strings.LastIndex(path, "/")+1:])[2]; !v.HasMetadata(model) {
			found.Addf("metadata_exists", 0, "the model has no metadata; describe it in %s", MetadataPath(model))
		}
	}
	in := &inspection{Hub: h, spec: v.Spec, round: n.round, found: found}
	if n.round != nil && in.read(content, n.format) && in.sortRows() {
		in.checkRequired()
		in.checkDistributions()
		in.checkSamples()
		in.runOptionalChecks()
	}
	return in.conclude(v.Rules)
}

// Read reads a submission without its path, with only the checks that give it a meaning as forecasts.
func (h *Hub) Read(spec submissions.Spec, content []byte) (*submissions.Table, submissions.Findings) {
	in, format := &inspection{Hub: h, spec: spec, found: &submissions.Faults{Strict: true}}, "csv"
	if columnar.IsParquet(content) {
		format = "parquet"
	}
	if in.read(content, format) {
		in.sortRows()
	}
	return in.conclude(nil)
}

func (in *inspection) conclude(rules submissions.Rules) (*submissions.Table, submissions.Findings) {
	if in.round == nil {
		return nil, in.found.Findings(rules, 0)
	}
	findings := in.found.Findings(rules, in.round.date)
	if !findings.Valid() {
		return nil, findings
	}
	b := submissions.NewBuilder(in.spec.Columns()...)
	for _, task := range in.tasks {
		at := b.Task(in.taskOf(in.spec, in.round, task.values).Values()...)
		for _, g := range task.groups {
			for _, row := range g.rows {
				b.Add(at, in.outputOf(g, row), in.values[row])
			}
		}
	}
	return b.Table(), findings
}

// read reports whether the file has rows in the columns of its round, and finds that round if it is not known.
func (in *inspection) read(content []byte, format string) bool {
	var err error
	switch format {
	case "csv":
		in.file, err = columnar.ReadStrictCSV(content, in.limits, valueColumn)
	case "parquet":
		in.file, err = columnar.ReadParquet(content, in.limits, valueColumn)
	case "arrow":
		err = errors.New("nowcasthub reads no Arrow files; write the forecasts as Parquet or CSV")
	default:
		return false
	}
	if err == nil && in.file.Rows == 0 {
		err = errors.New("the file has a header but no rows; add the forecasts")
	}
	if err != nil {
		in.found.AddError("file_read", err)
		return false
	}
	if in.round == nil {
		in.round = in.findRound()
	}
	if !in.checkRoundID() || !in.checkColumns() {
		return false
	}
	for _, column := range in.round.columns {
		in.ids = append(in.ids, in.file.Column(column))
	}
	in.types, in.outIDs, in.values = in.file.Column(typeColumn), in.file.Column(idColumn), in.file.Column(valueColumn).Numbers
	if format == "csv" {
		in.checkSpellings()
	} else {
		in.checkTypes()
	}
	return in.round.idAt < 0 || in.ids[in.round.idAt].Words[0] == in.round.id
}

// findRound returns the newest round that the first row fits, or else the last round.
func (in *inspection) findRound() *round {
rounds:
	for _, r := range slices.Backward(in.rounds) {
		var values []string
		for c, name := range r.columns {
			column := in.file.Column(name)
			if column == nil || c == r.idAt && column.Text(0) != r.id {
				continue rounds
			}
			values = append(values, column.Text(0))
		}
		if r.idAt >= 0 || slices.ContainsFunc(r.tasks, func(m *modelTask) bool { return m.accepts(r.form, values) }) {
			return r
		}
	}
	return in.lastRound()
}

func (in *inspection) checkColumns() bool {
	wanted, given, line := in.round.header(), in.file.Names(), min(in.file.Line(0)-1, 1)
	var missing, extra []string
	for _, name := range wanted {
		if !slices.Contains(given, name) {
			missing = append(missing, name)
		}
	}
	for i, name := range given {
		if !slices.Contains(wanted, name) || slices.Contains(given[:i], name) {
			extra = append(extra, words.Quote(name))
		}
	}
	if at := in.round.idAt; at >= 0 && slices.Contains(missing, wanted[at]) {
		in.found.Addf("valid_round_id_col", line, "the column %s, which holds the round id, is missing; add it", wanted[at])
	}
	var faults []string
	if len(missing) > 0 {
		faults = append(faults, "lacks "+words.List(missing, 12))
	}
	if len(extra) > 0 {
		faults = append(faults, "has "+words.List(extra, 12)+" too many")
	}
	if len(faults) > 0 {
		in.found.Addf("colnames", line, "the header %s; give exactly %s, in any order but spelled so, and no column of row numbers",
			strings.Join(faults, ", and "), strings.Join(wanted, ","))
	}
	return len(missing) == 0
}

// checkTypes holds the types of a Parquet file against the hub's.
func (in *inspection) checkTypes() {
	for _, column := range in.file.Columns {
		if wanted := in.kinds[column.Name]; wanted != "" && column.Kind != wanted {
			in.found.Add("col_types", column.Name, 0, func() string {
				return fmt.Sprintf("the column %s is stored as %s, but the hub's is %s; convert it before writing the file", column.Name, column.Kind, wanted)
			})
		}
	}
}

var spellingOf = map[columnar.Kind]string{
	columnar.Integer: "a whole number; write one such as 3, without a decimal mark or an exponent",
	columnar.Double:  `a number; write one such as 12.5, with "." as the decimal mark and no thousands separator`,
	columnar.Date:    "a date; write it as YYYY-MM-DD",
}

// checkSpellings finds the cells of a CSV file that cannot be read as the type of their column.
func (in *inspection) checkSpellings() {
	for _, column := range in.file.Columns {
		kind := in.kinds[column.Name]
		refuse := func(cell columnar.Cell) {
			in.found.Add("file_read", column.Name, in.file.Line(cell.Row), func() string {
				return fmt.Sprintf("%s: %s is not %s", column.Name, words.Quote(cell.Text), spellingOf[kind])
			})
		}
		for _, cell := range column.Unreadable {
			refuse(cell)
		}
		if kind == columnar.Integer && column.Decimal != nil {
			refuse(*column.Decimal)
		}
		if !slices.ContainsFunc(column.Words, func(word string) bool { return !isSpelledAs(kind, word) }) {
			continue
		}
		for row := range column.Codes {
			if !isSpelledAs(kind, column.Text(row)) {
				refuse(columnar.Cell{Row: row, Text: column.Text(row)})
			}
		}
	}
}

func isSpelledAs(kind columnar.Kind, word string) bool {
	if word == columnar.Missing {
		return true
	}
	switch word = strings.TrimSpace(word); kind {
	case columnar.Integer:
		_, err := strconv.ParseInt(word, 10, 32)
		return err == nil
	case columnar.Double:
		number, err := strconv.ParseFloat(word, 64)
		return err == nil && !math.IsNaN(number)
	case columnar.Date:
		return isDate(word)
	}
	return true
}

// checkRoundID reports false if rows are of another round than the file, since the other checks would then mislead. It leaves a
// missing column and a misspelled date to them.
func (in *inspection) checkRoundID() bool {
	if in.round.idAt < 0 {
		return true
	}
	switch column := in.file.Column(in.round.columns[in.round.idAt]); {
	case column == nil:
		return true
	case len(column.Words) > 1 && slices.Contains(column.Words, columnar.Missing):
		row := slices.Index(column.Codes, int32(slices.Index(column.Words, columnar.Missing)))
		in.found.Addf("unique_round_id", in.file.Line(row), "%s is empty; write %s, or remove the row", column.Name, in.round.id)
	case len(column.Words) > 1:
		in.found.Addf("unique_round_id", in.file.Line(slices.Index(column.Codes, 1)), "%s has several round ids (%s); give each round a file of its own",
			column.Name, words.List(column.Words, 4))
	case column.Words[0] == in.round.id || in.file.Line(0) > 1 && !isSpelledAs(in.kinds[column.Name], column.Words[0]):
		return true
	default:
		in.found.Addf("match_round_id", in.file.Line(0), "%s is %s, but the file is for the round %s; make them agree",
			column.Name, words.Quote(column.Words[0]), in.round.id)
	}
	return false
}
