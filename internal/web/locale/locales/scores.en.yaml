measure.wis: WIS
measure.dispersion: Spread
measure.overprediction: Too high
measure.underprediction: Too low
measure.ae_median: Absolute error
measure.se_mean: Squared error
measure.bias: Bias
measure.coverage_50: In 50% interval
measure.coverage_95: In 95% interval
measure.crps: CRPS
measure.crps_approx: Approximate CRPS

scale.natural: natural scale
scale.log: log scale
scale.per-100000: per 100,000

gaps.leave: left open
gaps.retrospective: filled from late files
gaps.shared: left out for all models

board.subtitle: "{{.subject}}; counts {{.rule}}; {{.scale}}"
board.model: Model
board.rank: Rank
board.skill: Relative skill
board.mean_rank: Mean place
board.completeness: Complete
board.table: Mean scores
board.table_note: "Ranked by relative skill in {{.metric}}; lower is better. Tasks: {{.tasks}}; rounds: {{.rounds}}."
board.baseline_note: The baseline {{.baseline}} has a skill of 1.
board.unranked_note: A model with too few forecasts has no rank.
board.unscored_note: "Not scored, for lack of what {{.metric}} needs: {{.models}}."
board.immature_note: "* Provisional: {{.share}} of the outcomes are not mature yet, and can still change."
board.lead: "{{.model}} does best, with {{.share}} less error than the baseline {{.baseline}}"
board.lead_plain: "{{.model}} does best"
board.lead_baseline: No model does better than the baseline {{.baseline}}
board.lead_none: No model can be ranked yet
board.ratios: Is a model really better or worse than the ensemble?
board.ratio: "{{.metric}} over the ensemble's"
board.ratios_note: The 95% intervals come from resampling blocks of rounds.
board.ensemble: Ensemble
board.block: Rounds in a block
board.verdict: Verdict
board.split: What the WIS is made of
board.split_note: Spread is the cost of wide intervals; the rest is the cost of missing the outcome. Each model is averaged over its own forecasts.
board.coverage: How often the intervals held the outcome
board.coverage_note: A share below the nominal one means that the intervals are too narrow.
board.outcomes: Share of outcomes
board.calibration: How often the outcome was at or below each quantile
board.calibration_note: A calibrated model follows the diagonal. One below it expects too little, and one that is flatter is too sure.
board.level: Level of the quantile
board.below: Outcomes at or below it
board.pairwise: Every model against every other
board.pairwise_note: The row's mean {{.metric}} over the column's, on the forecasts that both made; below 1, the row's model is better. Brackets mark a Wilcoxon test that is not significant at 5% after Holm's correction. That test takes forecasts as independent, so it overstates the evidence.
board.pair_ratio: Ratio of mean scores
board.against: Against
board.shared: Shared forecasts
board.holm: p after Holm

verdict.better: better
verdict.worse: worse
verdict.noise: within noise
verdict.of.better: {one: "{{.models}} is clearly better", other: "{{.models}} are clearly better"}
verdict.of.worse: {one: "{{.models}} is clearly worse", other: "{{.models}} are clearly worse"}
verdict.of.noise: {one: "{{.models}} is within noise", other: "{{.models}} are within noise"}
verdict.models: {one: "{{.n}} model", other: "{{.n}} models"}
verdict.sentence: "Against {{.ensemble}}: {{.verdicts}}."

slice.horizon: Horizon
slice.steps.day: Horizon in days
slice.steps.week: Horizon in weeks
slice.forecast_date: Forecast date
slice.target_end_date: Reference date
slice.weekday: Weekday
slice.mean: "{{.metric}}, mean"
slice.log: "{{.title}} (log axis)"
slice.title: "{{.metric}} by {{.column}}"
slice.titles.horizon: "{{.metric}} by horizon"
slice.titles.forecast_date: "{{.metric}} by forecast date"
slice.titles.target_end_date: "{{.metric}} by reference date"
slice.titles.weekday: "{{.metric}} by weekday"
slice.notes.horizon: Horizon 0 is the forecast date's own day or week; negative horizons lie before it.
slice.notes.forecast_date: By the date on which the forecasts were made.
slice.notes.target_end_date: By the last date that the predicted count covers.
slice.notes.weekday: By the weekday on which the forecasts were made.
slice.note: "The numbers are mean scores. The colour compares the models within a row, on shared forecasts: blue is better, orange worse."
slice.ratio: Error relative to {{.reference}}
slice.best_only: Lines show only the best {{.n}} models and the ensemble.
slice.coverage: Outcomes in the 95% interval, by horizon

chapter.overall: Overall
chapter.horizon: By horizon
chapter.date: By date
chapter.weekday: By weekday
chapter.calibration: Calibration
chapter.pairs: In pairs

glossary.title: The measures
glossary.term.wis: WIS
glossary.text.wis: "The weighted interval score: an error in the unit of the count that also charges for vague or overconfident intervals. It is twice the mean pinball loss over the quantiles."
glossary.term.skill: Relative skill
glossary.text.skill: Each pair of models is compared on the forecasts that both made. A model's skill is the geometric mean of its ratios, divided by the baseline's. So skipping hard days gains nothing.
glossary.term.mean_rank: Mean place
glossary.text.mean_rank: "The share of the other models that did better on a task, averaged: 0 is always first, and 1 always last."
glossary.term.errors: Errors
glossary.text.errors: The absolute error is that of the median, and the squared error that of the mean.
glossary.term.bias: Bias
glossary.text.bias: From −1, where all quantiles were too low, to 1, where all were too high.
glossary.term.crps: CRPS
glossary.text.crps: The continuous ranked probability score. It is exact for samples. From quantiles it is only an approximation, which joins them by straight lines and knows nothing of the tails.
glossary.term.noise: Within noise
glossary.text.noise: Neighbouring days' errors are alike, so whole blocks of rounds are resampled. A difference is within noise if the 95% interval of the ratio holds 1. The intervals are not corrected for the number of models.

scores.kicker: Scores · {{.subject}}
scores.lead: Each forecast is compared with the count {{.rule}} (truth rule {{.code}}). This board is live, and you choose its rules.
scores.reports: The [[reports]] follow rules that were written down beforehand.
scores.none: No nowcast can be scored yet
scores.none_text: Scores appear here once the truth rule gives the outcome of a forecast that these choices select.
scores.pending: {one: "{{.n}} newer task waits for a mature count. [[See provisional scores]].", other: "{{.n}} newer tasks wait for mature counts. [[See provisional scores]]."}
scores.immature: Provisional.
scores.immature_text: "{{.share}} of the outcomes are not mature yet. They will grow, so for now low nowcasts look better than they are."
scores.exclusions: {one: "The hub's list {{.file}} has {{.n}} exclusion, which applies to every model.", other: "The hub's list {{.file}} has {{.n}} exclusions, which apply to every model."}
scores.group: Strata
scores.truth: Truth
scores.scale: Scale
scores.metric: Ranked by
scores.gaps: Gaps
scores.all: All
scores.from: From
scores.to: To
scores.models: Models
scores.filters: Change what is scored
scores.backwards: The period ends on {{.to}}, before it begins on {{.from}}. Swap the two.
