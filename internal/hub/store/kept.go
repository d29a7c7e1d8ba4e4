package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A keptTable has rows that cannot be derived. What can is a constant among its columns, which are all of the table's.
type keptTable struct {
	name, key, columns string
	grows              growth
}

// growth says which of a table's rows a cycle can have changed.
type growth int

const (
	anywhere growth = iota
	atTheEnd
	byRound
)

var keptTables = []keptTable{
	{"cycle", "id", "*", anywhere},
	{"inputs", "position", "*", anywhere},
	{"versions", "id", "*", atTheEnd},
	{"registrations", "id", "*", anywhere},
	{"documents", "name", "name, 0, manifest", anywhere},
	{"outputs", "round || ' ' || model", "round, model, blob, fits_blob, 0, manifest", byRound},
	{"rounds", "round", "round, '', '', closed, 'null', ''", byRound},
}

func changesAnywhere(table string) bool {
	return slices.ContainsFunc(keptTables, func(t keptTable) bool { return t.name == table && t.grows == anywhere })
}

// keptRows returns the rows that a cycle which was just saved can have changed, or all of them if there is no cycle.
func (d *database) keptRows(ctx context.Context, cycle *Cycle) (rows, error) {
	all := rows{}
	for _, table := range keptTables {
		query := "SELECT " + table.key + ", " + table.columns + " FROM " + table.name
		switch {
		case cycle != nil && table.grows == atTheEnd:
			query += fmt.Sprintf(" ORDER BY id DESC LIMIT %d", len(cycle.Arrivals))
		case cycle != nil && table.grows == byRound:
			var dates []string
			for _, r := range cycle.Rounds {
				dates = append(dates, "'"+r.Date.String()+"'")
			}
			query += " WHERE round IN (" + strings.Join(dates, ",") + ")"
		}
		err := d.each(ctx, query, func(result *sql.Rows) error {
			fields, err := quotedFields(result)
			if err == nil {
				all[rowID{table.name, fields[0]}] = strings.Join(fields[1:], "\t")
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

const null = "NULL"

// quotedFields takes every value as text. A column's affinity makes a number of it again.
func quotedFields(result *sql.Rows) ([]string, error) {
	columns, err := result.Columns()
	values, targets := make([]sql.NullString, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	err = cmp.Or(err, result.Scan(targets...))
	fields := make([]string, len(values))
	for i, v := range values {
		if fields[i] = null; v.Valid {
			fields[i] = strconv.Quote(v.String)
		}
	}
	return fields, err
}

// insert fills an empty database with a journal's rows.
func (d *database) insert(ctx context.Context, all rows) error {
	return d.transact(ctx, func(b *batch) {
		for id, line := range all {
			var values []any
			for field := range strings.SplitSeq(line, "\t") {
				text, _ := strconv.Unquote(field)
				values = append(values, sql.NullString{String: text, Valid: field != null})
			}
			table := `"` + strings.ReplaceAll(id.table, `"`, `""`) + `"`
			b.exec(ctx, "INSERT INTO "+table+" VALUES (?"+strings.Repeat(", ?", len(values)-1)+")", values...)
		}
	})
}

// writeJournal brings the journal up to the cycle that was just saved.
func (s *Store) writeJournal(ctx context.Context, cycle *Cycle) error {
	if s.journal.isAsLeft() {
		s.journal.stale = true
		changed, err := s.keptRows(ctx, cycle)
		if err == nil {
			err = s.journal.add(changed)
		}
		if err == nil {
			err = s.journal.compact()
		}
		if s.journal.stale = err != nil; !errors.Is(err, errBadJournal) {
			return err
		}
	}
	s.journal.stale = true
	all, err := s.keptRows(ctx, nil)
	if err != nil {
		return err
	}
	return s.journal.rewrite(all)
}
