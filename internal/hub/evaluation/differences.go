package evaluation

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// agree allows for processors that round differently.
func agree(stated, recomputed string) bool {
	if stated == recomputed {
		return true
	}
	a, notA := strconv.ParseFloat(stated, 64)
	b, notB := strconv.ParseFloat(recomputed, 64)
	return notA == nil && notB == nil && math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b))
}

// Differences names each place where the stated content of a file is not the recomputed one.
func Differences(recomputed File, stated []byte) []string {
	if bytes.Equal(stated, recomputed.Content) {
		return nil
	}
	theirs, err := table.Text(stated)
	if err != nil {
		return []string{fmt.Sprintf("%s: %v", recomputed.Name, err)}
	}
	ours, _ := table.Text(recomputed.Content) // we have just read or written it
	if path.Ext(recomputed.Name) == ".csv" {
		return tableDifferences(recomputed.Name, theirs, ours)
	}
	return textDifferences(recomputed.Name, strings.ReplaceAll(theirs, "\r\n", "\n"), strings.ReplaceAll(ours, "\r\n", "\n"))
}

// rowKey returns the cells that tell a row from the others: those up to the model, and the level or rival after it.
func rowKey(header, row []string) string {
	n := max(slices.Index(header, "model"), slices.Index(header, "against"), slices.Index(header, "level"), 0) + 1
	return strings.Join(slices.DeleteFunc(slices.Clone(row[:n]), func(cell string) bool { return cell == "" }), ", ")
}

// tableDifferences pairs rows by their keys, so that one changed rank does not misalign all that follow.
func tableDifferences(name, stated, recomputed string) (found []string) {
	ours, _ := csv.NewReader(strings.NewReader(recomputed)).ReadAll() // we have just written it
	theirs, err := csv.NewReader(strings.NewReader(stated)).ReadAll()
	if err != nil || len(theirs) == 0 || !slices.Equal(theirs[0], ours[0]) {
		return []string{fmt.Sprintf("%s is not a table with the columns %s", name, strings.Join(ours[0], ", "))}
	}
	header, waiting := ours[0], map[string][][]string{}
	for _, row := range ours[1:] {
		waiting[rowKey(header, row)] = append(waiting[rowKey(header, row)], row)
	}
	for i, row := range theirs[1:] {
		key := rowKey(header, row)
		if len(waiting[key]) == 0 {
			found = append(found, fmt.Sprintf("%s:%d: the recomputed report has no row for %s", name, i+2, key))
			continue
		}
		for j, cell := range waiting[key][0] {
			if !agree(row[j], cell) {
				found = append(found, fmt.Sprintf("%s:%d: %s of %s is %s, but recomputed it is %s", name, i+2, header[j], key, row[j], cell))
			}
		}
		waiting[key] = waiting[key][1:]
	}
	for _, row := range ours[1:] {
		if key := rowKey(header, row); len(waiting[key]) > 0 {
			found, waiting[key] = append(found, fmt.Sprintf("%s lacks the row for %s", name, key)), waiting[key][1:]
		}
	}
	return found
}

// A piece is a number, a word, or any other character.
var piece = regexp.MustCompile(`-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|\pL+|(?s:.)`)

// textDifferences names differing numbers until the texts part in another way.
func textDifferences(name, stated, recomputed string) (found []string) {
	theirs, ours, line := piece.FindAllString(stated, -1), piece.FindAllString(recomputed, -1), 1
	for i := range min(len(theirs), len(ours)) {
		if theirs[i] == "\n" {
			line++
		}
		if agree(theirs[i], ours[i]) {
			continue
		}
		before := strings.Join(strings.Fields(strings.Join(theirs[max(i-12, 0):i], "")), " ")
		found = append(found, fmt.Sprintf("%s:%d: after %s it has %s, but recomputed it has %s", name, line, words.Quote(before), words.Quote(theirs[i]), words.Quote(ours[i])))
		if !strings.ContainsAny(theirs[i], "0123456789") || !strings.ContainsAny(ours[i], "0123456789") {
			return found
		}
	}
	if len(theirs) != len(ours) {
		found = append(found, fmt.Sprintf("%s:%d: it ends otherwise than the recomputed file", name, line))
	}
	return found
}
