# The operator's config, with every default. As it stands, it runs the demo hub:
#
#   nowcasthub serve --config config.yaml
#
# Flags override it. Relative paths start from this file's folder.

# A git URL (https://, ssh://, user@host:path, file://), a local repository or a plain folder. Empty is the demo.
source: ""

# How to reach a repository. Secrets stay in the environment; this file only names the variables.
git:
  branch: ""                       # empty is the repository's own default
  username: git                    # sent with the token, and the SSH user unless the URL has one
  token_env: NOWCASTHUB_GIT_TOKEN  # for HTTPS
  ca_file: ""                      # certificates to trust besides the system's
  ssh_key: ""                      # a private key; empty uses the SSH agent
  ssh_passphrase_env: NOWCASTHUB_SSH_PASSPHRASE
  known_hosts: ""                  # empty uses ~/.ssh/known_hosts
  timeout_seconds: 1800            # after which a fetch is given up

# The folder for the database, the record and the mirror. Empty is one for each source under ./nowcasthub-state.
state: ""

addr: 127.0.0.1:8080

# When to run a cycle, besides at the start: cron's five fields in the hub's time zone, or "@every 5m".
schedule: "*/10 * * * *"

# A NATS server, such as nats://127.0.0.1:4222, on which workers take the fits and pandemic runs. Empty runs them in the hub.
# Credentials stay in the environment; see docs/workers.md.
nats: ""

# Where to push the record: a git URL or a bare repository. Empty is nowhere. Its git section has the same keys as above.
record:
  remote: ""
  git: {branch: "", token_env: NOWCASTHUB_RECORD_TOKEN, timeout_seconds: 300}

webhook:
  secret_env: ""                   # the variable with the HMAC secret of POST /webhook; empty is off
notify:
  url_env: ""                      # the variable with a URL to tell of failures, alerts and rejected files; empty is off

log:
  format: text                     # or json
  level: info                      # debug, info, warn or error

# Models whose folders accept only signed commits, with the files of their public keys, such as {team-a: [keys/team-a.pub]}.
team_keys: null

# What is refused; see docs/limits.md.
limits:
  file_mib: 256
  git_object_mib: 1024
  unpacked_mib: 512
  files: 1000000
  rows: 20000000
  columns: 10000
  strata: 20000
  span_years: 50
  yaml_depth: 32
  yaml_aliases: 10000
  request_mib: 32
  requests_per_second: null        # for each client; null is 200 for public addresses, and no limit for local ones
  trusted_proxies: [127.0.0.0/8, "::1/128"]

# Commands to run as models, such as [{id: our-model, command: [Rscript, model.R], timeout_seconds: 600, max_output_mb: 64,
# member: false}]. They start in this file's folder.
external_models: null

