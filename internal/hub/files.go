package hub

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// A File is one version of a team's file. [Snapshot.Verdicts] reads the rest of it.
type File struct {
	Mark
	Round calendar.Date
	// position is among the round's verdicts, or among the strays.
	position int
	isStray  bool
}

// Files returns those that keeps chooses: the strays, and then the files of each round, newest first.
func (s *Snapshot) Files(keeps func(File) bool) (files []File) {
	for i, stray := range s.Strays {
		file := File{markOf(stray), stray.Round, i, true}
		if file.newest = true; keeps(file) {
			files = append(files, file)
		}
	}
	for _, r := range slices.Backward(s.Rounds) {
		for i, mark := range r.files {
			if file := (File{mark, r.Date, i, false}); keeps(file) {
				files = append(files, file)
			}
		}
	}
	return files
}

// Verdicts reads those of some files.
func (s *Snapshot) Verdicts(files []File) ([]round.Verdict, error) {
	verdicts := make([]round.Verdict, len(files))
	for i, file := range files {
		if file.isStray {
			verdicts[i] = s.Strays[file.position]
			continue
		}
		result, err := s.Result(file.Round)
		if err != nil {
			return nil, err
		}
		verdicts[i] = result.Verdicts[file.position]
	}
	return verdicts, nil
}
