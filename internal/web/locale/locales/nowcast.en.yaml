measure.unit: Unit
measure.counts: Counts
measure.rates: Per 100,000
measure.rate: "{{.quantity}} per 100,000 people"
measure.per.day:
  one: "{{.quantity}} per day"
  other: "{{.quantity}} in {{.n}} days"
measure.per.week:
  one: "{{.quantity}} per week"
  other: "{{.quantity}} in {{.n}} weeks"
measure.period.day:
  one: "{{.date}}"
  other: the {{.n}} days to {{.date}}
measure.period.week:
  one: the week to {{.date}}
  other: the {{.n}} weeks to {{.date}}

band.50: "50% interval"
band.90: "90% interval"
band.95: "95% interval"
series.nowcast: Nowcast
series.forecast: Forecast
series.future: Future
series.reported_by: Reported by {{.date}}
series.now: Known now
series.frozen: As first reported
series.threshold: Threshold

chance.over: over {{.bound}}
chance.under: under {{.bound}}
trend.label: Trend
trend.above: Rising
trend.probably_above: Likely rising
trend.unclear: No clear trend
trend.probably_below: Likely falling
trend.below: Falling
side.above: Above
side.probably_above: Likely above
side.unclear: Too close to call
side.probably_below: Likely below
side.below: Below

front.headline: About {{.value}} {{.quantity}} expected for {{.period}}
front.headline_target: "{{.quantity}}: about {{.value}} expected for {{.period}}"
front.headline_reported: "{{.value}} {{.quantity}} reported for {{.period}}"
front.headline_nothing: Nothing has been reported for {{.period}}
front.round_of: round of {{.date}}
front.data_today: data of today, {{.date}}
front.data_yesterday: data of yesterday, {{.date}}
front.data_older: data of {{.date}}, {{.age}} old
front.no_data: There are no data for {{.date}}. They run from {{.first}} to {{.last}}.
front.reported: Reported so far
front.reported_then: Reported by then
front.reported_share: "{{.share}} of the estimate"
front.change:
  one: "{{.change}} on a week before."
  other: "{{.change}} on {{.n}} weeks before; newer counts are incomplete."
front.rise_chance: "Chance of a rise: {{.chance}}."
front.judge: by [[{{.model}}]]
front.interval_note: Meant to hold 19 of 20 outcomes
front.within: That is within the 50% interval.
front.difference: "{{.change}} on the threshold."
front.second_opinion: For comparison, the built-in model [[{{.model}}]] expects {{.value}} on average.
front.beyond: That is beyond the {{.interval}}.
front.threshold: Threshold of {{.threshold}}
front.threshold_chance: Chance of more than {{.threshold}}
front.later: Later observed
front.later_note: as known on {{.date}}
front.model_lacks: "{{.model}} has no nowcast of {{.stratum}} for {{.date}}, nor for the 7 days before."
front.none: There is neither an ensemble nor a built-in nowcast for this date and stratum. Choose another below, or a team's model.
front.older: "{{.model}} has no nowcast for {{.date}}. Shown is its newest, of {{.older}}."
front.no_ensemble:
  one: "There is no ensemble here: it needs a complete nowcast from at least one model. Shown instead is the built-in model {{.model}}."
  other: "There is no ensemble here: it needs complete nowcasts from at least {{.n}} models. Shown instead is the built-in model {{.model}}."
front.subtitle: What has been reported, and what it is expected to become once late reports are in
front.subtitle_forecast: What has been reported, and what is expected next
front.subtitle_counts: As reported. The newest values may still rise.
front.description: Line chart. {{.headline}}. Its table has the values.
front.by: "{{.point}} of [[{{.model}}]], {{.date}}."
front.log_note: The scale is logarithmic.
front.computed_late: Computed after the round's deadline, from what was known on {{.date}}.
front.provisional: Provisional until {{.time}}.
front.retrospective: "Retrospective: it arrived after its round, and is in no ensemble or score."
front.date: Data of
front.previous: Previous round
front.next: Next round
front.models: Models
front.model_count:
  one: "{{.n}} model"
  other: "{{.n}} models"
front.why: Why the newest counts are too low
front.why_text: A case is counted on the date to which it belongs, but its report can take days or weeks to arrive. So the newest numbers always seem to fall. A nowcast estimates what they will become. [[See the delays in these data]].
front.bands_text: The outcome should lie in the dark band half of the time, and in the light band 19 times in 20. The [[scores]] show how often it did.
front.about_model: About [[{{.model}}]]
front.members: Who is in this ensemble
front.combination:
  one: "The {{.method}} of {{.n}} model:"
  other: "The {{.method}} of {{.n}} models:"
front.left_out:
  one: "{{.n}} model left out"
  other: "{{.n}} models left out"

combination.mean: mean
combination.median: median
combination.weighted-mean: weighted mean
combination.weighted-median: weighted median
combination.linear-pool: linear pool
combination.trained: trained mean

reason.it_does_not_cover_this_stratum: it does not cover this stratum
reason.it_is_an_ensemble_itself: it is an ensemble itself
reason.its_file_is_invalid: its file is invalid
reason.its_file_is_retrospective: its file is retrospective
reason.its_file_was_withdrawn: its file was withdrawn

display.scale: Scale
display.linear: Linear
display.log: Log
display.span: Period
display.recent: Recent
display.all: All
display.point: Estimate
display.median: Median
display.mean: Mean
display.bands: Intervals
display.both: Both
display.50: "50%"
display.95: "95%"
display.none: "None"
display.counts: Reported counts
display.then: At that date
display.now: Known now
display.frozen: First reported
display.show: Show
display.hide: Hide

alert.heading: Data alert.
alert.elsewhere: The newest report is unusual in {{.strata}}. See the [[overview]].
alert.stratum_gone: Nothing has been reported for {{.steps}}.
alert.no_report: Nothing was reported on {{.date}}, when about {{.usual}} cases are usual. They may come with a later report.
alert.downward_revision: The report of {{.date}} withdrew {{.size}} cases; no recent one had withdrawn more than {{.usual}}.
alert.backlog: The report of {{.date}} added {{.size}} cases; no recent one had added more than {{.usual}}. It may hold a backlog.
alert.report_overdue: No report has come since that of {{.date}}.