# The hub's rules. The same keys can stand in nowcasthub.yaml at the root of the source; those given here win.
# A hubverse hub has other defaults: see docs/hubverse.md.
hub:
  # title: Nowcast of cases        # by default, made from the quantity
  # quantity: cases                # what is counted; by default, guessed from the truth file's path
  # credit: ""                     # whose data these are; shown under every chart
  # simulated: false               # true says so on every page and in every download
  # labels: {}                     # names to show for codes, such as {DE-BY: Bavaria}

  # time_zone: Europe/Berlin
  # deadline:
  #   time: "23:59:59"             # the last second in which a file is on time
  #   days_after: 0                # counted from the forecast date, or from the end of a hubverse round's window; may be negative
  #   rounds: {}                   # single rounds' own deadlines, such as {2022-02-01: 2022-02-02 12:00}

  # files:                         # paths within the source
  #   truth: ""                    # a file, or a folder of dated snapshots; by default, the one table in data-truth/
  #   population: ""               # by default, other_data/population_sizes.csv if it is there
  #   holidays: ""                 # by default, other_data/public_holidays.csv if it is there
  #   exclusions: ""               # forecasts to leave out of every model's scores

  # tasks:
  #   window: 7                    # reference dates that a target sums; 1 for weekly data
  #   horizons: 28                 # 0 to -28; 3 for weekly data
  #   ahead: 0                     # also ask for the horizons 1 to this
  #   shift: 0                     # steps by which horizon 0 ends after the newest reference date
  #   maturity: 40                 # steps after which a count is taken as final; 4 for weekly data
  #   levels: [0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975]
  #   target: ""                   # "inc hosp" in "-3 day ahead inc hosp"; guessed from the truth file's path
  #   pathogen: ""                 # the value of the pathogen column; guessed likewise
  #   all_strata: false            # true has built-in models nowcast crossings, such as state by age, too

  # checks: {}                     # such as {req_vals: {severity: error, from: 2022-01-05}}

  # models:                        # built-in models; the first is shown where a round has no ensemble
  #   - model: pooled              # an entry may also have id, set: {key: value} and member: true
  #   - model: chainladder
  #   - model: epinowcast
  #   - model: frozen
  # models_from: null              # a date: also run them for the rounds since then
  # seed: 1

  # ensemble:
  #   methods: [median, mean]      # the front page shows the first
  #   minimum: 3                   # members below which a stratum has no ensemble
  #   weights: null                # by model, for weighted-mean, weighted-median and linear-pool; the default is 1
  #   submitted: null              # the submitted models that are ensembles; by default, ids with "ensemble" in them

  # threshold: {}                  # such as {per_100000: 6}, or {count: 500} for the total; the site gives the chance of exceeding it

  # truth_rules: []                # for the scores page; by default, [maturity:N, latest]

  # protocols: []                  # evaluation protocols besides those in protocols/; see docs/reports.md

  # tables:                        # settles what tables leave open; see docs/tables.md
  #   date_order: null             # dmy, mdy or ymd, for 03/04/2022
  #   decimal: null                # point or comma, for 1,234 and 1.234
  #   week_day: null               # the day that stands for 2022-W07; by default, sunday
  #   sheet: ""                    # of a workbook; by default, the one with a fitting header
  #   encoding: null               # of files that are not Unicode; by default, windows-1252
  #   columns: null                # such as {reference_date: Onset, count: Cases}
  #   strata: null                 # the truth's stratum columns, or none; by default, all its other columns
  #   files: null                  # the same keys for some files, such as {data-truth/*.xlsx: {sheet: Data}}

  # site:                          # the website; docs/website.md has an example
  #   url: ""                      # its public address, such as https://example.org/nowcast/
  #   language: en                 # or de: that of addresses without ?lang=
  #   about: ""                    # a Markdown file for /about
  #   about_text: ""               # or the Markdown itself
  #   licence: ""
  #   citation: ""                 # by default, made from the title and the round
  #   map: ""                      # GeoJSON, or a table of tiles with location, row and column
  #   notices: null                # such as [{text: Offices are closed, translations: {de: ...}, from: 2022-04-14, until: 2022-04-19}]
  #   colours: {}                  # such as {accent: "#7a1f5c", models: {our-model: "#00785a"}}
  #   translations: {}             # such as {de: {title: ..., quantity: ..., credit: ..., labels: {...}, about: ueber.md}}

  # analyses:
  #   seasonality:                 # the page /seasonality; see docs/seasonality.md
  #     file: ""                   # a table of daily or weekly counts over at least two years
  #     count: ""                  # its column of counts
  #     date: ""                   # its column of dates; by default date, or the only one
  #     where: {}                  # picks one series from a table of several, such as {city: Leeds}
  #     quantity: ""               # what the page calls the count; by default the column's name
  #     credit: ""                 # whose data these are
  #     drivers: []                # such as [{column: tmean, label: temperature, unit: °C, knots: [25, 50, 75], lag: 21, lag_knots: 3, fill: 0}]
  #     basis: spline              # or cosinor, fourier, months
  #     df: 4                      # of a spline or of Fourier terms
  #     sensitivity: [3, 4, 5, 6, 8, 10, 12]  # the df of the splines in the sensitivity table
  #     draws: 5000
  #     week_date: middle          # or first, last: the day of its week by which a weekly count is dated
  #     truth: {off: false}        # the same analysis of the hub's own truth, once that spans two years; takes basis to week_date too
  #   mortality:                   # the page /mortality; see docs/mortality.md
  #     file: ""                   # death rates, or deaths with exposure or population, by year and age
  #     exposure: ""               # a second file, if the first has only deaths
  #     adjacency: ""              # pairs of neighbouring regions
  #     model: siler               # or lee-carter, ensemble, gompertz, classic-siler
  #     regions: []                # by default all
  #     sexes: []
  #     ages: ""                   # such as 0-99
  #     fit_from: null             # by default the data's first year
  #     fit_to: null               # by default their last
  #     forecast_to: null          # by default 15 years on
  #     hold_out: 10               # the last years on which a second fit is scored; by default at most two fifths of the series
  #     credit: ""                 # whose data these are
  #   pandemic: null               # off; {} runs the eight built-in scenarios on a stand-in network. It may have cities, flows,
  #                                # scenarios, profiles, vaccinations, runs (500) and weekly (false): see docs/pandemic.md
