package pooled

// A replay is a member's nowcast as of one date. Its horizons are counted as if reports had been as overdue then as they are now.
type replay struct {
	date    int
	targets []target // by horizon
}

type target struct {
	// soFar is the count at the time, and expected what it was to gain.
	soFar, expected float64
	// due is the part of that which was due by the last report, came what has come, and elapsed the part of the time that has passed.
	due, came, elapsed float64
}

func (f *family) replay(date int) {
	request, last := f.request, date+f.today-f.lastReport
	for _, m := range f.members {
		f.project(m, date, last)
		r := replay{date, make([]target, len(request.Horizons))}
		for h, horizon := range request.Horizons {
			t, end := &r.targets[h], last+horizon
			mature := end + request.Maturity
			if mature <= min(date, m.LastReport) {
				continue
			}
			seen := min(mature, m.LastReport)
			t.elapsed = float64(max(seen-date, 0)) / float64(max(mature-date, 1))
			for row := max(end-request.Window+1, 0); row <= end; row++ {
				t.soFar, t.expected = t.soFar+m.At(row, min(date, m.LastReport)), t.expected+f.toCome(m, row, date, mature)
				if seen > date {
					t.due += f.toCome(m, row, date, seen)
				}
			}
		}
		m.history = append(m.history, r)
	}
	f.reconcile()
}

// settle notes what has come since each replay. It waits for the last report, since freaks are taken out as they are met.
func (f *family) settle(m *member) {
	for _, r := range m.history {
		for h, horizon := range f.request.Horizons {
			t, end := &r.targets[h], r.date+f.today-f.lastReport+horizon
			if seen := min(end+f.request.Maturity, m.LastReport); seen > r.date {
				t.came = -t.soFar
				for row := max(end-f.request.Window+1, 0); row <= end; row++ {
					t.came += m.At(row, seen)
				}
			}
		}
	}
}

func (m *member) newest() []target { return m.history[len(m.history)-1].targets }

// reconcile averages the root's nowcast with the sums of its parts, which know of changes in its make-up.
func (f *family) reconcile() {
	const partsWeight = 2
	whole := 1 + partsWeight*float64(len(f.partitions))
	for h := range f.root.newest() {
		t := &f.root.newest()[h]
		for _, parts := range f.partitions {
			for _, part := range parts {
				t.expected, t.due = t.expected+partsWeight*part.newest()[h].expected, t.due+partsWeight*part.newest()[h].due
			}
		}
		t.expected, t.due = t.expected/whole, t.due/whole
	}
}
