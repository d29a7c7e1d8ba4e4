submissions.headline:
  one: "{{.n}} Datei zählt für den {{.date}}"
  other: "{{.n}} Dateien zählen für den {{.date}}"
submissions.deadline_is: Die Frist endet am {{.time}}.
submissions.deadline_was: Die Frist endete am {{.time}}.
submissions.checked: Zuletzt hat der Hub am {{.time}} nach Dateien gesehen.
submissions.why_late: Sie kam nach der Frist und zählt daher weder für Ensembles noch für die Bewertung.
submissions.why_retrospective: Sie liegt im Ordner für nachträgliche Dateien.
submissions.why_withdrawn: Sie wurde gelöscht.
submissions.newer: Eine neuere Fassung zählt nicht. {{.why}}
submissions.line: "Zeile {{.line}}: {{.message}}"
submissions.files: Alle Dateien
submissions.none: Keine Datei passt.
submissions.round: Runde
submissions.model: Modell
submissions.all_models: Alle Modelle
submissions.status: Status
submissions.arrived: Eingang
submissions.findings: Befunde
submissions.time_unknown: Zeit unbekannt
submissions.pager: Seiten
submissions.page: Seite {{.page}} von {{.pages}}
submissions.pages:
  one: "{{.n}} Seite"
  other: "{{.n}} Seiten"
submissions.no_page: Es gibt keine Seite {{.page}}. Diese Liste hat {{.pages}}.
submissions.newer_page: Neuere
submissions.older_page: Ältere
submissions.legend: Eine Datei zählt, wenn sie gültig ist und fristgerecht kam. Eine nachträgliche wird aufbewahrt, zählt aber weder für Ensembles noch für die Bewertung. Ein Fehler macht eine Datei ungültig, eine Warnung nicht. Die Befunde sind auf Englisch, wie auf der Kommandozeile.

status.all: alle
status.counted: gezählt
status.late: verspätet
status.retrospective: nachträglich
status.invalid: ungültig
status.replaced: ersetzt
status.withdrawn: zurückgezogen
status.missing: keine Datei
severity.error:
  one: "{{.n}} Fehler"
  other: "{{.n}} Fehler"
severity.warning:
  one: "{{.n}} Warnung"
  other: "{{.n}} Warnungen"
severity.note:
  one: "{{.n}} Hinweis"
  other: "{{.n}} Hinweise"

check.title: Eine Datei vor dem Einreichen prüfen
check.file: Ihre Datei, unter dem Namen, mit dem Sie sie einreichen
check.button: Prüfen
check.privacy: Die Datei wird weder gespeichert noch eingereicht.
check.command: "Auf dem eigenen Rechner prüft dieser Befehl dasselbe:"
check.again: Eine weitere prüfen
check.back: Zurück zu den Einreichungen
check.valid: Diese Datei würde zählen
check.valid_text:
  one: Ihre {{.n}} Zeile ist gültig. Reichen Sie sie als {{.path}} ein.
  other: Ihre {{.n}} Zeilen sind gültig. Reichen Sie sie als {{.path}} ein.
check.late: Diese Datei ist gültig, käme aber zu spät
check.late_text: Sie würde als nachträglich aufbewahrt und weder für Ensembles noch für die Bewertung zählen.
check.invalid: Diese Datei würde nicht zählen
check.invalid_text: "Die Prüfung ergab: {{.findings}}. Nur Fehler schließen eine Datei aus."
check.no_file: Mit dem Formular kam keine Datei. Gehen Sie zurück und wählen Sie eine aus.
check.too_large: Das Formular nimmt bis zu {{.size}} MiB an. Packen Sie die Datei mit gzip oder prüfen Sie sie mit nowcasthub validate.
