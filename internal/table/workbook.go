package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A workbook is an .xlsx file (ECMA-376). Its parts are streamed, so that what the limits refuse is never held in memory.
type workbook struct {
	parts map[string]*zip.File // by their names in lower case
	most  limits.Input
	// unread and unwritten are the bytes that may still be unpacked, and be written as text. One string can fill many cells.
	unread, unwritten int64

	from1904 bool
	strings  []string
	formats  []cellFormat
}

// A refusal is a fault of a workbook that is not damaged.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// readWorkbook returns the named sheet as text, or else every visible one that is not empty. A line is a row.
func readWorkbook(content []byte, name string, most limits.Input) ([]sheet, error) {
	size := int64(most.UnpackedMiB) << 20
	w := workbook{parts: map[string]*zip.File{}, most: most, unread: size, unwritten: size}
	sheets, err := w.read(content, name)
	if _, isRefusal := errors.AsType[refusal](err); err != nil && !isRefusal {
		err = fmt.Errorf("the workbook is damaged (%w); save or copy it again", err)
	}
	return sheets, err
}

func (w *workbook) read(content []byte, name string) (sheets []sheet, err error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, refusal{errors.New("this is a zip archive or a spreadsheet, but not an .xlsx workbook; save the table as .xlsx or CSV")}
	}
	tabs, err := w.readIndex()
	if err == nil {
		tabs, err = chooseTabs(tabs, name)
	}
	if err != nil {
		return nil, err
	}
	for _, tab := range tabs {
		text, err := w.readSheet(tab.part)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", words.Quote(tab.name), err)
		}
		if text != "" {
			sheets = append(sheets, sheet{Name: tab.name, text: text})
		}
	}
	if len(sheets) == 0 {
		return nil, refusal{errors.New("the sheet is empty; its first row must name the columns")}
	}
	return sheets, nil
}

type tab struct {
	name, part string
	hidden     bool
}

// chooseTabs disregards the name for a workbook with a single sheet, since one option holds for several files.
func chooseTabs(tabs []tab, name string) ([]tab, error) {
	if name == "" || len(tabs) == 1 {
		return slices.DeleteFunc(tabs, func(t tab) bool { return t.hidden }), nil
	}
	var names []string
	for _, t := range tabs {
		if names = append(names, t.name); strings.EqualFold(strings.TrimSpace(t.name), strings.TrimSpace(name)) {
			return []tab{t}, nil
		}
	}
	return nil, refusal{fmt.Errorf("the workbook has no sheet %s; %s", words.Quote(name), words.Choose(name, names))}
}

// readIndex lists the worksheets, and reads the strings and formats that they share.
func (w *workbook) readIndex() (tabs []tab, err error) {
	sheetParts, stringsPart, stylesPart := map[string]string{}, "", ""
	err = w.walk("xl/_rels/workbook.xml.rels", visitor{start: func(e xml.StartElement) error {
		target := attribute(e, "Target")
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		switch path.Base(attribute(e, "Type")) {
		case "worksheet":
			sheetParts[attribute(e, "Id")] = target[1:]
		case "sharedStrings":
			stringsPart = target[1:]
		case "styles":
			stylesPart = target[1:]
		}
		return nil
	}})
	if err != nil {
		return nil, err
	}
	err = w.walk("xl/workbook.xml", visitor{start: func(e xml.StartElement) error {
		if is1904, _ := strconv.ParseBool(attribute(e, "date1904")); is1904 {
			w.from1904 = true
		}
		if part := sheetParts[attribute(e, "id")]; e.Name.Local == "sheet" && part != "" && attribute(e, "name") != "" {
			tabs = append(tabs, tab{attribute(e, "name"), part, strings.HasSuffix(strings.ToLower(attribute(e, "state")), "hidden")})
		}
		return nil
	}})
	if err == nil && stringsPart != "" {
		err = w.readStrings(stringsPart)
	}
	if err == nil && stylesPart != "" {
		err = w.readFormats(stylesPart)
	}
	return tabs, err
}

func (w *workbook) readStrings(part string) error {
	return w.walk(part, visitor{end: func(name string, text []byte) error {
		if name != "si" {
			return nil
		}
		const overhead = 64 // of a string in a growing list, so that empty ones count too
		w.strings = append(w.strings, string(text))
		return w.spend(overhead)
	}})
}

// A visitor is told of the elements of a part. The text is that of the values (v and t) since the last cell or string began.
type visitor struct {
	start func(xml.StartElement) error
	end   func(name string, text []byte) error
}

// walk believes the size that a part declares, since archive/zip fails a part that is longer.
func (w *workbook) walk(name string, v visitor) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("it lacks %s", words.Quote(name))
	}
	if part.UncompressedSize64 > uint64(w.unread) {
		return refusal{unpackedError(w.most.UnpackedMiB)}
	}
	w.unread -= int64(part.UncompressedSize64)
	reader, err := part.Open()
	if err != nil {
		return err
	}
	defer reader.Close()
	window := &io.LimitedReader{R: reader}
	decoder := xml.NewDecoder(window)
	var text []byte
	for inValue, phonetic := false, false; err == nil; {
		window.N = longestRow // for one token
		var token xml.Token
		switch token, err = decoder.RawToken(); t := token.(type) {
		case xml.StartElement:
			if t.Name.Local == "c" || t.Name.Local == "si" {
				text = text[:0]
			}
			inValue, phonetic = t.Name.Local == "v" || t.Name.Local == "t", phonetic || t.Name.Local == "rPh"
			if v.start != nil {
				err = v.start(t)
			}
		case xml.CharData:
			if inValue && !phonetic {
				text = append(text, t...)
			}
		case xml.EndElement:
			inValue, phonetic = false, phonetic && t.Name.Local != "rPh"
			if v.end != nil {
				err = v.end(t.Name.Local, text)
			}
		}
		if window.N == 0 || len(text) > longestRow {
			return errors.New("a value is longer than 4 MiB")
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
