# A protocol fixes the rules of an evaluation before its results are known. Commit it before its period begins: the hub notes
# when it arrived, and shows every later change as an amendment. Until then you may change or delete it freely.
# Its report is at /reports/example, and comes from: nowcasthub report --source . example --out example-report

title: Evaluation of the nowcasts
description: Which model gives the most accurate nowcasts, and does the ensemble do better than its members?

# The first and the last forecast date.
period: {from: FROM, to: TO}

# models: [team-a, team-b]        # by default, all that submit in the period, and the hub's own
# baseline: frozen                # what relative skill is scaled to
# ensemble: ensemble-median       # each model's ratio to it gets a bootstrap interval

# Scores are averaged within groups of strata. By default these are the total, and its parts by each column.
# groups:
#   - name: national
#     where: {location: DE, age_group: 00+}
#   - name: states
#     where: {age_group: 00+}
#     except: {location: DE}

# The first metric ranks the models. crps needs samples; crps_approx is its approximation from quantiles.
metrics: [wis, ae_median, se_mean, bias, coverage_50, coverage_95, crps_approx]

primary:
  name: main
  truth: maturity:40               # the count as published this many steps later; or as-of:DATE
  scales: [natural, log]           # the first is the main one; also per-100000
  # horizons: {from: -7, to: 0}    # by default, all
  gaps: leave                      # or retrospective (late files fill gaps), or shared (only what all models answered)

# Each takes what it does not state from the primary analysis.
secondary:
  - name: with late files
    gaps: retrospective

# Tasks that are left out for every model.
# exclusions:
#   - reason: A backlog was reported at once.
#     where: {location: DE-HH, forecast_date: 2027-02-01..2027-02-03}
#   - reason: Known faults of the counts.
#     file: exclusions.csv

# minimum_completeness: 0.5        # a model with a smaller share of the forecasts has no rank
# bootstrap: {draws: 1999, block: 14}  # by default, the block's length is chosen from the data
# seed: 1
