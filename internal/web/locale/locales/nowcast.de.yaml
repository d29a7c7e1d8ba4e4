measure.unit: Einheit
measure.counts: Anzahl
measure.rates: Je 100.000
measure.rate: "{{.quantity}} je 100.000 Menschen"
measure.per.day:
  one: "{{.quantity}} pro Tag"
  other: "{{.quantity}} in {{.n}} Tagen"
measure.per.week:
  one: "{{.quantity}} pro Woche"
  other: "{{.quantity}} in {{.n}} Wochen"
measure.period.day:
  one: den {{.date}}
  other: die {{.n}} Tage bis zum {{.date}}
measure.period.week:
  one: die Woche bis zum {{.date}}
  other: die {{.n}} Wochen bis zum {{.date}}

band.50: "50-%-Intervall"
band.90: "90-%-Intervall"
band.95: "95-%-Intervall"
series.nowcast: Nowcast
series.forecast: Vorhersage
series.future: Zukunft
series.reported_by: Gemeldet bis {{.date}}
series.now: Heutiger Stand
series.frozen: Erstmeldung
series.threshold: Schwellenwert

chance.over: über {{.bound}}
chance.under: unter {{.bound}}
trend.label: Trend
trend.above: Steigt
trend.probably_above: Steigt wohl
trend.unclear: Kein klarer Trend
trend.probably_below: Sinkt wohl
trend.below: Sinkt
side.above: Darüber
side.probably_above: Wohl darüber
side.unclear: Zu knapp
side.probably_below: Wohl darunter
side.below: Darunter

front.headline: Etwa {{.value}} {{.quantity}} werden für {{.period}} erwartet
front.headline_target: "{{.quantity}}: etwa {{.value}} werden für {{.period}} erwartet"
front.headline_reported: "{{.value}} {{.quantity}} sind für {{.period}} gemeldet"
front.headline_nothing: Für {{.period}} ist nichts gemeldet
front.round_of: Runde vom {{.date}}
front.data_today: Daten von heute, {{.date}}
front.data_yesterday: Daten von gestern, {{.date}}
front.data_older: Daten vom {{.date}}, {{.age}} alt
front.no_data: Für den {{.date}} gibt es keine Daten. Sie reichen vom {{.first}} bis zum {{.last}}.
front.reported: Bisher gemeldet
front.reported_then: Damals gemeldet
front.reported_share: "{{.share}} der Schätzung"
front.change:
  one: "{{.change}} zur Vorwoche."
  other: "{{.change}} gegenüber {{.n}} Wochen zuvor; neuere Zahlen sind unvollständig."
front.rise_chance: "Wahrscheinlichkeit eines Anstiegs: {{.chance}}."
front.judge: laut [[{{.model}}]]
front.interval_note: Soll 19 von 20 Ergebnissen enthalten
front.within: Das liegt im 50-%-Intervall.
front.difference: "{{.change}} zum Schwellenwert."
front.second_opinion: Zum Vergleich erwartet das eingebaute Modell [[{{.model}}]] im Mittel {{.value}}.
front.beyond: Das ist mehr, als das {{.interval}} erklärt.
front.threshold: Schwellenwert von {{.threshold}}
front.threshold_chance: Wahrscheinlichkeit für mehr als {{.threshold}}
front.later: Später beobachtet
front.later_note: Stand {{.date}}
front.model_lacks: "{{.model}} hat für {{.stratum}} weder am {{.date}} noch in den 7 Tagen davor einen Nowcast."
front.none: Für dieses Datum und diese Gruppe gibt es weder ein Ensemble noch einen eingebauten Nowcast. Wählen Sie unten etwas anderes oder das Modell eines Teams.
front.older: "{{.model}} hat für den {{.date}} keinen Nowcast. Gezeigt wird der neueste, vom {{.older}}."
front.no_ensemble:
  one: "Hier gibt es kein Ensemble: Es braucht mindestens einen vollständigen Nowcast. Stattdessen sehen Sie das eingebaute Modell {{.model}}."
  other: "Hier gibt es kein Ensemble: Es braucht vollständige Nowcasts von mindestens {{.n}} Modellen. Stattdessen sehen Sie das eingebaute Modell {{.model}}."
