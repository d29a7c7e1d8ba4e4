package api

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/truth"
)

// reserved are the names that the endpoints with strata use themselves. A stratum column with one of them gets a prefix.
var reserved = []string{
	"model", "date", "from", "to", "as_of", "versions", "format", "limit", "cursor", "status", "type", "type_id", "quantile", "value", "count",
	"window_sum", "reference_date", "report_date", "note",
}

func stratumName(column string) string {
	if slices.Contains(reserved, column) {
		return "stratum_" + column
	}
	return column
}

func stratumFields(s *hub.Snapshot) (parameters []parameter, columns []column) {
	known := definition.StratumValues(s.Hub.Spec)
	for _, name := range s.Hub.Spec.StratumColumns {
		parameters = append(parameters, parameter{name: stratumName(name), kind: text, meaning: "Only the strata with these values.", choices: known[name], many: true})
		columns = append(columns, column{stratumName(name), text, "One of this hub's stratum columns."})
	}
	return parameters, columns
}

func (q *query) keepsStratum(s *hub.Snapshot, stratum truth.Stratum) bool {
	for i, value := range stratum.Values() {
		if !q.keeps(stratumName(s.Hub.Spec.StratumColumns[i]), value) {
			return false
		}
	}
	return true
}
