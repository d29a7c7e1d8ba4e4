package demo

import (
	"fmt"

	"github.com/nowcasthub/nowcasthub/calendar"
)

const protocol = `# A protocol for the simulated hub.
title: %s
description: Which of the simulated teams nowcasts best, and does the ensemble do better than they do?
period: {from: %s, to: %s}
models: [sim-steady, sim-bold, sim-cautious, sim-low, sim-regional, ensemble-mean]
baseline: frozen
ensemble: ensemble-median
primary:
  name: main
  truth: maturity:%d
  scales: [natural, log]
secondary:
  - name: after two weeks
    truth: maturity:14
`

// protocolExample registers two studies on the day before the first round. In a new demo one is final, and one is under way.
func protocolExample(registered calendar.Date) example {
	const weeks = 4 * 7
	return example{files: []file{
		{"protocols/first-month.yaml", fmt.Appendf(nil, protocol, "The first four weeks", registered+1, registered+weeks, maturity)},
		{"protocols/second-month.yaml", fmt.Appendf(nil, protocol, "The second four weeks", registered+weeks+1, registered+2*weeks, maturity)},
	}}
}
