// Package sharedtest gives tests the reference data in the folder "shared" beside the repository. The data are not
// ours to redistribute, so tests read them in place.
package sharedtest

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Path returns the path of a file under shared/data. Without that folder it skips the test, or fails it if CI=true.
func Path(t testing.TB, name string) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	path := filepath.Join(dir, "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the reference data ../shared/data/"+name)
	}
	return path
}

// Missing skips a test that lacks something, or fails it if CI=true.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("missing: %s", what)
	}
	t.Skipf("missing: %s", what)
}

// Read returns the content of a file under shared/data.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// A Row is a line of a CSV file, by column name.
type Row map[string]string

// Number returns a cell as a number: NaN for NA, and 1 and 0 for TRUE and FALSE.
func (r Row) Number(column string) float64 {
	switch r[column] {
	case "TRUE":
		return 1
	case "FALSE":
		return 0
	}
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// Key joins the cells of some columns.
func (r Row) Key(columns ...string) (key string) {
	for _, column := range columns {
		key += r[column] + "|"
	}
	return key
}

// Rows reads a CSV file under shared/data.
func Rows(t testing.TB, name string) []Row {
	t.Helper()
	return ParseRows(t, Read(t, name))
}

// ParseRows reads CSV with encoding/csv, so that expected values do not pass through the reader under test.
func ParseRows(t testing.TB, content []byte) []Row {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("no rows in %.200q: %v", content, err)
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = Row{}
		for j, cell := range record {
			rows[i][records[0][j]] = cell
		}
	}
	return rows
}

// Close reports whether two numbers agree to a relative tolerance. Differences below 1e-12 are rounding around zero.
func Close(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= max(tolerance*math.Abs(want), 1e-12)
}
