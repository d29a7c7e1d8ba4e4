package scaffold

import (
	"bytes"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

func TestANewConfigFollowsTheSchemasOfTheHubverse(t *testing.T) {
	files, err := filesOf(definition.HubverseLayout, time.Date(2026, time.March, 4, 0, 0, 0, 0, time.UTC))
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, file := range files {
		if path.Ext(file.Path) != ".json" || file.Path == hubverse.SchemaFile {
			continue
		}
		name := strings.TrimSuffix(path.Base(file.Path), ".json") + "-schema.json"
		schema, err := jsonschema.NewCompiler().Compile(sharedtest.Path(t, "hubverse/schemas/v6.0.0/"+name))
		if err != nil {
			t.Fatal(err)
		}
		config, err := jsonschema.UnmarshalJSON(bytes.NewReader(file.Content))
		if checked++; err == nil {
			err = schema.Validate(config)
		}
		if err != nil {
			t.Errorf("%s: %v", file.Path, err)
		}
	}
	if checked != 3 {
		t.Errorf("checked %d files, want admin, tasks and target data", checked)
	}
}
