package api

import (
	"maps"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
)

// These are the parts of OpenAPI 3.1 that the description needs.
type (
	description struct {
		OpenAPI string              `json:"openapi"`
		Info    info                `json:"info"`
		Servers []base              `json:"servers"`
		Paths   map[string]pathItem `json:"paths"`
	}
	info struct {
		Title       string `json:"title"`
		Version     string `json:"version"`
		Description string `json:"description"`
	}
	base struct {
		URL string `json:"url"`
	}
	pathItem struct {
		Get operation `json:"get"`
	}
	operation struct {
		ID         string            `json:"operationId"`
		Summary    string            `json:"summary"`
		Parameters []argument        `json:"parameters"`
		Responses  map[string]answer `json:"responses"`
	}
	argument struct {
		Name        string `json:"name"`
		In          string `json:"in"`
		Description string `json:"description"`
		Schema      schema `json:"schema"`
	}
	answer struct {
		Description string           `json:"description"`
		Content     map[string]media `json:"content"`
	}
	media struct {
		Schema schema `json:"schema"`
	}
	schema struct {
		Type        []string          `json:"type"`
		Format      string            `json:"format,omitempty"`
		Description string            `json:"description,omitempty"`
		Enum        []string          `json:"enum,omitempty"`
		Items       *schema           `json:"items,omitempty"`
		Properties  map[string]schema `json:"properties,omitempty"`
		Required    []string          `json:"required,omitempty"`
	}
)

func schemaOf(k kind, meaning string) schema {
	if k == day || k == moment {
		return schema{Type: []string{string(text)}, Format: string(k), Description: meaning}
	}
	return schema{Type: []string{string(k)}, Description: meaning}
}

func listOf(item schema) schema { return schema{Type: []string{"array"}, Items: &item} }

func objectOf(properties map[string]schema) schema {
	return schema{Type: []string{"object"}, Properties: properties, Required: slices.Sorted(maps.Keys(properties))}
}

func orNull(s schema) schema {
	s.Type = append(s.Type, "null")
	return s
}

func operationOf(name, summary string, parameters []parameter, body schema) pathItem {
	refused := map[string]media{jsonType: {objectOf(map[string]schema{"error": schemaOf(text, "What is wrong, and the remedy.")})}}
	op := operation{ID: name, Summary: summary, Responses: map[string]answer{
		"200":     {summary, map[string]media{jsonType: {body}, csvType: {schemaOf(text, "The same rows. The header Link has the next page.")}}},
		"default": {"A bad parameter (400), or no cycle yet (503).", refused},
	}}
	for _, p := range parameters {
		s := schemaOf(p.kind, "")
		if p.kind == text {
			s.Enum = p.choices
		} else if p.choices != nil {
			p.meaning += " The hub has " + strings.Join(p.choices, ", ") + "."
		}
		if p.many {
			s = listOf(s)
		}
		op.Parameters = append(op.Parameters, argument{p.name, "query", p.meaning, s})
	}
	return pathItem{op}
}

// describe has this hub's own stratum columns and models.
func describe(s *hub.Snapshot) description {
	d := description{
		OpenAPI: "3.1.0", Servers: []base{{"."}}, Paths: map[string]pathItem{},
		Info: info{s.Hub.Settings.Title, "1", "The data of a nowcasting hub. Later versions may add parameters and fields, but keep those that there are."},
	}
	for _, e := range endpoints(s) {
		row := map[string]schema{}
		for _, c := range e.columns {
			row[c.name] = orNull(schemaOf(c.kind, c.meaning))
		}
		d.Paths["/"+e.name] = operationOf(e.name, e.summary, e.allParameters(), objectOf(map[string]schema{
			"simulated": schemaOf(boolean, "Whether the data are simulated."), "data": listOf(objectOf(row)),
			"next": orNull(schemaOf(text, "The address of the next page, relative to this one. Even a short page may have one.")),
		}))
	}
	d.Paths["/"+statusName] = operationOf(statusName, "Whether the hub is up to date.", []parameter{formatParameter}, statusSchema())
	return d
}

func statusSchema() schema {
	fields := map[string]schema{}
	for _, c := range statusColumns {
		fields[c.name] = schemaOf(c.kind, c.meaning)
	}
	fields["problems"] = listOf(fields["problems"])
	fields["alerts"] = listOf(objectOf(map[string]schema{
		"kind": schemaOf(text, "What is unusual."), "date": schemaOf(day, "The report's date."), "message": fields["alerts"],
		"stratum": orNull(listOf(schemaOf(text, "A value for each stratum column."))),
	}))
	status := objectOf(fields)
	status.Required = slices.DeleteFunc(status.Required, func(name string) bool { return name == "checked" || name == "commit" || name == "current_round" })
	return status
}
