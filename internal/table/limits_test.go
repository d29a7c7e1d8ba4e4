package table

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

func TestLimitsCanBeSet(t *testing.T) {
	long := clean + "2022-03-04," + strings.Repeat("a", 1<<20) + ",1\n"
	workbook := func(content string) string {
		return string(tabletest.Parse([]byte(content)).Workbook())
	}
	for _, c := range []struct {
		content       string
		tight, enough limits.Input
		want          string
	}{
		{clean, limits.Input{Rows: 2}, limits.Input{Rows: 3}, "more than 2 rows; split it, or raise limits.rows"},
		{workbook(clean), limits.Input{Rows: 2}, limits.Input{Rows: 3}, "limits.rows"},
		{clean, limits.Input{Columns: 2}, limits.Input{Columns: 3}, "f.csv:1: the row has more than 2 columns"},
		{workbook(clean), limits.Input{Columns: 2}, limits.Input{Columns: 3}, "limits.columns"},
		{strings.ReplaceAll(clean, "\n", strings.Repeat(",", 12_000)+"\n"), limits.Input{}, limits.Input{Columns: 13_000}, "limits.columns"},
		{string(tabletest.Gzip([]byte(long))), limits.Input{UnpackedMiB: 1}, limits.Input{UnpackedMiB: 2}, "unpacks to more than 1 MiB"},
		{workbook(long), limits.Input{UnpackedMiB: 1}, limits.Input{UnpackedMiB: 2}, "limits.unpacked_mib"},
	} {
		if _, err := readWith(c.content, Options{}, c.tight); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.tight, err, c.want)
		}
		if got, err := readWith(c.content, Options{}, c.enough); !strings.HasPrefix(got, clean) {
			t.Errorf("%+v: %v", c.enough, err)
		}
	}
}

func TestLargeGzipIsReadWhole(t *testing.T) {
	content, err := gunzip(bytes.Repeat(tabletest.Gzip(bytes.Repeat([]byte("ab"), 1<<19)), 33), 33)
	if err != nil || bytes.Count(content, []byte("b")) != 33<<19 {
		t.Errorf("got %d bytes, %v", len(content), err)
	}
}

func TestRefusalsAreCheap(t *testing.T) {
	// A gzip file may have many members, which makes a large one quick to build.
	mebibytes := func(n int, of string) []byte { return bytes.Repeat(tabletest.Gzip(bytes.Repeat([]byte(of), 1<<20)), n) }
	oneString := tabletest.Workbook("<si><t>"+strings.Repeat("a", 1<<16)+"</t></si>", strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 100_000))
	farCells := tabletest.Workbook("", `<row><c r="NTP1"><v>1</v></c></row>`+strings.Repeat("<row><c><v>1</v></c></row>", 60_000))
	for _, c := range []struct {
		content []byte
		most    limits.Input
		want    string
	}{
		{mebibytes(4000, "a"), limits.Input{}, "limits.unpacked_mib"},
		{mebibytes(20, "\n"), limits.Input{}, "limits.rows"},
		{mebibytes(20, ","), limits.Input{}, "limits.columns"},
		{mebibytes(20, "a"), limits.Input{}, "the row is longer than 4 MiB"},
		{oneString.Zip(), limits.Input{UnpackedMiB: 8}, "limits.unpacked_mib"},
		{tabletest.Workbook(strings.Repeat("<si/>", 200_000), "").Zip(), limits.Input{UnpackedMiB: 2}, "limits.unpacked_mib"},
		{farCells.Zip(), limits.Input{}, "limits.unpacked_mib"},
		{tabletest.Workbook("", fmt.Sprintf(`<row r="%d"><c><v>1</v></c></row>`, 1<<30)).Zip(), limits.Input{}, "limits.rows"},
	} {
		sharedtest.RefusedCheaply(t, c.want, func() error {
			_, err := Open("f.csv", Prepare(c.content, Options{}, c.most))
			return err
		})
	}
}
