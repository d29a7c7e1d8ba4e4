package submissions

import (
	"path"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// The folders of a hub in the German layout. Each holds a folder for each model.
const (
	Folder              = "data-processed"
	RetrospectiveFolder = "data-processed_retrospective"
)

// A Name is what the path of a submission says about it.
type Name struct {
	Model string
	Round calendar.Date
	// Retrospective is set for a file that its team has marked as computed after its round.
	Retrospective bool
}

// fileName returns "ROUND-MODEL.csv".
func (n Name) fileName() string { return n.Round.String() + "-" + n.Model + ".csv" }

// Path returns where the file belongs, relative to the hub's root and with forward slashes.
func (n Name) Path() string {
	if n.Retrospective {
		return path.Join(RetrospectiveFolder, n.Model, n.fileName())
	}
	return path.Join(Folder, n.Model, n.fileName())
}

// ParseName reads a path that is relative to the hub's root. If there are findings, the name holds as much as could be
// read, and the rest is zero.
func ParseName(file string) (Name, Findings) {
	name, found := parseName(file)
	return name, found.Findings(nil, 0)
}

func parseName(file string) (name Name, found Faults) {
	parts := strings.Split(file, "/")
	base := parts[len(parts)-1]
	name.Retrospective = parts[0] == RetrospectiveFolder
	inPlace := len(parts) == 3 && (parts[0] == Folder || name.Retrospective)
	if inPlace {
		name.Model = parts[1]
	}
	stem, isTable := table.Stem(base)
	const dateLength = len("2006-01-02")
	round, err := calendar.Parse(stem[:min(dateLength, len(stem))])
	if err == nil {
		name.Round = round
	}
	if !isTable || err != nil || len(stem) < dateLength+2 || stem[dateLength] != '-' {
		example := "YYYY-MM-DD-MODEL.csv"
		if inPlace {
			example = "YYYY-MM-DD-" + name.Model + ".csv"
		}
		found.Addf(checkFileName, 0, "%s is not the name of a submission; name it %s, with the forecast date", words.Quote(base), example)
		return name, found
	}
	switch named := (Name{stem[dateLength+1:], round, name.Retrospective}); {
	case !inPlace:
		found.Addf(checkFileLocation, 0, "the file is not in its model's folder; move it to %s", named.Path())
		return named, found
	case named.Model != name.Model:
		found.Addf(checkFileLocation, 0, "the file is named for the model %s, but its folder is %s; rename it to %s, or move it to %s",
			words.Quote(named.Model), words.Quote(name.Model), name.fileName(), named.Path())
	}
	return name, found
}
