data.kicker: Why the newest counts are too low
data.headline: A date's first report holds {{.share}} of its final count
data.headline_unrevised: These data show no late reports
data.lead: Later reports fill in the rest. Until they have, the curve bends down at its end, whatever the epidemic does. The [[nowcast]] corrects for that.
data.lead_unrevised: The hub has at most one version of each value here, so it cannot show how they are revised.
data.reached: Delay until {{.share}} is known
data.final: Delay until taken as final
data.withdrawn: Corrections downwards
data.basis: Dates from {{.from}} to {{.to}}
data.delay_in.day: Delay in days
data.delay_in.week: Delay in weeks
data.versions: The same series, as it was published week after week
data.versions_subtitle: Each line is one version, labelled with its date.
data.when: When the reports arrive
data.when_text: "Each row of the triangle is one date, and fills from left to right as its reports come in. The empty corner is what has not been reported yet: a nowcast estimates it from the rows above."
data.triangle: The reporting triangle
data.triangle_subtitle: Orange cells are corrections downwards.
data.reference_date: Reference date
data.change: Reported at this delay
data.completeness: How much is known after each delay
data.share_of_final: Share of the final count
data.varies: The delay is not always the same
data.varies_text: Offices close at weekends and fall behind in a wave. A good nowcast has to follow such changes, and they are a main reason why it is uncertain.
data.weekday: Weekday
data.by_weekday: Mean delay, by the weekday of the case
data.reports_by_weekday: Reports, by the weekday on which they arrive
data.share_of_reports: Share of all reported cases
data.over_time: How fast reporting has been over time
data.over_time_subtitle: Each point pools a week of dates whose count is final.
data.after: "{{.steps}} later"
data.at_once: Without delay
