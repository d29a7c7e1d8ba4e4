package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unsafe"

	"github.com/nowcasthub/nowcasthub/internal/limits"
)

const (
	zipMark     = "PK\x03\x04"
	parquetMark = "PAR1"
	// largestTextMiB is the most that a file of settings or metadata may hold.
	largestTextMiB = 16
)

// Stem returns a file's name without the ending of a table: .csv, .tsv or .xlsx, and perhaps .gz, in any letter case.
func Stem(name string) (stem string, isTable bool) {
	if stem = name; strings.EqualFold(path.Ext(name), ".gz") {
		stem = name[:len(name)-len(".gz")]
	}
	if ending := path.Ext(stem); slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(ending)) {
		return strings.TrimSuffix(stem, ending), true
	}
	return name, false
}

// Text decodes settings or metadata as people save them (with a byte-order mark, in UTF-16 or Windows-1252, with any line
// end) to UTF-8 in which lines end in \n or \r\n. The text may share the content's memory: clone what is to outlive it.
func Text(content []byte) (string, error) {
	d, err := load(content, limits.Input{UnpackedMiB: largestTextMiB})
	if encoding, isEncoding := errors.AsType[encodingError](err); isEncoding {
		return "", errors.New(encoding.short())
	}
	_, tooLarge := errors.AsType[unpackedError](err)
	switch {
	case tooLarge || err != nil && len(content) > largestTextMiB<<20 || err == nil && len(d.Sheets[0].text) > largestTextMiB<<20:
		return "", fmt.Errorf("it holds more than %d MiB, which no settings or metadata need; shorten it", largestTextMiB)
	case err != nil:
		return "", err
	case d.Sheets[0].Name != "":
		return "", errors.New("this is an Excel workbook; save it as plain text")
	}
	return d.Sheets[0].text, nil
}

func decode(content []byte, options Options, most limits.Input) (d document, err error) {
	d = document{Options: options, MostColumns: most.Columns}
	if content, err = gunzip(content, most.UnpackedMiB); err != nil {
		return d, err
	}
	if bytes.HasPrefix(content, []byte(zipMark)) {
		d.Sheets, err = readWorkbook(content, options.Sheet, most)
		return d, err
	}
	if err := refuseOtherFormats(content); err != nil {
		return d, err
	}
	// Counting the lines first spares a file that has too many all further work.
	if len(content) > most.Rows && max(bytes.Count(content, []byte{'\n'}), bytes.Count(content, []byte{'\r'})) > most.Rows {
		return d, tooManyRows(most.Rows)
	}
	if content, err = toUTF8(content, options.Encoding); err != nil {
		return d, err
	}
	d.Sheets = []sheet{{text: mendLineEnds(strings.TrimRight(shared(content), "\x1a"))}}
	return d, nil
}

// shared does not copy, which would cost a tenth of the time that reading a submission takes.
func shared(content []byte) string { return unsafe.String(unsafe.SliceData(content), len(content)) }

func tooManyRows(most int) error { return limits.Exceeded("it has", most, "rows", "split it", "rows") }

func tooManyColumns(most int) error {
	return limits.Exceeded("the row has", most, "columns", "remove those that are not needed", "columns")
}

// An unpackedError is the limit, in MiB, that a compressed file's content is beyond.
type unpackedError int

func (e unpackedError) Error() string {
	return limits.Exceeded("it unpacks to", int(e), "MiB", "split it", "unpacked_mib").Error()
}

// mendLineEnds replaces the lone \r of old Macs, and the \r\r\n that a program writes when it converts line ends twice.
func mendLineEnds(text string) string {
	if !strings.Contains(text, "\r") || strings.Count(text, "\r") == strings.Count(text, "\r\n") {
		return text
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

// gunzip measures a large content before it keeps it, so that one beyond the limit takes no memory.
func gunzip(packed []byte, mostMiB int) ([]byte, error) {
	if !bytes.HasPrefix(packed, []byte("\x1f\x8b")) {
		return packed, nil
	}
	const keptAtOnce = 32 << 20
	most := int64(mostMiB) << 20
	var content []byte
	var beyond int64
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(unpacker, min(most, keptAtOnce)))
	}
	if err == nil {
		beyond, err = io.Copy(io.Discard, io.LimitReader(unpacker, most-int64(len(content))+1))
	}
	size := int64(len(content)) + beyond
	if size > most {
		return nil, unpackedError(mostMiB)
	}
	if err == nil && beyond > 0 {
		if err = unpacker.Reset(bytes.NewReader(packed)); err == nil {
			content = make([]byte, size)
			_, err = io.ReadFull(unpacker, content)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data are damaged (%w); compress or copy the file again", err)
	}
	return content, nil
}

func refuseOtherFormats(content []byte) error {
	for _, format := range []struct{ mark, message string }{
		{"\xd0\xcf\x11\xe0", "this is an old (.xls) or password-protected Excel workbook; save it as .xlsx without a password, or as CSV"},
		{parquetMark, "this is a Parquet file; save it as CSV"},
		{"\xfd7zXZ\x00", "this is compressed with xz; unpack it, or use gzip"},
		{"\x28\xb5\x2f\xfd", "this is compressed with zstd; unpack it, or use gzip"},
		{"\x1f\x8b", "this is compressed twice; unpack it"},
		{"version https://git-lfs", "this is a Git LFS pointer, not the data; commit the file without LFS"},
	} {
		if bytes.HasPrefix(content, []byte(format.mark)) {
			return errors.New(format.message)
		}
	}
	return nil
}
