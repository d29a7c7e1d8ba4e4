// Package hubverse knows the format of the hubverse (https://hubverse.io): its config, submissions, metadata and target data, and
// the checks of its R package hubValidations. A [Hub] maps all that to our tasks, as a [submissions.Dialect].
//
// It works on the contents of files. It runs no code of a hub's, and follows no reference to another host.
package hubverse

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// The places of a hub's files.
const (
	AdminFile       = "hub-config/admin.json"
	TasksFile       = "hub-config/tasks.json"
	TargetDataFile  = "hub-config/target-data.json"
	SchemaFile      = "hub-config/model-metadata-schema.json"
	ValidationsFile = "hub-config/validations.yml"
	OutputFolder    = "model-output"
	MetadataFolder  = "model-metadata"
	TargetFolder    = "target-data"
)

// ConfigFiles are the files that [Open] reads. It needs the first two.
var ConfigFiles = []string{AdminFile, TasksFile, TargetDataFile, SchemaFile, ValidationsFile}

// A File is a path within a hub, with its content.
type File struct {
	Path    string
	Content []byte
}

// A ConfigError is a fault in one of the [ConfigFiles].
type ConfigError struct{ Fault table.Error }

func (e *ConfigError) Error() string { return e.Fault.Error() }

func configError(file string, line int, format string, args ...any) error {
	return &ConfigError{table.Error{File: file, Line: line, Message: fmt.Sprintf(format, args...)}}
}

// A Hub is a hub's config. Once it is set up, it is safe for concurrent use.
type Hub struct {
	Name, Maintainer string
	Contact          Contact
	Zone             *time.Location
	// Targets has each target once, in the order of the config.
	Targets []Target
	// NotRun names the checks in validations.yml that we have no version of, each with the reason.
	NotRun []string

	folder  string
	version int
	limits  limits.Input
	rounds  []*round // by date
	byID    map[string]*round
	byDate  map[calendar.Date]*round
	// kinds has the type of each column over all rounds, or none where the config has only missing values.
	kinds      map[string]columnar.Kind
	dateColumn string
	mapping
	optional optionalChecks
	schema   func() (*jsonschema.Schema, error)
}

var schemaVersion = regexp.MustCompile(`v(\d+)\.\d+`)

// Open reads a hub's config files. Its error is a [*ConfigError].
func Open(files []File, most limits.Input) (*Hub, error) {
	find := func(name string) (File, bool) {
		i := slices.IndexFunc(files, func(f File) bool { return f.Path == name })
		if i < 0 {
			return File{Path: name}, false
		}
		return files[i], true
	}
	h := &Hub{limits: most, byID: map[string]*round{}, byDate: map[calendar.Date]*round{}, kinds: map[string]columnar.Kind{}}
	admin, hasAdmin := find(AdminFile)
	if !hasAdmin {
		return nil, configError(AdminFile, 0, "the file is missing; a hubverse hub needs it for its file formats and time zone")
	}
	formats, err := h.readAdmin(admin)
	if err != nil {
		return nil, err
	}
	tasks, _ := find(TasksFile)
	if err := h.readTasks(tasks, formats); err != nil {
		return nil, err
	}
	if file, has := find(TargetDataFile); has {
		config, err := decodeJSON[targetDataJSON](file)
		if h.dateColumn = config.DateColumn; err != nil {
			return nil, err
		}
	}
	if file, has := find(ValidationsFile); has {
		if err := h.readValidations(file); err != nil {
			return nil, err
		}
	}
	h.schema = compileOnce(find(SchemaFile))
	h.mapColumns()
	return h, nil
}

func (h *Hub) readAdmin(file File) (formats []string, err error) {
	admin, err := decodeJSON[adminJSON](file)
	if err != nil {
		return nil, err
	}
	h.Name, h.Maintainer, h.Contact = admin.Name, admin.Maintainer, admin.Contact
	if h.Zone, err = time.LoadLocation(admin.TimeZone); err != nil || admin.TimeZone == "" || admin.TimeZone == "Local" {
		return nil, configError(file.Path, 0, "timezone: %s is not a time zone; write one such as US/Eastern or UTC", words.Quote(admin.TimeZone))
	}
	if h.folder = path.Clean(cmp.Or(admin.ModelOutputDir, OutputFolder)); !filepath.IsLocal(h.folder) || strings.Contains("/"+h.folder, "/.") {
		return nil, configError(file.Path, 0, "model_output_dir: %s is not a folder within the hub; name one such as model-output", words.Quote(h.folder))
	}
	if len(admin.FileFormat) == 0 {
		return nil, configError(file.Path, 0, `file_format is missing; list the formats that the hub takes, as in ["csv", "parquet"]`)
	}
	return admin.FileFormat, nil
}

func (h *Hub) readTasks(file File, formats []string) error {
	config, err := decodeJSON[tasksJSON](file)
	if err != nil {
		return err
	}
	version := schemaVersion.FindStringSubmatch(config.SchemaVersion)
	if version == nil {
		return configError(file.Path, 0, "schema_version: %s names no version; give the address of the schema that the file follows",
			words.Quote(config.SchemaVersion))
	}
	h.version, _ = strconv.Atoi(version[1])
	for i, r := range config.Rounds {
		if r.FileFormat == nil {
			r.FileFormat = formats
		}
		if r.Derived == nil {
			r.Derived = config.Derived
		}
		if err := h.addRounds(r); err != nil {
			return configError(file.Path, 0, "round %d: %v", i+1, err)
		}
	}
	if len(h.byID) == 0 {
		return configError(file.Path, 0, "there are no rounds; add one to rounds, with its model tasks")
	}
	if config.IDType != "" && config.IDType != "auto" {
		h.kinds[idColumn] = config.IDType
	}
	h.rounds = slices.SortedFunc(maps.Values(h.byID), func(a, b *round) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.id, b.id)) })
	for _, r := range h.rounds {
		h.byDate[r.date] = r
	}
	return nil
}

// Rounds returns the dates of the rounds, ascending.
func (h *Hub) Rounds() []calendar.Date { return slices.Sorted(maps.Keys(h.byDate)) }

func (h *Hub) lastRound() *round { return h.rounds[len(h.rounds)-1] }

// Window returns the first and the last day on which a round takes files.
func (h *Hub) Window(date calendar.Date) (opens, closes calendar.Date, isRound bool) {
	if r := h.byDate[date]; r != nil {
		return r.opens, r.closes, true
	}
	return 0, 0, false
}
