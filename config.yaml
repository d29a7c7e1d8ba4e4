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

# The folder for the database, the record and the mirror. Empty is one for each source under ./nowcasthub-state.
state: ""

addr: 127.0.0.1:8080

# When to run a cycle, besides at the start: cron's five fields in the hub's time zone, or "@every 5m".
schedule: "*/10 * * * *"

# Commands to run as models, such as [{id: our-model, command: [Rscript, model.R], timeout_seconds: 600, max_output_mb: 64,
# member: false}]. They start in this file's folder.
external_models: null

# The hub's rules. The same keys can stand in nowcasthub.yaml at the root of the source; those given here win.
hub:
  # title: Nowcast of cases        # by default, made from the quantity
  # quantity: cases                # what is counted; by default, guessed from the truth file's path
  # credit: ""                     # whose data these are; shown under every chart
  # simulated: false               # true says so on every page and in every download
  # labels: {}                     # names to show for codes, such as {DE-BY: Bavaria}

  # time_zone: Europe/Berlin
  # deadline:
  #   time: "23:59:59"             # the last second in which a file is on time
  #   days_after: 0                # counted from the forecast date
  #   rounds: {}                   # single rounds' own deadlines, such as {2022-02-01: 2022-02-02 12:00}

  # files:                         # paths within the source
  #   truth: ""                    # by default, the one CSV file in data-truth/
  #   population: ""               # by default, other_data/population_sizes.csv if it is there
  #   holidays: ""                 # by default, other_data/public_holidays.csv if it is there
  #   exclusions: ""               # forecasts to leave out of every model's scores

  # tasks:
  #   window: 7                    # reference dates that a target sums; 1 for weekly data
  #   horizons: 28                 # 0 to -28; 3 for weekly data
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
