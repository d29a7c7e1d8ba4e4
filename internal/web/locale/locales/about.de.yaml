about.lead: "{{.quantity}} werden mit Verzug gemeldet. Dieser Hub schätzt, wo die neuesten Zahlen am Ende liegen werden, nennt die Unsicherheit und prüft hinterher, wie gut er lag."
about.lead_forecast: Dieser Hub sagt {{.quantity}} vorher, nennt die Unsicherheit und prüft hinterher, wie gut er lag.
about.unreadable: "Der eigene Text des Hubs lässt sich nicht lesen: {{.reason}}."
about.method: Methode
about.method_delay: Der Hub bewahrt jede Fassung der Zahlen auf und weiß daher, [[wie spät Meldungen kommen]]. Ein Nowcast schätzt daraus, wie hoch jede Zahl {{.steps}} später sein wird.
about.method_forecast: Eine Vorhersage schätzt künftige Zahlen. Sie geht von den bisher gemeldeten aus, die durch [[Nachmeldungen]] noch steigen können.
about.method_rounds: In jeder Runde tun das mehrere [[Modelle]] unabhängig voneinander, und jede [[Datei wird geprüft]], sobald sie eintrifft.
about.method_ensemble:
  one: Die Startseite zeigt [[{{.model}}]], das die pünktlichen und vollständigen kombiniert.
  other: Die Startseite zeigt [[{{.model}}]], das die pünktlichen und vollständigen kombiniert, sofern es mindestens {{.n}} sind.
about.method_trend: Ein Trend vergleicht die neueste Schätzung mit der für die Vorwoche oder, wo das Modell keine nennt, mit der neuesten nahezu vollständigen Zahl. Er gilt als klar, wenn der frühere Wert außerhalb des 95-%-Intervalls liegt, und heißt „wohl“, wenn er außerhalb des 50-%-Intervalls liegt. Bei einem Modell, das die Wahrscheinlichkeit eines Anstiegs nennt, sind 95 % und 75 % die Grenzen. Ein Ensemble nennt keine; daneben steht deshalb die eines eingebauten Modells.
about.method_scores: Jeder Nowcast wird später an der Zahl {{.label}} [[gemessen]]. Ein Nowcast gleicht nur verspätete Meldungen aus, nicht Fälle, die nie gemeldet werden.
about.method_scores_forecast: Jede Vorhersage wird später an der Zahl {{.label}} [[gemessen]]. Fälle, die nie gemeldet werden, fehlen in beiden.
about.sources: Quellen
about.credit: "Daten: {{.credit}}."
about.counts: Die Zahlen reichen vom {{.first}} bis zur Meldung vom {{.last}}.
about.teams: Die [[Seite jedes Modells]] nennt, wer es entwickelt hat und worauf es sich stützt.
about.licence: Lizenz
about.licence_text: "Die Grafiken und Nowcasts des Hubs stehen unter dieser Lizenz: {{.licence}}."
about.no_licence: Der Hub hat für seine Grafiken und Nowcasts keine Lizenz genannt. Fragen Sie vor einer Weiterverwendung bei ihm nach.
about.licence_teams: Für die Nowcasts eines Teams gilt die Lizenz auf der Seite seines Modells, für die Fallzahlen die ihrer Quelle.
about.cite: Zitierweise
about.citation: "{{.hub}} ({{.year}}). Nowcast: {{.quantity}}, Runde vom {{.date}}."
about.citation_forecast: "{{.hub}} ({{.year}}). Vorhersage: {{.quantity}}, Runde vom {{.date}}."
about.reuse: Für Redaktionen
about.reuse_text: Unter jeder Grafik stehen ihre Tabelle, ihre Zahlen als CSV, eine druckfertige SVG-Datei mit Titel, Quelle und Datum sowie eine Ansicht zum Einbetten. Jede Ansicht einer Seite hat ihre eigene Adresse.
about.privacy: Diese Seite setzt keine Cookies und lädt nichts von anderen Servern.
