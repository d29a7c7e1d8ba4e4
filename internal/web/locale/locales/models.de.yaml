models.headline:
  one: "{{.n}} Modell steht hinter diesem Hub"
  other: "{{.n}} Modelle stehen hinter diesem Hub"
models.lead: Teams reichen eigene Nowcasts ein. Der Hub kombiniert sie zu Ensembles, rechnet eingebaute Modelle und [[bewertet]] alle auf dieselbe Weise.
models.ensembles: Ensembles
models.teams: Modelle der Teams
models.built_in: Eingebaute Modelle
models.idle: Noch kein Nowcast
models.activity:
  one: "{{.n}} Runde, {{.first}}"
  other: "{{.n}} Runden, {{.first}} bis {{.last}}"
models.undescribed: Sein Team hat es nicht beschrieben.
models.rounds: Runden
models.member: Mitglied im Ensemble
models.membership:
  one: Im Ensemble in {{.member}} von {{.n}} Runde
  other: Im Ensemble in {{.member}} von {{.n}} Runden
models.scored_on: "{{.group}}; zur [[Bewertung]]"
models.relative: Fehler im Verhältnis zu unkorrigierten Zahlen
models.coverage_50: Ergebnisse im 50-%-Intervall
models.coverage_95: Ergebnisse im 95-%-Intervall
models.strata: Gruppen
models.forecasts: Vorhersagen
models.scores_of: Mittlere Bewertung von {{.model}}
models.scores_note: Verglichen mit der Zahl {{.label}} (Regel {{.rule}}). Ein kleinerer gewichteter Intervall-Score (WIS) ist besser.
models.unscored: Noch keiner seiner Nowcasts lässt sich bewerten. Dazu braucht es die Zahl {{.label}} und alle verlangten Quantile.
models.failed: "Kein neuer Nowcast für den {{.date}}: {{.reason}}."
models.withheld: "Für {{.stratum}} am {{.date}} zurückgehalten: {{.reason}}."
models.left_out: "Nicht im Ensemble vom {{.date}} für {{.strata}}: {{.reason}}."
models.not_covered: Es hat keinen Nowcast für {{.stratum}}.
models.track: Was {{.model}} sagte und was kam
models.track_subtitle: Die Schätzung jeder Runde für ihr eigenes Datum.
models.unsettled: Noch nicht endgültig
models.latest: Der neueste Nowcast, vom {{.date}}
models.latest_forecast: Die neueste Vorhersage, vom {{.date}}
models.other_dates: Andere Tage ansehen oder mit anderen Modellen vergleichen
models.all_files: Alle seine Dateien
models.details: Angaben

calendar.title: Kalender der Einreichungen
calendar.recent:
  one: Die letzte Runde
  other: Die letzten {{.n}} Runden
calendar.note: "„Im Ensemble“ heißt: für mindestens eine Region oder Gruppe."
calendar.week_of: Woche ab {{.date}}
calendar.member: Im Ensemble
calendar.on_time: Pünktlich, nicht darin
calendar.late: Nach der Frist
calendar.invalid: Ungültig
calendar.missing: Keine Datei
calendar.own_title: Wann es berechnet wurde
calendar.own_note: Eine Runde, die der Hub nach ihrer Frist berechnet hat, nutzt nur, was an ihrem Datum bekannt war.
calendar.own_on_time: Bis zur Frist
calendar.own_late: Nachträglich
calendar.own_missing: Kein Ergebnis

