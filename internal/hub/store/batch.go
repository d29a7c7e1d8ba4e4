package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
)

// transact runs all of a batch, or none of it. Once it has run, a shutdown does not cut its commit short.
func (d *database) transact(ctx context.Context, fill func(*batch)) error {
	tx, err := d.writer.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return diagnose(err)
	}
	b := &batch{tx: tx, statements: map[string]*sql.Stmt{}}
	if fill(b); b.err != nil {
		_ = tx.Rollback() // after some errors SQLite has done so itself
		return diagnose(b.err)
	}
	return diagnose(tx.Commit())
}

// A batch is a transaction that remembers its first error, and prepares each statement once.
type batch struct {
	tx         *sql.Tx
	statements map[string]*sql.Stmt // closed with the transaction
	err        error
}

func (b *batch) exec(ctx context.Context, query string, args ...any) {
	if b.err == nil && b.statements[query] == nil {
		b.statements[query], b.err = b.tx.PrepareContext(ctx, query)
	}
	if b.err == nil {
		_, b.err = b.statements[query].ExecContext(ctx, args...)
	}
}

func (b *batch) json(value any) string {
	text, err := json.Marshal(value)
	b.err = errors.Join(b.err, err)
	return string(text)
}
