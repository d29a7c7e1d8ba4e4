package evaluation

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A pack is a round in a form that is read many times faster than its files: a header in JSON, and then each forecast as
// a few varints and its numbers as little-endian doubles.
type packHeader struct {
	Date   calendar.Date
	Strata []truth.Stratum
	Levels [][]float64
	Models []string
	Counts []int
}

// Split returns a round for each name that group gives to the strata.
func (r Round) Split(group func(truth.Stratum) string) map[string]*Round {
	parts := map[string]*Round{}
	for _, entry := range r.Entries {
		for from, to := 0, 0; from < len(entry.Forecasts); from = to {
			stratum := entry.Forecasts[from].Stratum
			for to < len(entry.Forecasts) && entry.Forecasts[to].Stratum == stratum {
				to++
			}
			part := parts[group(stratum)]
			if part == nil {
				part = &Round{Date: r.Date}
				parts[group(stratum)] = part
			}
			if n := len(part.Entries); n == 0 || part.Entries[n-1].Model != entry.Model {
				part.Entries = append(part.Entries, Entry{Model: entry.Model})
			}
			last := &part.Entries[len(part.Entries)-1]
			last.Forecasts = append(last.Forecasts, entry.Forecasts[from:to]...)
		}
	}
	return parts
}

// Pack returns the form that [Unpack] reads.
func (r Round) Pack() ([]byte, error) {
	header, strata := packHeader{Date: r.Date}, map[truth.Stratum]int{}
	var body []byte
	for _, entry := range r.Entries {
		header.Models, header.Counts = append(header.Models, entry.Model), append(header.Counts, len(entry.Forecasts))
		for _, f := range entry.Forecasts {
			stratum, known := strata[f.Stratum]
			if !known {
				stratum = len(strata)
				strata[f.Stratum], header.Strata = stratum, append(header.Strata, f.Stratum)
			}
			levels := slices.IndexFunc(header.Levels, func(l []float64) bool { return slices.Equal(l, f.Levels) })
			if levels < 0 {
				levels, header.Levels = len(header.Levels), append(header.Levels, f.Levels)
			}
			filled := 0
			if f.Filled {
				filled = 1
			}
			for _, n := range [...]int{stratum, int(f.End - r.Date), f.Horizon, levels, len(f.Samples), filled} {
				body = binary.AppendVarint(body, int64(n))
			}
			for _, numbers := range [...][]float64{{f.Mean}, f.Values, f.Samples} {
				for _, number := range numbers {
					body = binary.LittleEndian.AppendUint64(body, math.Float64bits(number))
				}
			}
		}
	}
	head, err := json.Marshal(header)
	return slices.Concat(binary.AppendUvarint(nil, uint64(len(head))), head, body), err
}

var errDamagedPack = errors.New("a round's packed forecasts are damaged")

// Unpack reads what [Round.Pack] wrote.
func Unpack(pack []byte) (Round, error) {
	var header packHeader
	size, n := binary.Uvarint(pack)
	if n <= 0 || size > uint64(len(pack)-n) || json.Unmarshal(pack[n:][:size], &header) != nil {
		return Round{}, errDamagedPack
	}
	body, r := pack[n:][size:], Round{Date: header.Date}
	numbers := make([]float64, 0, len(body)/8)
	for i, model := range header.Models {
		entry := Entry{model, make([]Forecast, header.Counts[i])}
		for j := range entry.Forecasts {
			var fields [6]int
			for k := range fields {
				value, n := binary.Varint(body)
				fields[k], body = int(value), body[max(n, 0):]
			}
			levels := header.Levels[fields[3]]
			count, start := 1+len(levels)+fields[4], len(numbers)
			if len(body) < 8*count {
				return Round{}, errDamagedPack
			}
			for range count {
				numbers, body = append(numbers, math.Float64frombits(binary.LittleEndian.Uint64(body))), body[8:]
			}
			own := numbers[start:]
			entry.Forecasts[j] = Forecast{
				Task:   submissions.Task{Stratum: header.Strata[fields[0]], ForecastDate: r.Date, End: r.Date + calendar.Date(fields[1]), Horizon: fields[2]},
				Levels: levels, Mean: own[0], Values: own[1:][:len(levels)], Samples: own[1+len(levels):], Filled: fields[5] == 1,
			}
		}
		r.Entries = append(r.Entries, entry)
	}
	return r, nil
}