method.pooled: Rechnet jede Zahl danach hoch, wie die Zahlen zuletzt gewachsen sind, und berücksichtigt Wochentage, Feiertage und einen sich ändernden Verzug. Kleine Regionen und Gruppen stützen sich auf die Gesamtzahl; die Intervalle lernt es aus seinen früheren Fehlern.
method.chainladder: Rechnet die bisherige Zahl mit dem Anteil hoch, den frühere Tage nach demselben Verzug erreicht hatten. Die Intervalle stammen aus den Fehlern seiner früheren Nowcasts.
method.epinowcast: Ein Bayes-Modell für die erwartete Zahl und für die Wahrscheinlichkeit, dass ein Fall an jedem späteren Tag gemeldet wird, mit Wochentagseffekten und einem Verzug, der sich von Woche zu Woche ändert.
method.frozen: Nimmt die bisher gemeldete Zahl als endgültig. Es zeigt, was der Verzicht auf eine Korrektur kostet.
method.ensemble-mean: Bildet Quantil für Quantil den Mittelwert der Mitglieder. Mitglieder sind die Modelle, die pünktlich und vollständig waren.
method.ensemble-median: Bildet Quantil für Quantil den Median der Mitglieder. Mitglieder sind die Modelle, die pünktlich und vollständig waren.
method.ensemble-weighted-mean: Bildet Quantil für Quantil den Mittelwert der Mitglieder, mit festen Gewichten.
method.ensemble-weighted-median: Bildet Quantil für Quantil den Median der Mitglieder, mit festen Gewichten.
method.ensemble-linear-pool: Mischt die Verteilungen der Mitglieder, sodass ihre Uneinigkeit die Intervalle verbreitert.
method.ensemble-trained: Gewichtet die Mitglieder und verbreitert die Intervalle danach, wie die letzten Runden nach damaligem Stand ausgegangen waren.

metadata.team_name: Team
metadata.model_name: Modell
metadata.model_contributors: Mitwirkende
metadata.website_url: Website
metadata.repo_url: Code
metadata.license: Lizenz
metadata.team_model_designation: Einstufung
metadata.institution_affil: Einrichtung
metadata.methods_long: Methode im Einzelnen
metadata.team_funding: Förderung
metadata.data_inputs: Eingangsdaten
metadata.citation: Zitierweise

fit.heading: "Die Anpassung: {{.stratum}}, {{.date}}"
fit.joint: Gemeinsam angepasst, als eine von {{.n}} Gruppen.
fit.holidays: Dies sind die Bestandteile des Modells, wie es sie geschätzt hat. Feiertage zählen als Sonntage.
fit.retry: "Ein Versuch wurde abgebrochen: {{.reason}}."
fit.method: Verfahren
fit.draws: Ziehungen
fit.dropped: Von den Daten ausgeschlossen
fit.r_hat: Größtes R-hat
fit.bulk: Kleinste ESS, Mitte
fit.tail: Kleinste ESS, Ränder
fit.divergences: Divergenzen
fit.curve.delay: Gemeldeter Anteil an der endgültigen Zahl
fit.curve.report_weekday: Meldungen nach Wochentag der Meldung
fit.curve.reference_weekday: Mittlerer Verzug nach Wochentag des Falls
fit.curve.expected: Erwartete endgültige Zahl
fit.curve.growth_rate: Wachstumsrate
fit.curve.rt: Reproduktionszahl
fit.curve.undated_share: Fälle ohne Bezugsdatum
fit.odds: Faktor auf die Chance einer Meldung
fit.growth_per.day: Wachstum der Infektionen pro Tag
fit.growth_per.week: Wachstum der Infektionen pro Woche
fit.rt: Rt; über 1 nehmen die Infektionen zu
fit.checks: Gibt die Anpassung ihre Daten wieder?
fit.checks_note: Eine Kenngröße ist verfehlt, wenn sie außerhalb von 98 % der Simulationen liegt.
fit.statistic: Kenngröße
fit.observed: In den Daten
fit.simulated: Simuliert, 90-%-Intervall
fit.verdict: Ergebnis
fit.met: getroffen
fit.missed: verfehlt
fit.parameters: Die Parameter

statistic.all_cases: alle Fälle
statistic.cases_reported_without_delay: ohne Verzug gemeldete Fälle
statistic.cases_in_the_newest_report: Fälle in der neuesten Meldung
statistic.cases_in_the_second_half_of_the_delays: Fälle in der zweiten Hälfte der Verzüge
statistic.cells_without_a_case: Felder ohne Fall
statistic.the_largest_cell: das größte Feld
