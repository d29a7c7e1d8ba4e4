package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// IsParquet reports whether a file starts as Parquet does.
func IsParquet(content []byte) bool { return bytes.HasPrefix(content, []byte("PAR1")) }

// ReadParquet reads a flat Parquet file. Text is as a CSV file would spell it.
func ReadParquet(content []byte, most limits.Input, numeric ...string) (t *Table, err error) {
	damaged := func(cause any) error { return fmt.Errorf("the Parquet file is damaged (%v); write it again", cause) }
	defer func() {
		if cause := recover(); cause != nil { // the library trusts lengths and indexes in the file
			t, err = nil, damaged(cause)
		}
	}()
	if !IsParquet(content) {
		if _, err := table.Text(content); err != nil && bytes.HasPrefix(content, []byte(lfsPointer)) {
			return nil, err
		}
		return nil, errors.New("this is not a Parquet file; write it as one, or give it the extension of its format")
	}
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, damaged(err)
	}
	if err := checkFooter(file.Metadata(), most.OrDefault()); err != nil {
		return nil, err
	}
	t = &Table{Rows: int(file.NumRows())}
	for i, field := range file.Schema().Fields() {
		if !field.Leaf() || field.Repeated() {
			return nil, fmt.Errorf("the column %s holds lists or records; give each row one plain value", words.Quote(field.Name()))
		}
		d := newDecoder(field, numeric)
		for _, group := range file.RowGroups() {
			if err := d.readChunk(group.ColumnChunks()[i], t.Rows); err != nil {
				return nil, damaged(err)
			}
		}
		if d.length() != t.Rows {
			return nil, damaged(fmt.Sprintf("%s has %d of %d rows", field.Name(), d.length(), t.Rows))
		}
		t.Columns = append(t.Columns, d.Column)
	}
	return t, nil
}

func checkFooter(footer *format.FileMetaData, most limits.Input) error {
	unpacked := int64(0)
	for _, group := range footer.RowGroups {
		for _, chunk := range group.Columns {
			unpacked += chunk.MetaData.TotalUncompressedSize
		}
	}
	if unpacked>>20 > int64(most.UnpackedMiB) {
		return limits.Exceeded("the file unpacks to", most.UnpackedMiB, "MiB", "split it", "unpacked_mib")
	}
	return checkSize(int(footer.NumRows), len(footer.Schema)-1, most)
}

func checkSize(rows, columns int, most limits.Input) error {
	switch {
	case rows > most.Rows:
		return limits.Exceeded("the file has", most.Rows, "rows", "split it", "rows")
	case columns > most.Columns:
		return limits.Exceeded("the file has", most.Columns, "columns", "remove some", "columns")
	}
	return nil
}

type decoder struct {
	*Column
	// perSecond is the unit of a timestamp, and divisor that of a decimal.
	perSecond int64
	divisor   float64
	codeOfRaw map[uint64]int32
	values    []parquet.Value
}

func newDecoder(field parquet.Field, numeric []string) *decoder {
	d := &decoder{Column: newColumn(field.Name(), Text, numeric), codeOfRaw: map[uint64]int32{}, values: make([]parquet.Value, 1024)}
	switch field.Type().Kind() {
	case parquet.Boolean:
		d.Kind = Logical
	case parquet.Int32, parquet.Int64:
		d.Kind = Integer
	case parquet.Float, parquet.Double:
		d.Kind = Double
	case parquet.Int96:
		d.Kind = Timestamp
	case parquet.ByteArray, parquet.FixedLenByteArray:
	}
	if logical := field.Type().LogicalType(); logical != nil {
		switch logical := logical.Value.(type) {
		case *format.DateType:
			d.Kind = Date
		case *format.NullType:
			d.Kind = Logical
		case *format.DecimalType:
			d.Kind, d.divisor = Double, math.Pow10(int(logical.Scale))
		case *format.TimestampType:
			d.Kind, d.perSecond = Timestamp, 1e9
			switch logical.Unit.Value.(type) {
			case *format.MilliSeconds:
				d.perSecond = 1e3
			case *format.MicroSeconds:
				d.perSecond = 1e6
			}
		}
	}
	return d
}

func (d *decoder) length() int { return len(d.Codes) + len(d.Numbers) }

func (d *decoder) readChunk(chunk parquet.ColumnChunk, rows int) error {
	pages := chunk.Pages()
	defer pages.Close()
	for {
		page, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if int(page.NumValues()) > rows-d.length() {
			return errors.New("a column is longer than the table")
		}
		for values := page.Values(); err == nil; {
			var n int
			n, err = values.ReadValues(d.values)
			for _, value := range d.values[:n] {
				d.add(value)
			}
		}
		if parquet.Release(page); !errors.Is(err, io.EOF) {
			return err
		}
	}
}

func (d *decoder) add(v parquet.Value) {
	switch {
	case v.IsNull():
		d.addText("")
	case d.numeric && (d.Kind == Integer || d.Kind == Double):
		d.Numbers = append(d.Numbers, d.number(v))
	case d.Kind == Text && !d.numeric:
		code, known := d.codeOf[string(v.ByteArray())]
		if !known {
			code = d.code(string(v.ByteArray()))
		}
		d.Codes = append(d.Codes, code)
	case d.numeric || v.Kind() == parquet.Int96 || v.Kind() == parquet.ByteArray || v.Kind() == parquet.FixedLenByteArray:
		d.addText(d.spell(v))
	default:
		code, known := d.codeOfRaw[v.Uint64()]
		if !known {
			code = d.code(d.spell(v))
			d.codeOfRaw[v.Uint64()] = code
		}
		d.Codes = append(d.Codes, code)
	}
}

func (d *decoder) number(v parquet.Value) (number float64) {
	switch v.Kind() {
	case parquet.Double:
		return v.Double()
	case parquet.Float:
		return float64(v.Float())
	case parquet.Int32:
		number = float64(v.Int32())
	case parquet.Int64:
		number = float64(v.Int64())
	default: // a decimal in two's complement, the high byte first
		for i, b := range v.ByteArray() {
			if number = 256*number + float64(b); i == 0 {
				number = float64(int8(b))
			}
		}
	}
	return number / max(d.divisor, 1)
}

func (d *decoder) spell(v parquet.Value) string {
	switch {
	case d.Kind == Text:
		return string(v.ByteArray())
	case d.Kind == Logical && v.Boolean():
		return "TRUE"
	case d.Kind == Logical:
		return "FALSE"
	case d.Kind == Date:
		return calendar.Date(v.Int32()).String()
	case v.Kind() == parquet.Int96:
		const julianDayOfEpoch = 2440588
		return calendar.Date(int32(v.Int96()[2]) - julianDayOfEpoch).String()
	case d.Kind == Timestamp:
		return calendar.Of(time.Unix(v.Int64()/d.perSecond, 0).UTC()).String()
	case v.Kind() == parquet.Float:
		return strconv.FormatFloat(float64(v.Float()), 'f', -1, 32)
	case math.IsNaN(d.number(v)):
		return Missing
	}
	return strconv.FormatFloat(d.number(v), 'f', -1, 64)
}
