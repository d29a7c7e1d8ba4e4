package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/limits"
)

// Prepared content is this mark, a line of JSON for the [document], and the text of each sheet. No text file starts with a zero byte.
// A file that imitates the form gains nothing by it: Prepare refuses it as it does any other with zero bytes, and nothing in it is unpacked.
const preparedMark = "\x00table\x00"

// A document is a decoded file, and how to read it.
type document struct {
	Options     Options
	MostColumns int
	Sheets      []sheet
	// Fault, if set, says why the file could not be decoded.
	Fault string
}

// A sheet is delimited text. Only those of a workbook have a name.
type sheet struct {
	Name string
	Size int
	text string
}

// Prepare returns content that [Open] and [Text] read under these options and limits, so that the libraries between the user and
// this package need not know of them. Faults are kept for those two to report. Lines keep their numbers.
func Prepare(content []byte, options Options, most limits.Input) []byte {
	most, usual := most.OrDefault(), limits.Input{}.OrDefault()
	asUsual := options.isZero() && most.UnpackedMiB == usual.UnpackedMiB && most.Rows == usual.Rows && most.Columns == usual.Columns
	if asUsual && !bytes.HasPrefix(content, []byte(preparedMark)) || bytes.HasPrefix(content, []byte(parquetMark)) {
		return content
	}
	d, err := decode(content, options, most)
	if err != nil {
		d = document{Fault: err.Error()}
	} else if options.Titles != nil {
		options.Titles.add(d)
	}
	size := 0
	for i, s := range d.Sheets {
		d.Sheets[i].Size, size = len(s.text), size+len(s.text)
	}
	head, _ := json.Marshal(d) // it has only strings and integers
	prepared := slices.Grow(slices.Concat([]byte(preparedMark), head, []byte{'\n'}), size)
	for _, s := range d.Sheets {
		prepared = append(prepared, s.text...)
	}
	return prepared
}

// load decodes content, within the given limits unless it was prepared.
func load(content []byte, most limits.Input) (d document, err error) {
	rest, isPrepared := bytes.CutPrefix(content, []byte(preparedMark))
	if !isPrepared {
		return decode(content, Options{}, most.OrDefault())
	}
	head, rest, _ := bytes.Cut(rest, []byte{'\n'})
	if len(head) > longestRow || json.Unmarshal(head, &d) != nil || d.Fault == "" && len(d.Sheets) == 0 {
		return d, errNotText
	}
	if d.Fault != "" {
		return d, errors.New(d.Fault)
	}
	for i, s := range d.Sheets {
		if s.Size < 0 || s.Size > len(rest) {
			return d, errNotText
		}
		d.Sheets[i].text, rest = shared(rest[:s.Size]), rest[s.Size:]
	}
	d.MostColumns = min(d.MostColumns, limits.MostColumns)
	return d, nil
}
