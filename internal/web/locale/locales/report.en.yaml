report.kicker: Evaluation report · {{.hub}}
report.lead: The forecasts of {{.from}} to {{.to}} are scored by {{.metric}} against the counts {{.rule}}.
report.findings: Findings
report.contents: Contents
report.nothing_yet: No forecast of the period can be scored yet.
report.as_registered: "Those results follow the amended protocol. Under the registered one: {{.findings}}"
report.coverage: The models' 95% intervals held between {{.least}} and {{.most}} of the outcomes ({{.subject}}).
report.rule_matters: "The truth rule matters: against the counts {{.rule}}, {{.model}} does best instead ({{.subject}})."
report.rule_does_not_matter: The same models lead under the protocol's other truth rules.
report.state: State
report.final: Final
report.interim: Interim
report.final_text: "The report is final: the counts of {{.date}} satisfy its truth rules."
report.interim_text: This is an interim report on the counts of {{.date}}. It becomes final with those of {{.final}}.
report.never_final_text: "This is an interim report, and will stay one: the latest counts can always change."
report.rules: Rank under each truth rule
report.rules_note: "† Exploratory: the protocol does not name this rule."
report.analyses: "{{.metric}} in each analysis and on each scale"
report.analyses_note: Mean scores, with the rank by relative skill in brackets. The first column is the primary result.

chapter.registered: As registered
chapter.registered_text: The protocol was amended after its registration. These are the primary results under the registered version; the rest of the report follows the amended one.
chapter.rules: By truth rule
chapter.rules_text: "Counts go on changing, and the version that forecasts are judged by can change who wins. maturity:N is the count as published N days or weeks later, as-of the count as published on a date, and latest the count as known now."
chapter.secondary: Secondary analyses
chapter.secondary_text: The protocol names these beside its primary analysis.
chapter.submissions: Who submitted when

who.calendar: The files of each round
who.status: Status
who.on_time: On time
who.retrospective: Retrospective
who.computed_late: Computed later
who.invalid: Invalid
who.absent: None
who.table: Rounds by model
who.usual_time: Usual time
who.table_note: The usual time is the median arrival of the files that were on time, in the zone {{.zone}}. What the hub computed later used only the data and the files of its round.

registration.title: Registration
registration.advance: Fixed in advance
registration.amended: Amended
registration.late: Late
registration.undated: Not registered
registration.advance_text: The protocol was registered on {{.arrived}}, before its period began.
registration.by_commit: That is the date of its commit, which no running hub had seen by then.
registration.late_text: "The protocol was registered late: on {{.arrived}}, after its period began on {{.begins}}."
registration.undated_text: "The protocol is not registered: it is not in the history of the hub's repository, so nothing shows when it was written."
registration.amended_text: {one: "It has since been amended once.", other: "It has since been amended {{.n}} times."}
registration.unusable_text: The registered version has a fault, and so no result.
registration.rules_text: {one: "The hub's own rules, such as its deadlines, have since been changed once.", other: "The hub's own rules, such as its deadlines, have since been changed {{.n}} times."}
registration.withdrawn_text: It has been withdrawn, and is reported on all the same.

version.draft: Earlier version
version.only: The protocol
version.registered: Registered version
version.amended: Amendment
version.withdrawn: Withdrawal
version.undated: not committed
version.rules: Change of the hub's rules
version.fault: This version cannot be used.

method.title: Rules and methods
method.models: Models
method.groups: Groups
method.group: {one: "{{.name}} ({{.n}} stratum)", other: "{{.name}} ({{.n}} strata)"}
method.primary: Primary analysis
method.secondary: Secondary analysis
method.analysis: "{{.name}}: counts {{.rule}} ({{.code}}); {{.scales}}; horizons {{.horizons}}; gaps {{.gaps}}."
method.excluded: Left out
method.list: {one: "{{.n}} row of {{.file}}, SHA-256 {{.hash}}.", other: "{{.n}} rows of {{.file}}, SHA-256 {{.hash}}."}
method.unpinned: The protocol does not state this hash, so the file may have changed since the registration.

manifest.title: Recomputing
manifest.text: This command makes the report again. With --verify and a report's folder, nowcasthub names every number that comes out otherwise.
manifest.by_hub: REPORT is the folder of this report's files, SOURCE a clone of the hub's repository, and RECORD one of its record.
manifest.protocol: Protocol
manifest.protocol_hash: Its SHA-256
manifest.source: Source
manifest.commit: Commit
manifest.truth_hash: SHA-256 of the truth
manifest.version: Version
manifest.seed: Seed

reports.headline: Evaluations by rules that were written down first
reports.lead: Each report follows a protocol. The hub notes when that arrived and shows every later change, and anyone can recompute the result. The [[scores]] are the live view.
reports.name: report
reports.failed: This protocol has a fault.
reports.failed_kept: The protocol's newest version has a fault, so this is the last good report.
reports.edition: Edition
reports.editions: The protocol was changed after its report had become final. That report stands unchanged as an earlier edition; each uses the counts of its own day.
reports.downloads: Downloads
reports.page: The report as one page
reports.archive: All its files (ZIP)
