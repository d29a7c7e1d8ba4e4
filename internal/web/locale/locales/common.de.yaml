list.and: "{{.first}} und {{.last}}"
list.more: {one: "{{.n}} weiteres", other: "{{.n}} weitere"}
range.to: bis

chart.date: Datum
chart.interval: Intervall
chart.series: Name
chart.value: Wert

figure.table: Tabelle
figure.format.csv: CSV
figure.format.svg: SVG
figure.format.embed: Einbetten
figure.simulated: Simulierte Daten.
figure.source: "Quelle: {{.source}}. Datenstand {{.date}}."
figure.source_credit: "{{.hub}}; Daten: {{.credit}}"
figure.open: Bei {{.hub}} öffnen
figure.embed_code: Diese Grafik einbetten
figure.embed_hint: Fügen Sie dies in Ihre Seite ein. Die Grafik bleibt aktuell, sofern ihre Adresse kein Datum nennt.

section.nowcast: Nowcast
section.overview: Überblick
section.data: Daten
section.models: Modelle
section.scores: Bewertung
section.reports: Berichte
section.submissions: Einreichungen
section.seasonality: Saisonalität
section.mortality: Sterblichkeit
section.pandemic: Pandemie
section.about: Über uns

layout.skip: Zum Inhalt springen
layout.sections: Bereiche
layout.menu: Menü
layout.counts: Datenstand {{.date}}.
layout.checked: Quelle zuletzt geprüft am {{.time}}.
layout.commit: Commit {{.commit}}.
layout.made_with: Erstellt mit nowcasthub.
layout.api: API
layout.cite: Quellen und Zitierweise
layout.feed: Feed
layout.keys: Mit den Pfeiltasten lassen sich die Werte ablesen.

notice.simulated: Simulierte Daten.
notice.simulated_text: Nichts auf dieser Seite ist echt.
notice.archive: Dieser Hub ist ein Archiv.
notice.archive_text: Seine letzte Runde vom {{.date}} ist {{.age}} alt.
notice.failed: Die letzte Aktualisierung ist fehlgeschlagen.
notice.overdue: Eine Aktualisierung ist überfällig.
notice.stale_text: "Diese Seite kann veraltet sein: Sie sehen den Stand vom {{.time}}."
notice.rules: Die Regeln des Hubs haben sich geändert.
notice.rules_text:
  one: Sie schließen [[{{.n}} Datei]] aus, die zuvor gezählt hat.
  other: Sie schließen [[{{.n}} Dateien]] aus, die zuvor gezählt haben.
notice.problem: "Ein Problem in der Quelle:"

age.day: {one: "{{.n}} Tag", other: "{{.n}} Tage"}
age.week: {one: "{{.n}} Woche", other: "{{.n}} Wochen"}
age.month: {one: "{{.n}} Monat", other: "{{.n}} Monate"}
age.year: {one: "{{.n}} Jahr", other: "{{.n}} Jahre"}

starting.title: Der Hub startet
starting.text: Er liest, kombiniert und bewertet seine Dateien. Diese Seite lädt sich von selbst neu.
starting.empty_title: Dieser Hub hat noch keine Daten
starting.empty_text: Der erste Nowcast erscheint hier, sobald die Quelle Fallzahlen enthält.
starting.failed_title: Dieser Hub konnte seine Quelle nicht lesen
starting.failed_text: Der Grund steht in seinem Protokoll. Er versucht es nach seinem Zeitplan erneut.

setup.title: "„{{.section}}“ ist auf diesem Hub nicht eingerichtet"
setup.text: Wer ihn betreibt, schaltet das mit dem Schlüssel {{.key}} in nowcasthub.yaml ein. Die Handbuchseite {{.page}} erklärt, wie.

controls.show: Anzeigen

refusal.status.400: Diese Adresse kann nicht stimmen
refusal.status.404: Nicht gefunden
refusal.status.413: Die Datei ist zu groß
refusal.status.500: Etwas ist schiefgegangen
refusal.home: Zum aktuellen Nowcast
refusal.page: Unter dieser Adresse gibt es keine Seite.
refusal.failure: Diese Seite konnte nicht erstellt werden. Der Grund steht im Protokoll des Hubs.
refusal.date: "{{.value}} ist für {{.name}} kein Datum. Schreiben Sie es als JJJJ-MM-TT."
refusal.unknown: Für {{.name}} gibt es {{.value}} nicht; {{.remedy}}
refusal.nearest: meinten Sie {{.value}}?
refusal.choices: zur Wahl stehen {{.choices}}.
refusal.no_choices: es steht nichts zur Wahl.

stratum.all: Alle
stratum.ages: "{{.ages}} Jahre"
stratum.label: Ort oder Gruppe
group.total: Gesamt
group.all: Alle
group.by: Nach {{.columns}}
column.location: Region
column.age_group: Altersgruppe
column.sex: Geschlecht
column.target: Zielgröße

rule.maturity: wie {{.steps}} später veröffentlicht
rule.date: wie am {{.date}} veröffentlicht
rule.latest: nach heutigem Stand
rule.oracle: wie vom Hub zur Bewertung veröffentlicht

kind.ensemble: Ensemble
kind.built_in: Eingebautes Modell
kind.team: Modell eines Teams
kind.submitted_ensemble: Eingereichtes Ensemble

hub.title: "Nowcast: {{.quantity}}"
hub.quantity: "{{.pathogen}}-{{.noun}}"
quantity.cases: Fälle
quantity.deaths: Todesfälle
quantity.hospitalisations: Hospitalisierungen
