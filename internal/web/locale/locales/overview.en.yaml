overview.headline_rising: Likely rising in {{.rising}} of {{.all}} places and groups
overview.headline_falling: Likely falling in {{.falling}} of {{.all}} places and groups
overview.headline_mixed: Likely rising in {{.rising}} of {{.all}} places and groups, and falling in {{.falling}}
overview.headline_unclear: No place or group has a clear trend
overview.headline_none: All places and groups
overview.lead: Each estimate allows for the reports that are still to come, and its trend compares it with a week before.
overview.lead_forecast: A trend compares the forecast with the model's estimate of a week before, or else with the newest count that is nearly complete.
overview.target: Target
overview.subtitle: "{{.measure}}, for {{.period}}"
overview.by: Median of
overview.model: "[[{{.model}}]]"
overview.older:
  one: "{{.n}} estimate is from an earlier round."
  other: "{{.n}} estimates are from an earlier round."
overview.table: Every place and group
overview.change: {one: On a week before, other: "On {{.n}} weeks before"}
overview.map: The estimates on the map
overview.map_problem: "The map cannot be drawn:"
overview.map_unmatched: "{{.file}} names none of the hub's places. Give each feature its place's code as its id or as a property."
overview.ranking: From highest to lowest
overview.highest: The highest {{.n}}
overview.panels: "{{.group}}: the last weeks"
overview.own_axes: Each chart has its own scale.
overview.shared_axis: All charts have the same scale.
