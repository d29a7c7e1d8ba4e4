submissions.headline:
  one: "{{.n}} file counted for {{.date}}"
  other: "{{.n}} files counted for {{.date}}"
submissions.deadline_is: The deadline is {{.time}}.
submissions.deadline_was: The deadline was {{.time}}.
submissions.checked: The hub last looked for files on {{.time}}.
submissions.why_late: It arrived after the deadline, so it is in no ensemble or score.
submissions.why_retrospective: It is in the folder for retrospective files.
submissions.why_withdrawn: It was deleted.
submissions.newer: A newer version does not count. {{.why}}
submissions.line: "Line {{.line}}: {{.message}}"
submissions.files: All files
submissions.none: No file matches.
submissions.round: Round
submissions.model: Model
submissions.all_models: All models
submissions.status: Status
submissions.arrived: Arrived
submissions.findings: Findings
submissions.time_unknown: time unknown
submissions.pager: Pages
submissions.page: Page {{.page}} of {{.pages}}
submissions.pages:
  one: "{{.n}} page"
  other: "{{.n}} pages"
submissions.no_page: There is no page {{.page}}. This list has {{.pages}}.
submissions.newer_page: Newer
submissions.older_page: Older
submissions.legend: A counted file is valid and arrived by its deadline. A retrospective one is kept, but is in no ensemble or score. An error makes a file invalid; a warning does not.

status.all: all
status.counted: counted
status.late: late
status.retrospective: retrospective
status.invalid: invalid
status.replaced: replaced
status.withdrawn: withdrawn
status.missing: no file
severity.error:
  one: "{{.n}} error"
  other: "{{.n}} errors"
severity.warning:
  one: "{{.n}} warning"
  other: "{{.n}} warnings"
severity.note:
  one: "{{.n}} note"
  other: "{{.n}} notes"

check.title: Check a file before you push it
check.file: Your file, under the name that you will push
check.button: Check
check.privacy: The file is neither stored nor submitted.
check.command: "On your own computer, this runs the same checks:"
check.again: Check another
check.back: Back to the submissions
check.valid: This file would count
check.valid_text:
  one: Its {{.n}} row is valid. Push it as {{.path}}.
  other: Its {{.n}} rows are valid. Push it as {{.path}}.
check.late: This file is valid, but would be late
check.late_text: It would be kept as retrospective, and be in no ensemble or score.
check.invalid: This file would not count
check.invalid_text: The checks found {{.findings}}. Only errors keep a file out.
check.no_file: No file came with the form. Go back and choose one.
check.too_large: The form takes up to {{.size}} MiB. Compress the file with gzip, or run nowcasthub validate on it.
