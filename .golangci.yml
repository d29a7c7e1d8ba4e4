version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - misspell
    - modernize
    - nilerr
    - nilnil
    - noctx
    - nolintlint
    - revive
    - rowserrcheck
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    gocognit:
      min-complexity: 30
    errcheck:
      # Closing what was only read, and printing to a terminal, have no failure to act on.
      exclude-functions:
        - (io.Closer).Close
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    thelper:
      tb: {name: false}
    # Imports run one way: cmd → web → hub → models, ensemble, scoring → submissions, truth → shared parts.
    depguard:
      rules:
        web:
          files: ["**/internal/web/**"]
          deny:
            - {pkg: github.com/nowcasthub/nowcasthub/internal/hub/source, desc: pages read only the snapshot}
            - {pkg: database/sql, desc: pages read only the snapshot}
        hub:
          files: ["**/internal/hub/**"]
          deny:
            - {pkg: github.com/nowcasthub/nowcasthub/internal/web, desc: the hub knows nothing of its website}
        libraries:
          files: ["$all", "!**/cmd/**", "!**/internal/web/**", "!**/internal/hub/**", "!**/internal/endtoend/**", "!**/internal/gitwrite/**", "!**/natstest/**"]
          deny:
            - {pkg: github.com/nowcasthub/nowcasthub/internal/web, desc: libraries know nothing of the website}
            - {pkg: github.com/nowcasthub/nowcasthub/internal/hub, desc: libraries know nothing of the daemon}
            - {pkg: github.com/nowcasthub/nowcasthub/internal/gitwrite, desc: libraries work on values}
            - {pkg: github.com/go-git, desc: libraries work on values}
            - {pkg: database/sql, desc: libraries work on values}
            - {pkg: net/http, desc: libraries work on values}
        data:
          files:
            - "$all"
            - "!**/cmd/**"
            - "!**/models/**"
            - "!**/ensemble/**"
            - "!**/scoring/**"
            - "!**/internal/{web,hub,endtoend,builtin,modeltest}/**"
          deny:
            - {pkg: github.com/nowcasthub/nowcasthub/models, desc: data and shared parts are below the methods}
            - {pkg: github.com/nowcasthub/nowcasthub/ensemble, desc: data and shared parts are below the methods}
            - {pkg: github.com/nowcasthub/nowcasthub/scoring, desc: data and shared parts are below the methods}
        shared-parts:
          files: ["**/calendar/**", "**/internal/**", "!**/models/**", "!**/internal/{web,hub,endtoend,builtin,modeltest,alerts,reporting}/**"]
          deny:
            - {pkg: github.com/nowcasthub/nowcasthub/submissions, desc: shared parts know nothing of hubs}
            - {pkg: github.com/nowcasthub/nowcasthub/truth, desc: shared parts know nothing of hubs}
  exclusions:
    rules:
      - {linters: [errcheck], source: "defer .*Close\\(\\)"}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
