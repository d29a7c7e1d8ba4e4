package hubverse

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// retrospectiveSuffix names the folder beside that of the submissions in which we take files that were computed later. The
// hubverse has none, and its tools pass it over.
const retrospectiveSuffix = "_retrospective"

var (
	fileName = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\w+)-(\w+-\w+)(?:\.(?:snappy|gzip|gz|brotli|zstd|lz4|lzo|bz2))?\.(\w+)$`)
	roundID  = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\w+)$`)
	modelID  = regexp.MustCompile(`^\w+-\w+$`)
	notWord  = regexp.MustCompile(`\W`)
)

// A name is what the path of a submission says. The round is nil if the path has none of the hub's.
type name struct {
	submissions.Name
	round  *round
	format string
}

// Folder returns the folder of the submissions.
func (h *Hub) Folder() string { return h.folder }

// within returns a path from the folder of the submissions, or from that of the retrospective ones.
func (h *Hub) within(file string) (rest string, retrospective, inside bool) {
	if rest, inside = strings.CutPrefix(file, h.folder+"/"); inside {
		return rest, false, true
	}
	rest, inside = strings.CutPrefix(file, h.folder+retrospectiveSuffix+"/")
	return rest, inside, inside
}

// IsSubmission reports whether a file was meant as a submission, even if its name or its folder is wrong.
func (h *Hub) IsSubmission(file string) bool {
	base := strings.ToLower(path.Base(file))
	if _, _, inside := h.within(file); inside {
		return !strings.HasPrefix(base, "readme") && !strings.HasPrefix(base, "licen") && path.Ext(base) != ".md"
	}
	// Elsewhere, only a file at the root or among the metadata is a stray: hubs keep dated tables in many other folders.
	folder, parts := path.Dir(file), fileName.FindStringSubmatch(path.Base(file))
	return parts != nil && h.byID[parts[1]] != nil && (folder == "." || folder == MetadataFolder || folder == parts[2])
}

// ParseName reads a path that is relative to the hub's root.
func (h *Hub) ParseName(file string) (submissions.Name, submissions.Findings) {
	found := submissions.Faults{Strict: true}
	return h.parseName(file, &found).Name, found.Findings(nil, 0)
}

func (h *Hub) parseName(file string, found *submissions.Faults) (n name) {
	rest, retrospective, inside := h.within(file)
	folder, base := path.Dir(rest), path.Base(file)
	if n.Retrospective = retrospective; inside && folder != "." {
		n.Model = folder
	}
	parts := fileName.FindStringSubmatch(base)
	if parts == nil {
		found.Addf("file_name", 0, "%s is not the name of a submission; name it ROUND-TEAM-MODEL.csv or .parquet, "+
			"with only letters, digits and _ in the names of the team and the model", words.Quote(base))
		return n
	}
	if n.Model != parts[2] {
		found.Addf("file_location", 0, "the file is named for the model %s, but is not in that model's folder; move it to %s, or rename it",
			words.Quote(parts[2]), path.Join(h.folder, parts[2], base))
	}
	if n.Model == "" {
		n.Model = parts[2]
	}
	if n.round, n.format = h.byID[parts[1]], parts[3]; n.round == nil {
		found.Addf("round_id_valid", 0, "%s is not one of the hub's rounds; %s", words.Quote(parts[1]), h.suggestRound(parts[1]))
		return n
	}
	if n.Round = n.round.date; !slices.Contains(n.round.formats, n.format) {
		found.Addf("file_format", 0, "the hub takes no .%s files; write the forecasts as %s", n.format, strings.Join(n.round.formats, " or "))
	}
	return n
}

func (h *Hub) suggestRound(id string) string {
	var ids []string
	for _, r := range h.rounds {
		ids = append(ids, r.id)
	}
	if !isDate(id) || !isDate(ids[0]) {
		return words.Choose(id, ids)
	}
	at, _ := slices.BinarySearch(ids, id)
	return "use one that " + TasksFile + " lists, such as " + strings.Join(ids[max(at-1, 0):min(at+1, len(ids))], " or ")
}

// ModelID returns an id in the form TEAM-MODEL. One that lacks a team gets ours.
func ModelID(id string) string {
	if modelID.MatchString(id) {
		return id
	}
	team, model, hasTeam := strings.Cut(id, "-")
	if !hasTeam || team == "" || model == "" {
		team, model = "nowcasthub", id
	}
	return notWord.ReplaceAllString(team, "_") + "-" + notWord.ReplaceAllString(model, "_")
}

// Path returns where a submission belongs: as CSV, unless the hub takes only Parquet.
func (h *Hub) Path(n submissions.Name) string {
	folder, id, format, model := h.folder, n.Round.String(), "csv", ModelID(n.Model)
	if r := h.byDate[n.Round]; r != nil {
		if id = r.id; !slices.Contains(r.formats, "csv") && slices.Contains(r.formats, "parquet") {
			format = "parquet"
		}
	}
	if n.Retrospective {
		folder += retrospectiveSuffix
	}
	return path.Join(folder, model, id+"-"+model+"."+format)
}

// Place returns the path in the hub for a file of some name, or the name itself if that does not show it.
func (h *Hub) Place(base string) string {
	if parts := fileName.FindStringSubmatch(base); parts != nil && !isYAML(base) {
		return path.Join(h.folder, parts[2], base)
	}
	if isYAML(base) {
		return path.Join(MetadataFolder, base)
	}
	return base
}
