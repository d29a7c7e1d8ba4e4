package web

import (
	"mime"
	"net/http"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// A sheet is a CSV file for a spreadsheet, in which no cell runs as a formula.
type sheet struct {
	content   []byte
	simulated bool
}

// add adds a row. The first is the header. Every row of a simulated hub says that it is.
func (s *sheet) add(cells ...string) {
	if s.simulated && s.content == nil {
		cells = append(cells, "note")
	} else if s.simulated {
		cells = append(cells, "simulated")
	}
	for _, cell := range cells {
		s.content = append(table.AppendField(s.content, table.Inert(cell)), ',')
	}
	s.content[len(s.content)-1] = '\n'
}

func sendFile(w http.ResponseWriter, answer response) {
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": answer.fileName}))
	_, _ = w.Write(answer.file) // the reader has left
}
