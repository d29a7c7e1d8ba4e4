overview.headline_rising: In {{.rising}} von {{.all}} Regionen und Gruppen steigen die Zahlen wohl
overview.headline_falling: In {{.falling}} von {{.all}} Regionen und Gruppen sinken die Zahlen wohl
overview.headline_mixed: In {{.rising}} von {{.all}} Regionen und Gruppen steigen die Zahlen wohl, in {{.falling}} sinken sie
overview.headline_unclear: Keine Region und keine Gruppe hat einen klaren Trend
overview.headline_none: Alle Regionen und Gruppen
overview.lead: Jede Schätzung berücksichtigt die noch ausstehenden Meldungen; ihr Trend vergleicht sie mit der Vorwoche.
overview.lead_forecast: Ein Trend vergleicht die Vorhersage mit der Schätzung des Modells für die Vorwoche, sonst mit der neuesten nahezu vollständigen Zahl.
overview.target: Zielgröße
overview.subtitle: "{{.measure}}, für {{.period}}"
overview.by: Median von
overview.model: "[[{{.model}}]]"
overview.older:
  one: "{{.n}} Schätzung stammt aus einer früheren Runde."
  other: "{{.n}} Schätzungen stammen aus einer früheren Runde."
overview.table: Alle Regionen und Gruppen
overview.change: {one: Zur Vorwoche, other: "Gegenüber {{.n}} Wochen zuvor"}
overview.map: Die Schätzungen auf der Karte
overview.map_problem: "Die Karte lässt sich nicht zeichnen:"
overview.map_unmatched: "{{.file}} nennt keinen Ort des Hubs. Geben Sie jedem Feature den Code seines Ortes als id oder als Eigenschaft."
overview.ranking: Vom höchsten zum niedrigsten Wert
overview.highest: Die {{.n}} höchsten Werte
overview.panels: "{{.group}}: die letzten Wochen"
overview.own_axes: Jede Grafik hat ihre eigene Skala.
overview.shared_axis: Alle Grafiken haben dieselbe Skala.
