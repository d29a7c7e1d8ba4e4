package definition

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const (
	truthFolder       = "data-truth"
	replacedFolder    = "data-processed_replaced"
	defaultPopulation = "other_data/population_sizes"
	defaultHolidays   = "other_data/public_holidays"
)

// A Layout is a way to arrange a hub's files.
type Layout string

// The layouts.
const (
	GermanLayout   Layout = "german"
	HubverseLayout Layout = "hubverse"
)

// ParseLayout reads the name of a layout.
func ParseLayout(text string) (Layout, error) {
	if layout := Layout(strings.ToLower(text)); layout == GermanLayout || layout == HubverseLayout {
		return layout, nil
	}
	return "", fmt.Errorf("%s is not a layout; write german or hubverse", words.Quote(text))
}

// Layout returns the hub's layout.
func (h *Hub) Layout() Layout {
	if h.Hubverse != nil {
		return HubverseLayout
	}
	return GermanLayout
}

// ErrNoTruth is the error of a source that has no truth file.
var ErrNoTruth = errors.New("the source has no truth data; add a CSV file of counts to " + truthFolder +
	"/, or name it as files.truth in " + config.SettingsFile)

// ErrEmpty is the error of a new hub, which has its settings but neither truth nor submissions.
var ErrEmpty = fmt.Errorf("the hub is empty: %w", ErrNoTruth)

var (
	datedName      = regexp.MustCompile(`\d{4}-\d\d-\d\d`)
	submissionName = regexp.MustCompile(`^\d{4}-\d\d-\d\d-.+\.(csv|tsv|xlsx)(\.gz)?$`)
)

// IsSubmission reports whether a file was meant as a submission, even if its name or its folder is wrong.
func (h *Hub) IsSubmission(file string) bool {
	if h.Hubverse != nil {
		return h.Hubverse.IsSubmission(file) && !h.IsMetadata(file)
	}
	return IsSubmission(file)
}

// File returns the place and the content that a table has in the hub, from what [submissions.Spec.Marshal] wrote of it.
func (h *Hub) File(name submissions.Name, csv []byte) (file string, content []byte, err error) {
	if file, content = h.Spec.Path(name), csv; h.Hubverse != nil {
		content, err = h.Hubverse.Encode(file, csv)
	}
	return file, content, err
}

// Prepare gives a submission the hub's options for tables. The hubverse allows none.
func (h *Hub) Prepare(file string, content []byte) []byte {
	if h.Hubverse != nil {
		return content
	}
	return h.Settings.Tables.Apply(file, content)
}

// IsSubmission is [Hub.IsSubmission] in the German layout.
func IsSubmission(file string) bool {
	top, _, _ := strings.Cut(file, "/")
	base := strings.ToLower(path.Base(file))
	if top != submissions.Folder && top != submissions.RetrospectiveFolder {
		return top != truthFolder && top != replacedFolder && strings.Count(file, "/") <= 2 && submissionName.MatchString(base)
	}
	_, isMetadata := submissions.IsMetadata(file)
	return !isMetadata && !strings.HasPrefix(base, "readme") && !strings.HasPrefix(base, "licen") && path.Ext(base) != ".md"
}

// findTruth passes over dated snapshots, and over copies whose names extend that of the original ("_preprocessed").
func findTruth(paths []string) (string, error) {
	stem := func(file string) string {
		stem, _ := table.Stem(file)
		return stem
	}
	candidates := slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		inPlace := strings.HasPrefix(file, truthFolder+"/") && strings.Count(file, "/") <= 2 || stem(file) == "truth"
		_, isTable := table.Stem(file)
		return !inPlace || !isTable || datedName.MatchString(file)
	})
	originals := slices.DeleteFunc(slices.Clone(candidates), func(file string) bool {
		return slices.ContainsFunc(candidates, func(other string) bool { return strings.HasPrefix(stem(file), stem(other)+"_") })
	})
	switch len(originals) {
	case 0:
		if slices.Contains(paths, config.SettingsFile) && !slices.ContainsFunc(paths, IsSubmission) {
			return "", ErrEmpty
		}
		return "", ErrNoTruth
	case 1:
		return originals[0], nil
	}
	return "", fmt.Errorf("the truth could be any of %s; name one as files.truth in %s", words.List(originals, 5), config.SettingsFile)
}

type subject struct{ pathogen, target, quantity string }

// guessSubject reads a path such as data-truth/COVID-19/COVID-19_hospitalizations.csv.
func guessSubject(truthPath string) subject {
	parts := strings.Split(truthPath, "/")
	if len(parts) != 3 || parts[0] != truthFolder {
		return subject{}
	}
	for _, known := range []struct{ word, quantity string }{{"hosp", "hospitalisations"}, {"death", "deaths"}, {"case", "cases"}} {
		if strings.Contains(strings.ToLower(parts[2]), known.word) {
			return subject{parts[1], "inc " + known.word, known.quantity}
		}
	}
	return subject{}
}
