# The rules of this hub. Every key is optional; the commented ones show examples.

title: Our nowcast hub
quantity: cases             # what is counted, as in "about 120 cases"
# credit: Our public health institute
# labels: {DE-BY: Bavaria}  # names to show in place of codes

time_zone: UTC
deadline:
  time: "23:59:59"          # the last second in which a file is on time
  days_after: 0             # counted from the forecast date
  # rounds:                 # single rounds with a deadline of their own
  #   2027-01-04: 2027-01-05 12:00

tasks:
  # window: 7               # reference dates that a target sums; 1 for weekly data
  # horizons: 28            # 0 to -28; 3 for weekly data
  # maturity: 40            # steps after which a count is taken as final; 4 for weekly data
  levels: [0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975]

checks:
  req_vals: {severity: error}            # a level is missing
  value_col_non_desc: {severity: error}  # quantiles cross

ensemble:
  methods: [median, mean]   # the front page shows the first
  minimum: 3
