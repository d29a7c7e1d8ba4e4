package table

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// maxUnpacked stops a small gzip file from filling the memory.
const maxUnpacked = 1 << 30

// Text decodes a file as people save it (gzipped, with a byte-order mark, in UTF-16 or Windows-1252, with any line
// end) to UTF-8 in which lines end in \n or \r\n. The text may share the content's memory: clone what is to outlive it.
func Text(content []byte) (string, error) {
	content, err := gunzip(content)
	if err != nil {
		return "", err
	}
	if err := refuseOtherFormats(content); err != nil {
		return "", err
	}
	content = bytes.TrimPrefix(content, []byte("\xef\xbb\xbf"))
	if charset := detectCharset(content); charset != nil {
		if content, err = charset.NewDecoder().Bytes(content); err != nil {
			return "", fmt.Errorf("the text cannot be decoded (%w); save it as UTF-8", err)
		}
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return "", errors.New("it holds zero bytes, so it is damaged or not text; save it again as CSV")
	}
	if !isASCII(content) {
		if content, err = mendUTF8(content); err != nil {
			return "", err
		}
	}
	// Copying the content would cost a tenth of the time that reading a submission takes.
	text := strings.TrimRight(unsafe.String(unsafe.SliceData(content), len(content)), "\x1a")
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	return text, nil
}

func gunzip(content []byte) ([]byte, error) {
	if !bytes.HasPrefix(content, []byte("\x1f\x8b")) {
		return content, nil
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(content))
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(unpacker, maxUnpacked+1))
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data are damaged (%w); compress or copy the file again", err)
	}
	if len(content) > maxUnpacked {
		return nil, errors.New("it unpacks to more than 1 GiB; split it")
	}
	return content, nil
}

func refuseOtherFormats(content []byte) error {
	for _, format := range []struct{ magic, message string }{
		{"PK\x03\x04", "this is a zip archive or an Excel workbook; save it as CSV"},
		{"\xd0\xcf\x11\xe0", "this is an Excel workbook; save it as CSV"},
		{"PAR1", "this is a Parquet file; save it as CSV"},
		{"version https://git-lfs", "this is a Git LFS pointer, not the data; commit the file without LFS"},
	} {
		if bytes.HasPrefix(content, []byte(format.magic)) {
			return errors.New(format.message)
		}
	}
	return nil
}

// detectCharset returns nil unless the text is UTF-16, which without a mark shows in the zero bytes of its ASCII letters.
func detectCharset(b []byte) encoding.Encoding {
	long := len(b) >= 4
	switch {
	case bytes.HasPrefix(b, []byte("\xff\xfe")), long && b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(b, []byte("\xfe\xff")), long && b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func isASCII(b []byte) bool {
	var seen uint64
	for ; len(b) >= 32; b = b[32:] {
		seen |= binary.LittleEndian.Uint64(b) | binary.LittleEndian.Uint64(b[8:]) | binary.LittleEndian.Uint64(b[16:]) | binary.LittleEndian.Uint64(b[24:])
	}
	for _, c := range b {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// mendUTF8 reads the bytes that are not UTF-8 as Windows-1252, and composes accents, so that a name has one spelling.
// Western words have no long runs of such bytes; those of other code pages do, and are refused rather than garbled.
func mendUTF8(b []byte) ([]byte, error) {
	const longestRun = 3
	mended := make([]byte, 0, len(b))
	for run, faulty := 0, false; len(b) > 0; {
		r, size := utf8.DecodeRune(b)
		if r == utf8.RuneError && size == 1 {
			r, faulty = charmap.Windows1252.DecodeByte(b[0]), true
		}
		if run += size; r < utf8.RuneSelf {
			run, faulty = 0, false
		}
		if faulty && run > longestRun {
			return nil, fmt.Errorf("line %d is in neither UTF-8 nor Windows-1252; save the file as UTF-8", bytes.Count(mended, []byte{'\n'})+1)
		}
		mended, b = utf8.AppendRune(mended, r), b[size:]
	}
	return norm.NFC.Bytes(mended), nil
}
