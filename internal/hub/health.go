package hub

import "time"

// Health says how up to date the hub is.
type Health struct {
	Stale             bool
	LastGood, NextTry time.Time
}

// Health returns the daemon's health now.
func (d *Daemon) Health() Health {
	health := Health{Stale: d.Failure() != nil}
	if snapshot := d.Snapshot(); snapshot != nil {
		health.LastGood = snapshot.Status.Fetch.Finished
	}
	return health
}