front.subtitle: Was gemeldet ist, und was nach Eingang aller Nachmeldungen erwartet wird
front.subtitle_forecast: Was gemeldet ist, und was als Nächstes erwartet wird
front.subtitle_counts: Wie gemeldet. Die neuesten Werte können noch steigen.
front.description: Liniendiagramm. {{.headline}}. Die Tabelle enthält die Werte.
front.by: "{{.point}} von [[{{.model}}]], {{.date}}."
front.log_note: Die Skala ist logarithmisch.
front.computed_late: Nach Ablauf der Frist berechnet, mit dem Datenstand vom {{.date}}.
front.provisional: Vorläufig bis {{.time}}.
front.retrospective: "Nachträglich: Er kam nach seiner Runde und zählt weder für Ensembles noch für die Bewertung."
front.date: Datenstand
front.previous: Vorige Runde
front.next: Nächste Runde
front.models: Modelle
front.model_count:
  one: "{{.n}} Modell"
  other: "{{.n}} Modelle"
front.why: Warum die neuesten Zahlen zu niedrig sind
front.why_text: Ein Fall zählt für den Tag, zu dem er gehört, doch seine Meldung kann Tage oder Wochen brauchen. Deshalb scheinen die neuesten Zahlen immer zu sinken. Ein Nowcast schätzt, wo sie am Ende liegen werden. [[Zum Meldeverzug in diesen Daten]].
front.bands_text: Das Ergebnis soll in der Hälfte der Fälle im inneren Band liegen und in 19 von 20 Fällen im äußeren. Die [[Bewertung]] zeigt, wie oft das zutraf.
front.about_model: Über [[{{.model}}]]
front.members: Wer in diesem Ensemble ist
front.combination:
  one: "{{.method}} aus {{.n}} Modell:"
  other: "{{.method}} aus {{.n}} Modellen:"
front.left_out:
  one: "{{.n}} Modell nicht enthalten"
  other: "{{.n}} Modelle nicht enthalten"

combination.mean: Mittelwert
combination.median: Median
combination.weighted-mean: Gewichteter Mittelwert
combination.weighted-median: Gewichteter Median
combination.linear-pool: Mischverteilung
combination.trained: Trainierter Mittelwert

reason.it_does_not_cover_this_stratum: es deckt diese Gruppe nicht ab
reason.it_is_an_ensemble_itself: es ist selbst ein Ensemble
reason.its_file_is_invalid: seine Datei ist ungültig
reason.its_file_is_retrospective: seine Datei kam nachträglich
reason.its_file_was_withdrawn: seine Datei wurde zurückgezogen

display.scale: Skala
display.linear: Linear
display.log: Log
display.span: Zeitraum
display.recent: Zuletzt
display.all: Gesamt
display.point: Schätzwert
display.median: Median
display.mean: Mittelwert
display.bands: Intervalle
display.both: Beide
display.50: "50 %"
display.95: "95 %"
display.none: Keine
display.counts: Gemeldete Zahlen
display.then: Zum Datenstand
display.now: Heute
display.frozen: Erstmeldung
display.show: Zeigen
display.hide: Verbergen

alert.heading: Datenwarnung.
alert.elsewhere: "Die neueste Meldung ist auffällig bei: {{.strata}}. Mehr dazu im [[Überblick]]."
alert.stratum_gone: "{{.steps}} lang wurde nichts gemeldet."
alert.no_report: Am {{.date}} wurde nichts gemeldet; üblich sind etwa {{.usual}} Fälle. Sie können mit einer späteren Meldung kommen.
alert.downward_revision: Die Meldung vom {{.date}} zog {{.size}} Fälle zurück; zuletzt waren es nie mehr als {{.usual}}.
alert.backlog: Die Meldung vom {{.date}} brachte {{.size}} Fälle; zuletzt waren es nie mehr als {{.usual}}. Sie kann einen Rückstau enthalten.
alert.report_overdue: Seit der Meldung vom {{.date}} ist keine mehr gekommen.
