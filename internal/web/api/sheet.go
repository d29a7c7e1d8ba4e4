package api

import (
	"encoding/json"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// A sheet collects rows in one of the formats.
type sheet struct {
	columns          []column
	isCSV, simulated bool
	body             []byte
	rows             int
}

func (s *sheet) addCSV(cells []string, note string) {
	if s.simulated {
		cells = append(slices.Clip(cells), note)
	}
	s.body = table.AppendRow(s.body, cells...)
}

func (s *sheet) begin() {
	if !s.isCSV {
		return
	}
	var names []string
	for _, c := range s.columns {
		names = append(names, c.name)
	}
	s.addCSV(names, "note")
}

func quote(text string) []byte {
	quoted, _ := json.Marshal(text) // a string always has an encoding
	return quoted
}

func (s *sheet) add(cells []string) {
	if s.rows++; s.isCSV {
		s.addCSV(cells, "simulated")
		return
	}
	if s.rows > 1 {
		s.body = append(s.body, ',')
	}
	s.body = append(s.body, "\n{"...)
	for i, c := range s.columns {
		switch s.body = append(append(s.body, quote(c.name)...), ':'); {
		case cells[i] == "":
			s.body = append(s.body, "null"...)
		case c.kind == integer || c.kind == number || c.kind == boolean:
			s.body = append(s.body, cells[i]...)
		default:
			s.body = append(s.body, quote(cells[i])...)
		}
		s.body = append(s.body, ',')
	}
	s.body[len(s.body)-1] = '}'
}

// send takes the address of the next page, or "".
func (s *sheet) send(w http.ResponseWriter, name, next string) {
	if next != "" {
		w.Header().Set("Link", "<"+next+`>; rel="next"`)
	}
	if s.isCSV {
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name + ".csv"}))
		send(w, http.StatusOK, csvType, s.body)
		return
	}
	link := "null"
	if next != "" {
		link = `"` + next + `"` // an encoded query has nothing that JSON must escape
	}
	send(w, http.StatusOK, jsonType, slices.Concat([]byte(`{"simulated":`+strconv.FormatBool(s.simulated)+`,"next":`+link+`,"data":[`), s.body, []byte("\n]}\n")))
}

func spellNumber(value float64) string {
	if !stats.IsFinite(value) {
		return ""
	}
	return table.FormatNumber(value)
}

func spellDate(date calendar.Date) string {
	if date == 0 {
		return ""
	}
	return date.String()
}

func spellTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339)
}
