list.and: "{{.first}} and {{.last}}"
list.more: {one: "{{.n}} more", other: "{{.n}} more"}
range.to: to

chart.date: Date
chart.interval: Interval
chart.series: Name
chart.value: Value

figure.table: Table
figure.format.csv: CSV
figure.format.svg: SVG
figure.format.embed: Embed
figure.simulated: Simulated data.
figure.source: "Source: {{.source}}. Data of {{.date}}."
figure.source_credit: "{{.hub}}; data: {{.credit}}"
figure.open: Open at {{.hub}}
figure.embed_code: Embed this chart
figure.embed_hint: Paste this into your page. The chart stays up to date unless its address names a date.

section.nowcast: Nowcast
section.overview: Overview
section.data: Data
section.models: Models
section.scores: Scores
section.reports: Reports
section.submissions: Submissions
section.seasonality: Seasonality
section.mortality: Mortality
section.pandemic: Pandemic
section.about: About

layout.skip: Skip to the content
layout.sections: Sections
layout.menu: Menu
layout.counts: Counts as of {{.date}}.
layout.checked: Source last checked {{.time}}.
layout.commit: Commit {{.commit}}.
layout.made_with: Made with nowcasthub.
layout.api: API
layout.cite: Sources and how to cite
layout.feed: Feed
layout.keys: Use the arrow keys to read the values.

notice.simulated: Simulated data.
notice.simulated_text: Nothing on this site is real.
notice.archive: This hub is an archive.
notice.archive_text: Its last round, of {{.date}}, is {{.age}} old.
notice.failed: The last update failed.
notice.overdue: An update is overdue.
notice.stale_text: "This page may be stale: you see the hub as it was on {{.time}}."
notice.rules: The hub's rules have changed.
notice.rules_text: {one: "They rule out [[{{.n}} file]] that counted before.", other: "They rule out [[{{.n}} files]] that counted before."}
notice.problem: "A problem in the source:"

age.day: {one: "{{.n}} day", other: "{{.n}} days"}
age.week: {one: "{{.n}} week", other: "{{.n}} weeks"}
age.month: {one: "{{.n}} month", other: "{{.n}} months"}
age.year: {one: "{{.n}} year", other: "{{.n}} years"}

starting.title: The hub is starting
starting.text: It is reading, combining and scoring its files. This page reloads by itself.
starting.empty_title: This hub has no data yet
starting.empty_text: Its first nowcast appears here once counts have been committed to its source.
starting.failed_title: This hub could not read its source
starting.failed_text: Its log has the reason. It tries again on its schedule.

setup.title: "“{{.section}}” is not set up on this hub"
setup.text: Its operator can turn it on with the key {{.key}} in nowcasthub.yaml. The manual's page {{.page}} says how.

controls.show: Show

refusal.status.400: This address cannot be right
refusal.status.404: Not found
refusal.status.413: The file is too large
refusal.status.500: Something went wrong
refusal.home: Go to the current nowcast
refusal.page: There is no page at this address.
refusal.failure: This page could not be made. The hub's log has the reason.
refusal.date: The {{.name}} {{.value}} is not a date. Write it as YYYY-MM-DD.
refusal.unknown: There is no {{.name}} {{.value}}; {{.remedy}}
refusal.nearest: did you mean {{.value}}?
refusal.choices: the choices are {{.choices}}.
refusal.no_choices: there is nothing to choose from.

stratum.all: All
stratum.ages: ages {{.ages}}
stratum.label: Place or group
group.total: Total
group.all: All
group.by: By {{.columns}}
column.location: location
column.age_group: age group
column.sex: sex
column.target: target

rule.maturity: as published {{.steps}} later
rule.date: as published on {{.date}}
rule.latest: as known now
rule.oracle: as published for scoring

kind.ensemble: Ensemble
kind.built_in: Built-in model
kind.team: Team's model
kind.submitted_ensemble: Submitted ensemble

hub.title: Nowcast of {{.quantity}}
hub.quantity: "{{.pathogen}} {{.noun}}"
quantity.cases: cases
quantity.deaths: deaths
quantity.hospitalisations: hospitalisations
