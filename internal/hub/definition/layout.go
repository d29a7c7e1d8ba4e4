package definition

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const (
	truthFolder       = "data-truth"
	replacedFolder    = "data-processed_replaced"
	defaultPopulation = "other_data/population_sizes.csv"
	defaultHolidays   = "other_data/public_holidays.csv"
)

// ErrNoTruth is the error of a source that has no truth file.
var ErrNoTruth = errors.New("the source has no truth data; add a CSV file of counts to " + truthFolder +
	"/, or name it as files.truth in " + config.SettingsFile)

// ErrEmpty is the error of a new hub, which has its settings but neither truth nor submissions.
var ErrEmpty = fmt.Errorf("the hub is empty: %w", ErrNoTruth)

var (
	datedName      = regexp.MustCompile(`\d{4}-\d\d-\d\d`)
	submissionName = regexp.MustCompile(`^\d{4}-\d\d-\d\d-.+\.csv(\.gz)?$`)
)

// IsSubmission reports whether a file was meant as a submission, even if its name or its folder is wrong.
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
	stem := func(file string) string { return strings.TrimSuffix(strings.TrimSuffix(file, ".gz"), ".csv") }
	candidates := slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		inPlace := strings.HasPrefix(file, truthFolder+"/") && strings.Count(file, "/") <= 2 || stem(file) == "truth"
		return !inPlace || !strings.HasSuffix(strings.TrimSuffix(file, ".gz"), ".csv") || datedName.MatchString(file)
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
