package store

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"hash/maphash"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
)

// The journal is a second copy of the rows that cannot be derived, as lines of text that are only added to:
//
//	nowcasthub journal FORMAT
//	CRC-32 table⇥"key"⇥"value"⇥…
//
// A line replaces the earlier one of its table and key, and one with no values deletes it. A line of the table cycle ends
// each cycle; what follows the last of these was cut short, and does not count.
const journalHeader = "nowcasthub journal %d\n"

var errBadJournal = errors.New("the journal is damaged")

// A rowID is a table's name and a row's key, and rows maps it to the row's values. All are as the journal writes them.
type (
	rowID struct{ table, key string }
	rows  map[rowID]string
)

var cycleRow = rowID{"cycle", `"1"`}

// serial returns the number of cycles that led to these rows.
func (r rows) serial() int {
	values := r[cycleRow]
	serial, _ := strconv.Atoi(strings.Trim(values[strings.LastIndexByte(values, '\t')+1:], `"`))
	return serial
}

// appendTo writes the rows as one cycle.
func (r rows) appendTo(text []byte) []byte {
	ids := slices.SortedFunc(maps.Keys(r), func(a, b rowID) int { return cmp.Or(cmp.Compare(a.table, b.table), cmp.Compare(a.key, b.key)) })
	if i := slices.Index(ids, cycleRow); i >= 0 {
		ids = append(slices.Delete(ids, i, i+1), cycleRow)
	}
	for _, id := range ids {
		line := id.table + "\t" + id.key + "\t" + r[id]
		text = fmt.Appendf(text, "%08x %s\n", crc32.ChecksumIEEE([]byte(line)), line)
	}
	return text
}

// A journalFile is what a journal says.
type journalFile struct {
	format int
	rows   rows
	// size is that of its whole cycles.
	size int64
}

func readJournal(path string) (journalFile, error) {
	j := journalFile{rows: rows{}}
	file, err := os.Open(path)
	if err != nil {
		return j, err
	}
	defer file.Close()
	reader := bufio.NewReaderSize(file, 1<<16)
	header, _ := reader.ReadString('\n')
	if _, err := fmt.Sscanf(header, journalHeader, &j.format); err != nil || j.format < 1 {
		return j, fmt.Errorf("%w in line 1", errBadJournal)
	}
	if err := refuseNewer(j.format); err != nil {
		return j, err
	}
	j.size = int64(len(header))
	pending, read := rows{}, j.size
	for number := 2; ; number++ {
		line, err := reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return j, nil
		}
		if err != nil {
			return j, err
		}
		id, values, whole := parseLine(line)
		if !whole {
			return j, fmt.Errorf("%w in line %d", errBadJournal, number)
		}
		if pending[id], read = values, read+int64(len(line)); id == cycleRow {
			j.rows.apply(pending)
			pending, j.size = rows{}, read
		}
	}
}

func (r rows) apply(changes rows) {
	for id, values := range changes {
		if r[id] = values; values == "" {
			delete(r, id)
		}
	}
}

func parseLine(line []byte) (id rowID, values string, whole bool) {
	sum, text, _ := bytes.Cut(line[:len(line)-1], []byte(" "))
	fields := bytes.SplitN(text, []byte("\t"), 3)
	if want, err := strconv.ParseUint(string(sum), 16, 32); err != nil || len(fields) != 3 || uint32(want) != crc32.ChecksumIEEE(text) {
		return id, "", false
	}
	return rowID{string(fields[0]), string(fields[1])}, string(fields[2]), true
}

// A journal is open for adding to. It remembers a hash of each row of the tables that a cycle can change anywhere, which are small.
type journal struct {
	path   string
	hashes map[rowID]uint64
	// size is the file's, and compacted what it was when it had each row once.
	size, compacted int64
	// stale is set while the database has a cycle that the journal lacks.
	stale bool
}

var hashSeed = maphash.MakeSeed()

func (j *journal) adopt(all rows, size int64) {
	j.hashes, j.size, j.compacted, j.stale = map[rowID]uint64{}, size, 0, false
	for id, values := range all {
		if changesAnywhere(id.table) {
			j.hashes[id] = maphash.String(hashSeed, values)
		}
		j.compacted += int64(len(id.table) + len(id.key) + len(values))
	}
}

func (j *journal) rewrite(all rows) error {
	text := all.appendTo(fmt.Appendf(nil, journalHeader, Format))
	if err := atomicfile.Write(j.path, text); err != nil {
		return err
	}
	j.adopt(all, int64(len(text)))
	return nil
}

// isAsLeft reports whether the file can be added to.
func (j *journal) isAsLeft() bool {
	info, err := os.Stat(j.path)
	return !j.stale && err == nil && info.Size() == j.size
}

// add adds what [database.keptRows] returned for a cycle. Of the tables that are there whole, it adds the differences.
func (j *journal) add(current rows) error {
	changes := rows{}
	for id := range j.hashes {
		if current[id] == "" {
			changes[id] = ""
			delete(j.hashes, id)
		}
	}
	for id, values := range current {
		if hash := maphash.String(hashSeed, values); !changesAnywhere(id.table) {
			changes[id] = values
		} else if hash != j.hashes[id] {
			changes[id], j.hashes[id] = values, hash
		}
	}
	file, err := os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	n, err := file.Write(changes.appendTo(nil))
	j.size += int64(n)
	return errors.Join(err, file.Sync(), file.Close())
}

// compact drops the replaced lines once they may outweigh the rest, so the journal's size and cost follow what it holds.
func (j *journal) compact() error {
	if j.size < 2*j.compacted+1<<20 {
		return nil
	}
	file, err := readJournal(j.path)
	if err != nil {
		return err
	}
	return j.rewrite(file.rows)
}
