report.kicker: Evaluationsbericht · {{.hub}}
report.lead: Die Vorhersagen vom {{.from}} bis zum {{.to}} werden nach {{.metric}} an den Zahlen {{.rule}} gemessen.
report.findings: Ergebnisse
report.contents: Inhalt
report.nothing_yet: Noch keine Vorhersage des Zeitraums lässt sich bewerten.
report.as_registered: "Diese Ergebnisse folgen dem geänderten Protokoll. Nach dem registrierten gilt: {{.findings}}"
report.coverage: Die 95-%-Intervalle der Modelle enthielten zwischen {{.least}} und {{.most}} der Ergebnisse ({{.subject}}).
report.rule_matters: "Es kommt auf die Vergleichszahl an: An den Zahlen {{.rule}} gemessen, liegt stattdessen {{.model}} vorn ({{.subject}})."
report.rule_does_not_matter: Unter den anderen Regeln des Protokolls liegen dieselben Modelle vorn.
report.state: Stand
report.final: Endgültig
report.interim: Vorläufig
report.final_text: "Der Bericht ist endgültig: Die Zahlen vom {{.date}} erfüllen seine Regeln."
report.interim_text: Dies ist ein Zwischenbericht mit den Zahlen vom {{.date}}. Endgültig wird er mit denen vom {{.final}}.
report.never_final_text: "Dies ist und bleibt ein Zwischenbericht: Die neuesten Zahlen können sich immer ändern."
report.rules: Rang je nach Vergleichszahl
report.rules_note: "† Explorativ: Das Protokoll nennt diese Regel nicht."
report.analyses: "{{.metric}} in jeder Analyse und auf jeder Skala"
report.analyses_note: Mittlere Scores, in Klammern der Rang nach relativer Güte. Die erste Spalte ist das Hauptergebnis.

chapter.registered: Wie registriert
chapter.registered_text: Das Protokoll wurde nach der Registrierung geändert. Dies sind die Hauptergebnisse nach der registrierten Fassung; der übrige Bericht folgt der geänderten.
chapter.rules: Nach Vergleichszahl
chapter.rules_text: "Zahlen ändern sich weiter, und die Fassung, an der gemessen wird, kann über die Rangfolge entscheiden. maturity:N ist die Zahl, wie sie N Tage oder Wochen später veröffentlicht war, as-of die eines Stichtags und latest die heute bekannte."
chapter.secondary: Weitere Analysen
chapter.secondary_text: Das Protokoll nennt diese neben seiner Hauptanalyse.
chapter.submissions: Wer wann eingereicht hat

who.calendar: Die Dateien jeder Runde
who.status: Status
who.on_time: Pünktlich
who.retrospective: Nachgereicht
who.computed_late: Später berechnet
who.invalid: Ungültig
who.absent: Keine
who.table: Runden je Modell
who.usual_time: Übliche Uhrzeit
who.table_note: Die übliche Uhrzeit ist der Median der pünktlichen Eingänge, in der Zeitzone {{.zone}}. Was der Hub später berechnet hat, beruht nur auf den Daten und Dateien der jeweiligen Runde.

registration.title: Registrierung
registration.advance: Vorab festgelegt
registration.amended: Geändert
registration.late: Verspätet
registration.undated: Nicht registriert
registration.advance_text: Das Protokoll wurde am {{.arrived}} registriert, vor Beginn seines Zeitraums.
registration.by_commit: Das ist das Datum seines Commits, den bis dahin kein laufender Hub gesehen hatte.
registration.late_text: "Das Protokoll wurde verspätet registriert: am {{.arrived}}, nach Beginn seines Zeitraums am {{.begins}}."
registration.undated_text: "Das Protokoll ist nicht registriert: Es liegt in keinem Commit des Hubs, daher belegt nichts, wann es entstand."
registration.amended_text: {one: "Es wurde seither einmal geändert.", other: "Es wurde seither {{.n}}-mal geändert."}
registration.unusable_text: Die registrierte Fassung enthält einen Fehler und hat daher kein Ergebnis.
registration.rules_text: {one: "Die Regeln des Hubs selbst, etwa seine Fristen, wurden seither einmal geändert.", other: "Die Regeln des Hubs selbst, etwa seine Fristen, wurden seither {{.n}}-mal geändert."}
registration.withdrawn_text: Es wurde zurückgezogen; berichtet wird trotzdem.

version.draft: Frühere Fassung
version.only: Das Protokoll
version.registered: Registrierte Fassung
version.amended: Änderung
version.withdrawn: Rücknahme
version.undated: ohne Commit
version.rules: Änderung der Regeln des Hubs
version.fault: Diese Fassung ist nicht verwendbar.

method.title: Regeln und Methoden
method.models: Modelle
method.groups: Gruppen
method.group: {one: "{{.name}} ({{.n}} Schicht)", other: "{{.name}} ({{.n}} Schichten)"}
method.primary: Hauptanalyse
method.secondary: Weitere Analyse
method.analysis: "{{.name}}: Zahlen {{.rule}} ({{.code}}); {{.scales}}; Horizonte {{.horizons}}; Lücken {{.gaps}}."
method.excluded: Ausgeschlossen
method.list: {one: "{{.n}} Zeile aus {{.file}}, SHA-256 {{.hash}}.", other: "{{.n}} Zeilen aus {{.file}}, SHA-256 {{.hash}}."}
method.unpinned: Das Protokoll nennt diesen Hash nicht; die Datei kann sich also seit der Registrierung geändert haben.

manifest.title: Nachrechnen
manifest.text: Dieser Befehl erstellt den Bericht erneut. Mit --verify und dem Ordner eines Berichts nennt nowcasthub jede Zahl, die anders ausfällt.
manifest.by_hub: REPORT ist der Ordner mit den Dateien dieses Berichts, SOURCE ein Klon des Repositorys des Hubs und RECORD einer seines Archivs.
manifest.protocol: Protokoll
manifest.protocol_hash: Sein SHA-256
manifest.source: Quelle
manifest.commit: Commit
manifest.truth_hash: SHA-256 der Zahlen
manifest.version: Version
manifest.seed: Startwert

reports.headline: Evaluationen nach vorab festgehaltenen Regeln
reports.lead: Jeder Bericht folgt einem Protokoll. Der Hub hält fest, wann es einging, zeigt jede spätere Änderung, und alle können das Ergebnis nachrechnen. Die [[Scores]] zeigen den laufenden Stand.
reports.name: Bericht
reports.failed: Dieses Protokoll enthält einen Fehler.
reports.failed_kept: Die neueste Fassung des Protokolls enthält einen Fehler, daher ist dies der letzte gültige Bericht.
reports.edition: Ausgabe
reports.editions: Das Protokoll wurde geändert, nachdem sein Bericht endgültig war. Jener Bericht bleibt unverändert als frühere Ausgabe erhalten; jede Ausgabe verwendet die Zahlen ihres Tages.
reports.downloads: Downloads
reports.page: Der Bericht als eine Seite
reports.archive: Alle Dateien (ZIP)
