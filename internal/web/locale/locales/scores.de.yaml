measure.wis: WIS
measure.dispersion: Streuung
measure.overprediction: Zu hoch
measure.underprediction: Zu niedrig
measure.ae_median: Absoluter Fehler
measure.se_mean: Quadratischer Fehler
measure.bias: Verzerrung
measure.coverage_50: Im 50-%-Intervall
measure.coverage_95: Im 95-%-Intervall
measure.crps: CRPS
measure.crps_approx: CRPS, genähert

scale.natural: natürliche Skala
scale.log: Log-Skala
scale.per-100000: je 100.000

gaps.leave: bleiben offen
gaps.retrospective: aus späten Dateien gefüllt
gaps.shared: entfallen für alle Modelle

board.subtitle: "{{.subject}}; Zahlen {{.rule}}; {{.scale}}"
board.model: Modell
board.rank: Rang
board.skill: Relative Güte
board.mean_rank: Mittlerer Platz
board.completeness: Vollständig
board.table: Mittlere Scores
board.table_note: "Rangfolge nach relativer Güte ({{.metric}}); kleiner ist besser. Aufgaben: {{.tasks}}; Runden: {{.rounds}}."
board.baseline_note: Das Basismodell {{.baseline}} hat die Güte 1.
board.unranked_note: Ein Modell mit zu wenigen Vorhersagen hat keinen Rang.
board.unscored_note: "Nicht bewertet, weil Angaben für {{.metric}} fehlen: {{.models}}."
board.immature_note: "* Vorläufig: {{.share}} der Ergebnisse sind noch nicht ausgereift und können sich ändern."
board.lead: "{{.model}} schneidet am besten ab, mit {{.share}} weniger Fehler als das Basismodell {{.baseline}}"
board.lead_plain: "{{.model}} schneidet am besten ab"
board.lead_baseline: Kein Modell ist besser als das Basismodell {{.baseline}}
board.lead_none: Noch kein Modell hat einen Rang
board.ratios: Ist ein Modell wirklich besser oder schlechter als das Ensemble?
board.ratio: "{{.metric}} im Verhältnis zum Ensemble"
board.ratios_note: Die 95-%-Intervalle stammen aus einem Block-Bootstrap über die Runden.
board.ensemble: Ensemble
board.block: Runden je Block
board.verdict: Befund
board.split: Woraus der WIS besteht
board.split_note: Die Streuung ist der Preis breiter Intervalle, der Rest der Preis für Fehlschätzungen. Jedes Modell ist über seine eigenen Vorhersagen gemittelt.
board.coverage: Wie oft die Intervalle das Ergebnis enthielten
board.coverage_note: Ein Anteil unter dem Sollwert heißt, dass die Intervalle zu schmal sind.
board.outcomes: Anteil der Ergebnisse
board.calibration: Wie oft das Ergebnis höchstens so groß war wie das Quantil
board.calibration_note: Ein kalibriertes Modell folgt der Diagonalen. Eines darunter schätzt zu niedrig, ein flacheres ist sich zu sicher.
board.level: Niveau des Quantils
board.below: Ergebnisse bis zu diesem Wert
board.pairwise: Jedes Modell gegen jedes andere
board.pairwise_note: Mittelwert ({{.metric}}) der Zeile geteilt durch den der Spalte, auf gemeinsamen Vorhersagen; unter 1 ist das Modell der Zeile besser. Klammern stehen für einen Wilcoxon-Test, der nach Holm-Korrektur auf dem 5-%-Niveau nicht signifikant ist. Der Test setzt unabhängige Vorhersagen voraus und überschätzt daher die Evidenz.
board.pair_ratio: Verhältnis der mittleren Scores
board.against: Gegen
board.shared: Gemeinsame Vorhersagen
board.holm: p nach Holm

verdict.better: besser
verdict.worse: schlechter
verdict.noise: im Rauschen
verdict.of.better: {one: "{{.models}} ist klar besser", other: "{{.models}} sind klar besser"}
verdict.of.worse: {one: "{{.models}} ist klar schlechter", other: "{{.models}} sind klar schlechter"}
verdict.of.noise: {one: "{{.models}} liegt im Rauschen", other: "{{.models}} liegen im Rauschen"}
verdict.models: {one: "{{.n}} Modell", other: "{{.n}} Modelle"}
verdict.sentence: "Verglichen mit {{.ensemble}}: {{.verdicts}}."

