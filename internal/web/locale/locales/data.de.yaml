data.kicker: Warum die neuesten Zahlen zu niedrig sind
data.headline: Die erste Meldung zu einem Datum enthält {{.share}} der endgültigen Zahl
data.headline_unrevised: Diese Daten zeigen keine Nachmeldungen
data.lead: Den Rest bringen spätere Meldungen. Bis dahin knickt die Kurve an ihrem Ende ab, ganz gleich, wie die Epidemie verläuft. Der [[Nowcast]] gleicht das aus.
data.lead_unrevised: Der Hub hat hier höchstens eine Fassung jedes Werts und kann daher nicht zeigen, wie sie revidiert werden.
data.reached: Verzug, bis {{.share}} bekannt sind
data.final: Verzug, bis die Zahl als endgültig gilt
data.withdrawn: Korrekturen nach unten
data.basis: Tage vom {{.from}} bis {{.to}}
data.delay_in.day: Verzug in Tagen
data.delay_in.week: Verzug in Wochen
data.versions: Dieselbe Zeitreihe, wie sie Woche für Woche veröffentlicht wurde
data.versions_subtitle: Jede Linie ist eine Fassung, beschriftet mit ihrem Datum.
data.when: Wann die Meldungen eintreffen
data.when_text: "Jede Zeile des Dreiecks ist ein Datum und füllt sich von links nach rechts, während die Meldungen eingehen. Die leere Ecke ist noch nicht gemeldet: Ein Nowcast schätzt sie aus den Zeilen darüber."
data.triangle: Das Meldedreieck
data.triangle_subtitle: Orange Felder sind Korrekturen nach unten.
data.reference_date: Bezugsdatum
data.change: Mit diesem Verzug gemeldet
data.completeness: Wie viel nach welchem Verzug bekannt ist
data.share_of_final: Anteil an der endgültigen Zahl
data.varies: Der Verzug ist nicht immer gleich
data.varies_text: Ämter schließen am Wochenende und geraten in einer Welle in Rückstand. Ein guter Nowcast muss solchen Änderungen folgen; sie sind ein Hauptgrund für seine Unsicherheit.
data.weekday: Wochentag
data.by_weekday: Mittlerer Verzug nach Wochentag des Falls
data.reports_by_weekday: Meldungen nach Wochentag ihres Eingangs
data.share_of_reports: Anteil an allen gemeldeten Fällen
data.over_time: Wie schnell im Lauf der Zeit gemeldet wurde
data.over_time_subtitle: Jeder Punkt fasst eine Woche mit endgültigen Zahlen zusammen.
data.after: "{{.steps}} später"
data.at_once: Ohne Verzug
