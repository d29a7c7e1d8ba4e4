package truth

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

const binaryFormat = 1

// MarshalBinary writes exactly what is known as of the as-of date, for another process of the same release. Unlike
// [Counts.MarshalLong], it keeps the reports that changed nothing.
func (c *Counts) MarshalBinary() ([]byte, error) {
	var w binaryWriter
	gaps := 0
	if c.gaps {
		gaps = 1
	}
	w.ints(binaryFormat, int(c.step), int(c.LastReference()), int(c.date), int(c.cutoff), c.datedDelay, gaps, len(c.columns))
	for _, column := range c.columns {
		w.text(column)
	}
	w.ints(len(c.strata))
	for _, stratum := range c.strata {
		w.text(stratum.key)
		w.series(c.series[stratum], c.step, c.cutoff)
	}
	return w.data, nil
}

// UnmarshalBinary reads what [Counts.MarshalBinary] wrote, into counts that are not yet in use.
func (c *Counts) UnmarshalBinary(data []byte) error {
	r := &binaryReader{data: data}
	if r.int() != binaryFormat {
		return errors.New("the counts were written by another release")
	}
	read := Counts{
		step: calendar.Step(r.int()), origin: r.date(), date: r.date(), cutoff: r.date(), datedDelay: r.int(), gaps: r.int() == 1,
		series: map[Stratum]*series{},
	}
	for range r.length() {
		read.columns = append(read.columns, r.text())
	}
	for n := r.length(); n > 0 && !r.damaged; n-- {
		stratum := Stratum{r.text()}
		read.strata, read.series[stratum] = append(read.strata, stratum), r.series(read.step)
	}
	if r.damaged || len(r.data) > 0 || read.step < 1 {
		return errors.New("the counts are damaged")
	}
	*c = read
	return nil
}

type binaryWriter struct{ data []byte }

func (w *binaryWriter) ints(values ...int) {
	for _, value := range values {
		w.data = binary.AppendVarint(w.data, int64(value))
	}
}

func (w *binaryWriter) text(text string) {
	w.ints(len(text))
	w.data = append(w.data, text...)
}

// number reverses the bytes, which makes whole numbers short.
func (w *binaryWriter) number(value float64) {
	w.data = binary.AppendUvarint(w.data, bits.ReverseBytes64(math.Float64bits(value)))
}

func (w *binaryWriter) series(s *series, step calendar.Step, cutoff calendar.Date) {
	reports := s.reportsUntil(cutoff)
	w.ints(len(reports))
	for _, report := range reports {
		w.ints(int(report.date), int(report.firstReference))
	}
	undated := slices.DeleteFunc(slices.Clone(s.undated), func(c change) bool { return c.reported > cutoff })
	w.ints(len(undated))
	for _, change := range undated {
		w.ints(int(change.reported))
		w.number(change.amount)
	}
	first := reports[len(reports)-1].firstReference
	var rows [][]version
	for reference := first; reference <= cutoff && step.Between(s.first, reference)+1 < len(s.start); reference = step.Add(reference, 1) {
		versions := s.versionsOf(reference, step)
		for len(versions) > 0 && versions[len(versions)-1].reported > cutoff {
			versions = versions[:len(versions)-1]
		}
		rows = append(rows, versions)
	}
	for len(rows) > 0 && len(rows[len(rows)-1]) == 0 {
		rows = rows[:len(rows)-1]
	}
	w.ints(int(first), len(rows))
	for i, versions := range rows {
		w.ints(len(versions))
		for _, v := range versions {
			w.ints(int(v.reported - step.Add(first, i)))
			w.number(v.total)
		}
	}
}

// A binaryReader gives zeros once it has met damage.
type binaryReader struct {
	data    []byte
	damaged bool
}

func (r *binaryReader) skip(n int) {
	if n <= 0 {
		r.data, r.damaged = nil, true
		return
	}
	r.data = r.data[n:]
}

func (r *binaryReader) int() int {
	value, n := binary.Varint(r.data)
	r.skip(n)
	return int(value)
}

func (r *binaryReader) number() float64 {
	value, n := binary.Uvarint(r.data)
	r.skip(n)
	return math.Float64frombits(bits.ReverseBytes64(value))
}

func (r *binaryReader) date() calendar.Date { return calendar.Date(r.int()) }

// length reads the length of a list, whose items take at least a byte each.
func (r *binaryReader) length() int {
	if n := r.int(); n >= 0 && n <= len(r.data) {
		return n
	}
	r.skip(0)
	return 0
}

func (r *binaryReader) text() string {
	n := r.length()
	text := string(r.data[:n])
	r.data = r.data[n:]
	return text
}

func (r *binaryReader) series(step calendar.Step) *series {
	s := &series{start: []int32{0}}
	for range r.length() {
		s.reports = append(s.reports, report{r.date(), r.date()})
	}
	r.damaged = r.damaged || len(s.reports) == 0
	for range r.length() {
		s.undated = append(s.undated, change{reported: r.date(), amount: r.number()})
	}
	s.first = r.date()
	for i := range r.length() {
		for range r.length() {
			s.versions = append(s.versions, version{step.Add(s.first, i) + r.date(), r.number()})
		}
		s.start = append(s.start, int32(len(s.versions)))
	}
	return s
}
