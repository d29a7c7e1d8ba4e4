package mortality

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

type holding int

const (
	unstated holding = iota
	deathRates
	deathCounts
	otherCounts
)

// An hmdTitle is what the first line of a file of the Human Mortality Database says, as in
// "Chile, Life tables (period 1x1), Males".
type hmdTitle struct {
	country, sex    string
	holds           holding
	cohort, january bool
}

func parseHMDTitle(line string) (title hmdTitle) {
	for name, holds := range map[string]holding{
		"Death rates": deathRates, "Life tables": deathRates, "Deaths": deathCounts, "Exposure": otherCounts, "Population size": otherCounts,
	} {
		if country, rest, found := strings.Cut(line, ", "+name); found {
			title = hmdTitle{strings.TrimSpace(country), "", holds, strings.Contains(rest, "(cohort"), name == "Population size"}
			for _, sex := range wideSexes {
				if strings.Contains(strings.ToLower(rest), "), "+sex) {
					title.sex = sex
				}
			}
		}
	}
	return title
}

// fromHMD turns columns that are aligned with spaces into tab-separated ones, on the same lines. It renames a life table's
// Lx, which only case tells from its lx. Other tables stay as they are.
func fromHMD(content []byte) ([]byte, hmdTitle) {
	whole, err := table.Text(content)
	if err != nil {
		return content, hmdTitle{}
	}
	var title hmdTitle
	for skipped, text := 0, whole; skipped < 10 && text != ""; skipped++ {
		line, rest, _ := strings.Cut(text, "\n")
		isLifeTable := strings.Contains(line, "lx") && strings.Contains(line, "Lx")
		if isLifeTable {
			text = strings.Replace(text, "Lx", "person_years", 1)
		}
		names := strings.Fields(strings.ToLower(line))
		if slices.Contains(names, "year") && slices.Contains(names, "age") && !strings.ContainsAny(strings.TrimSpace(line), ",;|\t") {
			tabbed := []byte(strings.Repeat("\n", skipped))
			for row := range strings.Lines(text) {
				tabbed = append(append(tabbed, strings.Join(strings.Fields(row), "\t")...), '\n')
			}
			return tabbed, title
		}
		if isLifeTable {
			return []byte(strings.Repeat("\n", skipped) + text), title
		}
		if text = rest; title.holds == unstated {
			title = parseHMDTitle(strings.Join(strings.Fields(strings.TrimLeft(line, `"`)), " "))
		}
	}
	return content, title
}

// borderYear reads "1990-" and "1990+".
func borderYear(field string) (year int, border byte, found bool) {
	if len(field) != 5 || field[4] != '-' && field[4] != '+' {
		return 0, 0, false
	}
	year, err := strconv.Atoi(field[:4])
	return year, field[4], err == nil
}
