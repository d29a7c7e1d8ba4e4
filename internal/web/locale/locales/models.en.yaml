models.headline:
  one: "{{.n}} model is behind this hub"
  other: "{{.n}} models are behind this hub"
models.lead: Teams submit nowcasts of their own. The hub combines them into ensembles, runs built-in models, and [[scores]] them all alike.
models.ensembles: Ensembles
models.teams: Teams' models
models.built_in: Built-in models
models.idle: No nowcast yet
models.activity:
  one: "{{.n}} round, {{.first}}"
  other: "{{.n}} rounds, {{.first}} to {{.last}}"
models.undescribed: Its team has not described it.
models.rounds: Rounds
models.member: Ensemble member
models.membership:
  one: In the ensemble in {{.member}} of {{.n}} round
  other: In the ensemble in {{.member}} of {{.n}} rounds
models.scored_on: "{{.group}}; see the [[scores]]"
models.relative: Error relative to uncorrected counts
models.coverage_50: Outcomes in the 50% interval
models.coverage_95: Outcomes in the 95% interval
models.strata: Strata
models.forecasts: Forecasts
models.scores_of: Mean scores of {{.model}}
models.scores_note: Against the count {{.label}} (truth rule {{.rule}}). A lower weighted interval score, WIS, is better.
models.unscored: None of its nowcasts can be scored yet. That takes the count {{.label}}, and every required quantile.
models.failed: "No new nowcast for {{.date}}: {{.reason}}."
models.withheld: "Withheld for {{.stratum}} on {{.date}}: {{.reason}}."
models.left_out: "Not in the ensemble of {{.date}} for {{.strata}}: {{.reason}}."
models.not_covered: It has no nowcast of {{.stratum}}.
models.track: What {{.model}} said, and what came
models.track_subtitle: Each round's estimate of its own date.
models.unsettled: Not yet final
models.latest: Its latest nowcast, of {{.date}}
models.latest_forecast: Its latest forecast, of {{.date}}
models.other_dates: See other dates, or compare it with other models
models.all_files: All its files
models.details: Details

calendar.title: Submission calendar
calendar.recent:
  one: The last round
  other: The last {{.n}} rounds
calendar.note: In the ensemble means in that of at least one place or group.
calendar.week_of: Week of {{.date}}
calendar.member: In the ensemble
calendar.on_time: On time, not in it
calendar.late: After the deadline
calendar.invalid: Invalid
calendar.missing: No file
calendar.own_title: When it was computed
calendar.own_note: A round that the hub computed after its deadline uses only what was known on its date.
calendar.own_on_time: By the deadline
calendar.own_late: Afterwards
calendar.own_missing: No result

method.pooled: Projects each count from how recent counts have grown, allowing for weekdays, holidays and a drifting delay. Small places and groups borrow from the total, and the intervals are learned from its own past errors.
method.chainladder: Scales up the count so far by the share that recent dates had reached after the same delay. Its intervals come from the errors of its own past nowcasts.
method.epinowcast: A Bayesian model of the expected count and of the chance that a case is reported on each later day, with effects of the weekday and a delay that drifts from week to week.
method.frozen: Takes the count reported so far as final. It shows what making no correction costs.
method.ensemble-mean: Takes the mean of the members' values, quantile by quantile. Members are the models that were on time and complete.
method.ensemble-median: Takes the median of the members' values, quantile by quantile. Members are the models that were on time and complete.
method.ensemble-weighted-mean: Takes the mean of the members' values by fixed weights, quantile by quantile.
method.ensemble-weighted-median: Takes the median of the members' values by fixed weights, quantile by quantile.
method.ensemble-linear-pool: Mixes the members' distributions, so that their disagreement widens its intervals.
method.ensemble-trained: Weighs the members, and widens its intervals, by how recent rounds had turned out at the time.

metadata.team_name: Team
metadata.model_name: Model
metadata.model_contributors: Contributors
metadata.website_url: Website
metadata.repo_url: Code
metadata.license: Licence
metadata.team_model_designation: Designation
metadata.institution_affil: Institution
metadata.methods_long: Method in full
metadata.team_funding: Funding
metadata.data_inputs: Data inputs
metadata.citation: Citation

fit.heading: "The fit: {{.stratum}}, {{.date}}"
fit.joint: Fitted jointly, as one of {{.n}} strata.
fit.holidays: These are the model's own parts, as it estimated them. Public holidays count as Sundays.
fit.retry: "An attempt was given up: {{.reason}}."
fit.method: Method
fit.draws: Draws
fit.dropped: Ruled out by the data
fit.r_hat: Largest R-hat
fit.bulk: Fewest effective, bulk
fit.tail: Fewest effective, tail
fit.divergences: Divergences
fit.curve.delay: Share of the final count that has been reported
fit.curve.report_weekday: Reporting, by the weekday of the report
fit.curve.reference_weekday: Mean delay, by the weekday of the case
fit.curve.expected: Expected final count
fit.curve.growth_rate: Growth rate
fit.curve.rt: Reproduction number
fit.curve.undated_share: Cases without a reference date
fit.odds: Factor on the odds of being reported
fit.growth_per.day: Growth of infections per day
fit.growth_per.week: Growth of infections per week
fit.rt: Rt; above 1, infections grow
fit.checks: Does the fit reproduce its data?
fit.checks_note: A statistic is missed if it lies outside 98% of the simulations.
fit.statistic: Statistic
fit.observed: In the data
fit.simulated: Simulated, 90% interval
fit.verdict: Result
fit.met: met
fit.missed: missed
fit.parameters: The parameters

statistic.all_cases: all cases
statistic.cases_reported_without_delay: cases reported without delay
statistic.cases_in_the_newest_report: cases in the newest report
statistic.cases_in_the_second_half_of_the_delays: cases in the second half of the delays
statistic.cells_without_a_case: cells without a case
statistic.the_largest_cell: the largest cell
