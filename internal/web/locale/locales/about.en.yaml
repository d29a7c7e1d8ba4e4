about.lead: Reports of {{.quantity}} arrive late. This hub estimates what the newest numbers will become, says how sure that is, and checks afterwards how well it did.
about.lead_forecast: This hub forecasts {{.quantity}}, says how sure that is, and checks afterwards how well it did.
about.unreadable: "The hub's own text cannot be read: {{.reason}}."
about.method: Method
about.method_delay: The hub keeps every version of the counts, and so knows [[how late reports come]]. A nowcast uses that to estimate what each count will be {{.steps}} later.
about.method_forecast: A forecast estimates counts that are still to come, starting from those reported so far, which [[late reports]] may yet raise.
about.method_rounds: In each round, several [[models]] do so independently, and each [[file is checked]] when it arrives.
about.method_ensemble:
  one: The front page shows [[{{.model}}]], which combines those that were on time and complete.
  other: The front page shows [[{{.model}}]], which combines those that were on time and complete, where there are at least {{.n}}.
about.method_trend: A trend compares the newest estimate with that of a week before or, where the model gives none, with the newest count that is nearly complete. It is stated plainly if the earlier value lies outside the 95% interval, and called likely if it lies outside the 50% interval. For a model that gives the chance of a rise, 95% and 75% are the bounds. An ensemble gives no such chance, so that of a built-in model stands beside it.
about.method_scores: Every nowcast is later [[scored]] against the count {{.label}}. A nowcast corrects for late reports only, not for cases that are never reported.
about.method_scores_forecast: Every forecast is later [[scored]] against the count {{.label}}. Cases that are never reported are in neither.
about.sources: Sources
about.credit: "Data: {{.credit}}."
about.counts: The counts run from {{.first}} to the report of {{.last}}.
about.teams: Each [[model's page]] names its authors and what it draws on.
about.licence: Licence
about.licence_text: "The hub's charts and nowcasts may be used under this licence: {{.licence}}."
about.no_licence: The hub has not named a licence for its charts and nowcasts. Ask its operator before you reuse them.
about.licence_teams: A team's nowcasts have the licence that its model's page gives, and the counts that of their source.
about.cite: How to cite
about.citation: "{{.hub}} ({{.year}}). Nowcast of {{.quantity}}, round of {{.date}}."
about.citation_forecast: "{{.hub}} ({{.year}}). Forecast of {{.quantity}}, round of {{.date}}."
about.reuse: For newsrooms
about.reuse_text: Under each chart are its table, its numbers as CSV, an SVG file with title, source and date that is ready to print, and a view to embed. Every view of a page has its own address.
about.privacy: This site sets no cookies and loads nothing from other hosts.
