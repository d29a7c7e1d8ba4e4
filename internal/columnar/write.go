package columnar

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// Parquet writes the table, with each column as its Kind. The columns come out in the order of their names.
func (t *Table) Parquet() ([]byte, error) {
	group := parquet.Group{}
	for _, column := range t.Columns {
		node := map[Kind]parquet.Node{
			Integer: parquet.Int(32), Double: parquet.Leaf(parquet.DoubleType), Date: parquet.Date(), Logical: parquet.Leaf(parquet.BooleanType),
		}[column.Kind]
		if node == nil {
			node = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
		}
		group[column.Name] = parquet.Optional(node)
	}
	schema := parquet.NewSchema("schema", group)
	columns, spelled := make([]*Column, len(group)), make([][]parquet.Value, len(group))
	for i, field := range schema.Fields() {
		columns[i] = t.Column(field.Name())
		for _, word := range columns[i].Words {
			value, err := columns[i].Kind.parse(word)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", field.Name(), err)
			}
			spelled[i] = append(spelled[i], value)
		}
	}
	var file bytes.Buffer
	w := parquet.NewWriter(&file, schema, parquet.Compression(&parquet.Snappy), parquet.CreatedBy("nowcasthub", "1", ""))
	rows := []parquet.Row{make(parquet.Row, len(columns))}
	for row := range t.Rows {
		for i, column := range columns {
			var value parquet.Value
			if !column.numeric {
				value = spelled[i][column.Codes[row]]
			} else if number := column.Numbers[row]; !math.IsNaN(number) {
				value = column.Kind.number(number)
			}
			if rows[0][i] = value.Level(0, 1, i); value.IsNull() {
				rows[0][i] = value.Level(0, 0, i)
			}
		}
		if _, err := w.WriteRows(rows); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return file.Bytes(), err
}

func (k Kind) number(value float64) parquet.Value {
	if k == Integer {
		return parquet.Int32Value(int32(value))
	}
	return parquet.DoubleValue(value)
}

func (k Kind) parse(word string) (parquet.Value, error) {
	switch {
	case word == Missing:
		return parquet.NullValue(), nil
	case k == Integer || k == Double:
		value, err := strconv.ParseFloat(word, 64)
		return k.number(value), err
	case k == Date:
		date, err := calendar.Parse(word)
		return parquet.Int32Value(int32(date)), err
	case k == Logical:
		value, err := strconv.ParseBool(word)
		return parquet.BooleanValue(value), err
	}
	return parquet.ByteArrayValue([]byte(word)), nil
}
