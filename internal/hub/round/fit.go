package round

import (
	"fmt"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Fit returns one of the hub's own tables in the form that its tasks ask for. In the German layout that is as it is.
func Fit(hub *definition.Hub, t *submissions.Table) (*submissions.Table, error) {
	if hub.Hubverse == nil {
		return t, nil
	}
	fitted, err := hub.Hubverse.Fit(hub.Spec, t)
	if err == nil && fitted.Len() == 0 {
		return nil, fmt.Errorf("the hub asks for none of its forecasts; see %s", hubverse.TasksFile)
	}
	return fitted, err
}

// CheckOwn returns the first reason why a hubverse hub would refuse a file that [submissions.Spec.Marshal] wrote, or nil.
func CheckOwn(hub *definition.Hub, name submissions.Name, csv []byte) error {
	if hub.Hubverse == nil {
		return nil
	}
	path, content, err := hub.File(name, csv)
	if err != nil {
		return err
	}
	if table, findings := (submissions.Validator{Spec: hub.Spec, Rules: hub.Settings.Rules()}).Validate(path, content); table == nil {
		return fmt.Errorf("the hub would refuse it (%s): %s", findings[0].Check, findings[0].Message)
	}
	return nil
}
