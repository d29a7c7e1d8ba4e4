package offline

import (
	"path"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// checkHubverse checks any file that a pull request to a hubverse hub may bring, but for metadata.
func (s *Source) checkHubverse(validator submissions.Validator, place string, content []byte, now time.Time) submissions.Findings {
	format := s.Hub.Hubverse
	if slices.Contains(hubverse.ConfigFiles, place) {
		return format.CheckConfig(place)
	}
	if strings.HasPrefix(place, hubverse.TargetFolder+"/") {
		return format.CheckTargetData(hubverse.File{Path: place, Content: s.Hub.Settings.Tables.Apply(place, content)})
	}
	var others []string
	for _, file := range s.tree.Files {
		if path.Dir(file.Path) == path.Dir(place) {
			others = append(others, file.Path)
		}
	}
	findings := format.CheckAlone(place, others)
	if name, _ := format.ParseName(place); !now.IsZero() && name.Round != 0 && !name.Retrospective {
		deadline, _ := s.Hub.Settings.DeadlineOf(name.Round)
		findings = append(findings, validator.CheckArrival(name.Round, now.Truncate(time.Second), deadline)...)
		findings = append(findings, format.CheckOpen(name.Round, now.In(deadline.Location()), validator.Rules)...)
	}
	_, own := validator.Validate(place, content)
	return append(findings, own...)
}

// existenceCheck names the check that a missing file fails.
func (s *Source) existenceCheck(name string) submissions.Check {
	if s.Hub.Hubverse != nil && s.Hub.IsMetadata(s.Hub.Hubverse.Place(path.Base(name))) {
		return "metadata_file_exists"
	}
	return "file_exists"
}
