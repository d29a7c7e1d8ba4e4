// Package evaluation compares a hub's models: live for the leaderboard, and by a registered protocol for a report.
//
// Both ask a [Question] of some [Round]s. [Answer] marks a sheet for each round, and concludes a [Board] from the sheets.
//
// A report starts from a protocol's [History]. [Material.Report] judges its [Registration], holds the protocol against the hub
// as a plan, and evaluates the plan's questions. [Report.Files] writes the result, and [Differences] checks a published one.
package evaluation
