package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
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
		return "", errors.New("this is a binary file, not text; save it as CSV")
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

// detectCharset returns nil for UTF-8. UTF-16 without a mark shows in the zero bytes of its ASCII letters.
func detectCharset(b []byte) encoding.Encoding {
	long := len(b) >= 4
	switch {
	case bytes.HasPrefix(b, []byte("\xff\xfe")), long && b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(b, []byte("\xfe\xff")), long && b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(b):
		return charmap.Windows1252
	}
	return nil
}