slice.horizon: Horizont
slice.steps.day: Horizont in Tagen
slice.steps.week: Horizont in Wochen
slice.forecast_date: Vorhersagedatum
slice.target_end_date: Referenzdatum
slice.weekday: Wochentag
slice.mean: "{{.metric}}, Mittelwert"
slice.log: "{{.title}} (logarithmische Achse)"
slice.title: "{{.metric}} nach {{.column}}"
slice.titles.horizon: "{{.metric}} nach Horizont"
slice.titles.forecast_date: "{{.metric}} nach Vorhersagedatum"
slice.titles.target_end_date: "{{.metric}} nach Referenzdatum"
slice.titles.weekday: "{{.metric}} nach Wochentag"
slice.notes.horizon: Horizont 0 ist der Tag oder die Woche des Vorhersagedatums; negative Horizonte liegen davor.
slice.notes.forecast_date: Nach dem Datum, an dem die Vorhersagen erstellt wurden.
slice.notes.target_end_date: Nach dem letzten Datum, das die vorhergesagte Zahl umfasst.
slice.notes.weekday: Nach dem Wochentag, an dem die Vorhersagen erstellt wurden.
slice.note: "Die Zahlen sind mittlere Scores. Die Farbe vergleicht die Modelle einer Zeile auf gemeinsamen Vorhersagen: Blau ist besser, Orange schlechter."
slice.ratio: Fehler im Verhältnis zu {{.reference}}
slice.best_only: Linien zeigen nur die besten {{.n}} Modelle und das Ensemble.
slice.coverage: Ergebnisse im 95-%-Intervall, nach Horizont

chapter.overall: Insgesamt
chapter.horizon: Nach Horizont
chapter.date: Nach Datum
chapter.weekday: Nach Wochentag
chapter.calibration: Kalibrierung
chapter.pairs: Paarweise

glossary.title: Die Maße
glossary.term.wis: WIS
glossary.text.wis: "Der Weighted Interval Score: ein Fehler in der Einheit der Zahl, der auch zu vage und zu sichere Intervalle bestraft. Er ist der doppelte mittlere Pinball-Verlust über die Quantile."
glossary.term.skill: Relative Güte
glossary.text.skill: Je zwei Modelle werden auf ihren gemeinsamen Vorhersagen verglichen. Die Güte ist das geometrische Mittel dieser Verhältnisse, geteilt durch das des Basismodells. Schwere Tage auszulassen bringt also nichts.
glossary.term.mean_rank: Mittlerer Platz
glossary.text.mean_rank: "Der mittlere Anteil der anderen Modelle, die bei einer Aufgabe besser waren: 0 heißt immer vorn, 1 immer hinten."
glossary.term.errors: Fehler
glossary.text.errors: Der absolute Fehler ist der des Medians, der quadratische der des Mittelwerts.
glossary.term.bias: Verzerrung
glossary.text.bias: Von −1, wenn alle Quantile zu niedrig waren, bis 1, wenn alle zu hoch waren.
glossary.term.crps: CRPS
glossary.text.crps: Der Continuous Ranked Probability Score. Für Stichproben ist er exakt. Aus Quantilen ist er nur eine Näherung, die sie geradlinig verbindet und die Ränder nicht kennt.
glossary.term.noise: Im Rauschen
glossary.text.noise: Die Fehler benachbarter Tage ähneln sich, daher werden ganze Blöcke von Runden neu gezogen. Ein Unterschied liegt im Rauschen, wenn das 95-%-Intervall des Verhältnisses die 1 enthält. Die Intervalle sind nicht für die Zahl der Modelle korrigiert.

scores.kicker: Scores · {{.subject}}
scores.lead: Jede Vorhersage wird mit der Zahl {{.rule}} verglichen (Regel {{.code}}). Diese Rangliste ist stets aktuell, und Sie wählen ihre Regeln.
scores.reports: Die [[Berichte]] folgen Regeln, die vorab festgehalten wurden.
scores.none: Noch lässt sich nichts bewerten
scores.none_text: Scores erscheinen hier, sobald die Regel das Ergebnis einer Vorhersage liefert, die zu dieser Auswahl passt.
scores.pending: {one: "{{.n}} neuere Aufgabe wartet auf eine ausgereifte Zahl. [[Vorläufige Scores ansehen]].", other: "{{.n}} neuere Aufgaben warten auf ausgereifte Zahlen. [[Vorläufige Scores ansehen]]."}
scores.immature: Vorläufig.
scores.immature_text: "{{.share}} der Ergebnisse sind noch nicht ausgereift. Sie werden noch steigen, daher wirken niedrige Nowcasts vorerst besser, als sie sind."
scores.exclusions: {one: "Die Liste {{.file}} enthält {{.n}} Ausschluss, der für alle Modelle gilt.", other: "Die Liste {{.file}} enthält {{.n}} Ausschlüsse, die für alle Modelle gelten."}
scores.group: Schichten
scores.truth: Vergleichszahl
scores.scale: Skala
scores.metric: Rangfolge nach
scores.gaps: Lücken
scores.all: Alle
scores.from: Von
scores.to: Bis
scores.models: Modelle
scores.filters: Auswahl ändern
scores.backwards: Der Zeitraum endet am {{.to}}, vor seinem Beginn am {{.from}}. Tauschen Sie die Daten.
