package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

var errNotText = errors.New("it holds zero bytes, so it is damaged or not text; save it again as CSV")

// toUTF8 uses the named encoding only for content that is neither marked nor valid UTF-8. It composes accents, so that
// a name has one spelling.
func toUTF8(content []byte, named Encoding) (_ []byte, err error) {
	content = bytes.TrimPrefix(content, []byte("\xef\xbb\xbf"))
	charset := detectCharset(content)
	if charset == nil && named != "" && !utf8.Valid(content) {
		charset = named.find()
	}
	if charset != nil {
		if content, err = charset.NewDecoder().Bytes(content); err != nil {
			return nil, fmt.Errorf("the text cannot be decoded (%w); save it as UTF-8", err)
		}
		if i := bytes.Index(content, []byte(string(utf8.RuneError))); i >= 0 {
			return nil, newEncodingError(content[:i], fmt.Sprintf("not in %v", charset))
		}
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return nil, errNotText
	}
	if isASCII(content) {
		return content, nil
	}
	if !utf8.Valid(content) {
		if content, err = mendUTF8(content); err != nil {
			return nil, err
		}
	}
	return norm.NFC.Bytes(content), nil
}

// An encodingError is a line that is not in the encoding tried.
type encodingError struct {
	line  int
	fault string
}

func newEncodingError(before []byte, fault string) error {
	return encodingError{bytes.Count(before, []byte{'\n'}) + 1, fault}
}

// short is the message for files to which no option applies.
func (e encodingError) short() string {
	return fmt.Sprintf("line %d is %s; save the file as UTF-8", e.line, e.fault)
}

func (e encodingError) Error() string {
	return e.short() + ", or name its encoding with " + Setting("encoding NAME", "encoding")
}

// detectCharset returns nil unless the text is UTF-32 or UTF-16, which without a mark shows in the zero bytes of its ASCII letters.
func detectCharset(b []byte) encoding.Encoding {
	long := len(b) >= 4
	switch {
	case bytes.HasPrefix(b, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(b, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(b, []byte("\xff\xfe")), long && b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case bytes.HasPrefix(b, []byte("\xfe\xff")), long && b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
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

// mendUTF8 reads the bytes that are not UTF-8 as Windows-1252. Other code pages show in long runs of such bytes, or in signs
// that no word holds, and are refused rather than garbled.
func mendUTF8(b []byte) ([]byte, error) {
	const longestRun = 3
	mended := make([]byte, 0, len(b))
	for run, faulty, last := 0, false, rune(0); len(b) > 0; {
		r, size := utf8.DecodeRune(b)
		foreign := false
		if r == utf8.RuneError && size == 1 {
			r, faulty = charmap.Windows1252.DecodeByte(b[0]), true
			foreign = r == utf8.RuneError || unicode.IsControl(r) || unicode.IsLetter(last) && len(b) > 1 && isLower(b[1]) && !fitsInWord(last, r)
		}
		if run += size; r < utf8.RuneSelf {
			run, faulty = 0, false
		}
		if foreign || faulty && run > longestRun {
			return nil, newEncodingError(mended, "in neither UTF-8 nor Windows-1252")
		}
		mended, b, last = utf8.AppendRune(mended, r), b[size:], r
	}
	return mended, nil
}

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }

// fitsInWord distrusts š, Š and Ÿ, whose bytes are the ö, ä and ü of Mac Roman.
func fitsInWord(before, r rune) bool {
	isLetter := unicode.IsLower(r) || unicode.IsUpper(r) && unicode.IsUpper(before)
	return isLetter && !strings.ContainsRune("šŠŸ", r) || strings.ContainsRune("’‘´–—·…\u00a0\u00ad", r)
}
