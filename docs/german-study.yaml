# The evaluation of the German COVID-19 hospitalisation nowcast hub (Wolffram et al. 2023, doi:10.1371/journal.pcbi.1011394),
# written as a protocol. The study itself was registered elsewhere, before its period; this file was not.
#
#   nowcasthub report --source hospitalization-nowcast-hub docs/german-study.yaml --out german-report

title: Nowcasts of COVID-19 hospitalisations in Germany
description: Eight teams and two ensembles nowcast the 7-day hospitalisation incidence each day, through the Delta and Omicron waves.
period: {from: 2021-11-22, to: 2022-04-29}

models:
  - Epiforecasts-independent
  - ILM-prop
  - KIT-simple_nowcast
  - LMU_StaBLab-GAM_nowcast
  - RIVM-KEW
  - RKI-weekly_report
  - SU-hier_bayes
  - SZ-hosp_nowcast
  - NowcastHub-MedianEnsemble
baseline: frozen
ensemble: NowcastHub-MeanEnsemble

groups:
  - name: national
    where: {location: DE, age_group: 00+}
  - name: states
    where: {age_group: 00+}
    except: {location: DE}
  - name: age
    where: {location: DE}
    except: {age_group: 00+}

metrics: [wis, ae_median, se_mean, bias, coverage_50, coverage_95, crps_approx]

primary:
  name: pre-registered
  truth: as-of:2022-08-08
  scales: [natural, log, per-100000]
  horizons: {from: -28, to: 0}
  gaps: retrospective

secondary:
  - name: after 40 days
    truth: maturity:40
    scales: natural
  - name: newest week
    horizons: {from: -7, to: 0}
    scales: natural

exclusions:
  - reason: The study left out the oldest horizons of its first three days.
    where: {forecast_date: 2021-11-22..2021-11-24, horizon: -28..-23}
  - reason: It also left out the newest horizons of its first day.
    where: {forecast_date: 2021-11-22, horizon: -1..0}
  - reason: And it left out Hamburg on three days.
    where: {location: DE-HH, forecast_date: [2022-01-31, 2022-02-01, 2022-02-08]}
