package hubverse

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// The types here mirror the JSON files, in every version of their schemas from 2 to 6.

type adminJSON struct {
	Name           string   `json:"name"`
	Maintainer     string   `json:"maintainer"`
	Contact        Contact  `json:"contact"`
	FileFormat     []string `json:"file_format"`
	TimeZone       string   `json:"timezone"`
	ModelOutputDir string   `json:"model_output_dir,omitempty"`
}

// A Contact is whom to write to about a hub.
type Contact struct {
	Name  string `json:"name"`
	Email string `json:"email"`
}

type tasksJSON struct {
	SchemaVersion string        `json:"schema_version"`
	Rounds        []roundJSON   `json:"rounds"`
	IDType        columnar.Kind `json:"output_type_id_datatype,omitempty"`
	Derived       []string      `json:"derived_task_ids,omitempty"`
}

type roundJSON struct {
	FromVariable bool            `json:"round_id_from_variable"`
	ID           string          `json:"round_id"`
	ModelTasks   []modelTaskJSON `json:"model_tasks"`
	Due          dueJSON         `json:"submissions_due"`
	FileFormat   []string        `json:"file_format,omitempty"`
	Derived      []string        `json:"derived_task_ids,omitempty"`
}

type dueJSON struct {
	RelativeTo string `json:"relative_to,omitempty"`
	Start      scalar `json:"start"`
	End        scalar `json:"end"`
}

type modelTaskJSON struct {
	TaskIDs taskIDs               `json:"task_ids"`
	Outputs map[string]outputJSON `json:"output_type"`
	Targets []Target              `json:"target_metadata"`
}

type outputJSON struct {
	IDs        *choices      `json:"output_type_id,omitempty"`
	Samples    *sampleParams `json:"output_type_id_params,omitempty"`
	IsRequired bool          `json:"is_required"`
	Value      valueRule     `json:"value"`
}

type sampleParams struct {
	IsRequired bool          `json:"is_required,omitempty"`
	Type       columnar.Kind `json:"type"`
	Fewest     int           `json:"min_samples_per_task"`
	Most       int           `json:"max_samples_per_task"`
	Compound   []string      `json:"compound_taskid_set,omitempty"`
}

type valueRule struct {
	Type    columnar.Kind `json:"type"`
	Minimum *float64      `json:"minimum,omitempty"`
	Maximum *float64      `json:"maximum,omitempty"`
}

type targetDataJSON struct {
	DateColumn string `json:"date_col"`
}

type choices struct {
	Required scalars `json:"required"`
	Optional scalars `json:"optional,omitempty"`
}

// taskIDs keep the order of their file, which is the order of the columns that we write.
type taskIDs []taskID

type taskID struct {
	name string
	choices
}

func (t *taskIDs) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return errors.New("task_ids must be an object with an entry for each task id")
	}
	for d.More() {
		key, err := d.Token()
		if err != nil {
			return err
		}
		id := taskID{name: fmt.Sprint(key)}
		if d.Decode(&id.choices) != nil {
			return fmt.Errorf(`the task id %s must have "required" and "optional", each a list of values or null`, id.name)
		}
		*t = append(*t, id)
	}
	return nil
}

func (t taskIDs) MarshalJSON() ([]byte, error) {
	var entries []string
	for _, id := range t {
		name, _ := json.Marshal(id.name) // a string always has an encoding
		values, err := json.Marshal(map[string]scalars{"required": id.Required, "optional": id.Optional})
		if err != nil {
			return nil, err
		}
		entries = append(entries, string(name)+":"+string(values))
	}
	return []byte("{" + strings.Join(entries, ",") + "}"), nil
}

// A scalar is a value as a submission must spell it, with the type that it has in the config. A missing one has no type.
type scalar struct {
	text string
	kind columnar.Kind
}

func (s *scalar) UnmarshalJSON(data []byte) error {
	switch s.text = string(data); data[0] {
	case 'n':
		s.text = columnar.Missing
	case 't', 'f':
		s.text, s.kind = strings.ToUpper(s.text), columnar.Logical
	case '"':
		if err := json.Unmarshal(data, &s.text); err != nil || s.text == columnar.Missing {
			return err
		}
		if s.kind = columnar.Text; isDate(s.text) {
			s.kind = columnar.Date
		}
	default:
		value, err := strconv.ParseFloat(s.text, 64)
		if err != nil {
			return fmt.Errorf("%.40s is not a text or a number", data)
		}
		if s.kind = columnar.Integer; strings.ContainsAny(s.text, ".eE") || math.Abs(value) > math.MaxInt32 {
			s.kind = columnar.Double
		}
		s.text = table.FormatNumber(value)
	}
	return nil
}

func (s scalar) MarshalJSON() ([]byte, error) {
	if s.kind == columnar.Integer || s.kind == columnar.Double {
		return []byte(s.text), nil
	}
	return json.Marshal(s.text)
}

// scalars are a list, or one value by itself, which R does not tell from a list of one.
type scalars []scalar

func (s *scalars) UnmarshalJSON(data []byte) error {
	if data[0] == '[' || data[0] == 'n' {
		return json.Unmarshal(data, (*[]scalar)(s))
	}
	*s = make(scalars, 1)
	return (*s)[0].UnmarshalJSON(data)
}

func (s scalars) texts() (texts []string) {
	for _, value := range s {
		texts = append(texts, value.text)
	}
	return texts
}

// widen returns the type that holds the values of two types, as R's coercion does.
func widen(a, b columnar.Kind) columnar.Kind {
	order := []columnar.Kind{"", columnar.Logical, columnar.Integer, columnar.Double, columnar.Text}
	switch {
	case a == b || b == "":
		return a
	case a == "":
		return b
	case a == columnar.Date || b == columnar.Date:
		return columnar.Text
	}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

func isDate(text string) bool {
	if len(text) != len("2006-01-02") || text[4] != '-' {
		return false
	}
	_, err := calendar.Parse(text)
	return err == nil
}

// decodeJSON places its error in the file.
func decodeJSON[T any](file File) (value T, err error) {
	text, err := table.Text(file.Content)
	if err != nil {
		return value, configError(file.Path, 0, "%v", err)
	}
	lineAt := func(offset int64) int { return 1 + strings.Count(text[:min(int(offset), len(text))], "\n") }
	err = json.Unmarshal([]byte(text), &value)
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		return value, configError(file.Path, lineAt(syntax.Offset), "this is not JSON (%v); look for a stray or missing comma, quote or bracket", err)
	}
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		return value, configError(file.Path, lineAt(wrong.Offset), "%s cannot be a JSON %s; give it the type that the hubverse schema asks for", wrong.Field, wrong.Value)
	}
	if err != nil {
		return value, configError(file.Path, 0, "%v", err)
	}
	return value, nil
}
