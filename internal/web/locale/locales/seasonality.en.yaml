seasonality.headline: The yearly peak in {{.count}} is {{.when}}, {{.size}}
seasonality.headline.flat: There is no clear yearly pattern in {{.count}}
seasonality.when.day: around {{.day}} {{.month}}
seasonality.when.month: in {{.month}}
seasonality.size.above: "{{.percent}} above the trough"
seasonality.size.times: at {{.ratio}} times the trough
seasonality.size.unknown: above a trough that is too low to measure well
seasonality.lead: The trough is {{.when}}, and the season accounts for {{.fraction}} of the total.
seasonality.lead.flat: Chance alone could give a curve like this one, so its peak and trough mean little.
seasonality.lead.adjusted: After adjusting for {{.drivers}}, the peak is {{.size}}, and the season accounts for {{.fraction}}.
seasonality.lead.none_left: After adjusting for {{.drivers}}, no clear pattern is left.
seasonality.lead.shifted: "Adjusting for {{.drivers}} changes the pattern: its peak is then {{.peak}}, and its trough {{.trough}}."

seasonality.warning: Read with care.
seasonality.warning.shifted: Adjustment moves the peak or the trough by more than {{.days}} days, so the sizes before and after are not comparable. Compare the curves instead.
seasonality.warning.imprecise: So little is counted around the trough that the ratio of peak to trough is very uncertain.
seasonality.warning.autocorrelated: The counts stay above or below the curve for long stretches, as in outbreaks. The intervals are therefore too narrow.
seasonality.warning.unseen: More than a month of the year has no count in any year. The curve there is a guess.
seasonality.warning.counts_lost: Gaps in {{.drivers}} cost the adjusted model more than a quarter of the counts.
seasonality.warning.not_counts: Some counts are not whole numbers, so qAIC is only a rough guide.
seasonality.warning.missing_code: A driver has a value such as -999, which may stand for a missing one and would distort the adjustment.

seasonality.unadjusted: Unadjusted
seasonality.adjusted: Adjusted
seasonality.change: Change
seasonality.model: Model
seasonality.basis: Curve
seasonality.basis.spline: Cyclic spline, {{.df}} df
seasonality.basis.cosinor: Cosinor, {{.df}} df
seasonality.basis.fourier: Fourier terms, {{.df}} df
seasonality.basis.months: Months, {{.df}} df
seasonality.day: Day of the year
seasonality.risk: Relative risk (trough = 1)
seasonality.peak: Peak
seasonality.trough: Trough
seasonality.ratio: Peak-to-trough ratio
seasonality.fraction: Attributable fraction
seasonality.points: points
seasonality.shift.earlier:
  one: "{{.n}} day earlier"
  other: "{{.n}} days earlier"
seasonality.shift.later:
  one: "{{.n}} day later"
  other: "{{.n}} days later"
seasonality.shift.none: none
seasonality.not_fitted: cannot be fitted
seasonality.variable: Variable
seasonality.per_day: "{{.count}} per day"
seasonality.per_week: "{{.count}} per week"
seasonality.median: Median
seasonality.range: Range
seasonality.middle_half: Middle half
seasonality.residual: Deviance residual

seasonality.curves.title: The yearly pattern of {{.count}}
seasonality.curves.title_adjusted: The yearly pattern of {{.count}}, before and after adjusting for {{.drivers}}
seasonality.curves.note: Dots mark the peak and the trough. Bands and level lines are 95% intervals.
seasonality.estimates.title: Timing and size of the season
seasonality.estimates.subtitle: With 95% intervals
seasonality.estimates.note: The attributable fraction is the share of the total that would go if the risk never rose above that of the trough.

seasonality.data: The data
seasonality.series.title: "{{.name}} over time"
seasonality.binned.time:
  one: "The line is the median of each week; the bands are its middle half and its range."
  other: "The line is the median of every {{.n}} weeks; the bands are their middle half and their range."
seasonality.binned.season: Median, middle half and range for each week of the year.
seasonality.binned.driver: Median, middle half and range in classes of equal width.
seasonality.seasons.title: The data by season
seasonality.seasons.subtitle: Mean (standard deviation)
seasonality.seasons.year: Whole year
seasonality.seasons.dec_feb: Dec–Feb
seasonality.seasons.mar_may: Mar–May
seasonality.seasons.jun_aug: Jun–Aug
seasonality.seasons.sep_nov: Sep–Nov

seasonality.choices: Does the choice of curve matter?
seasonality.bases.title: The yearly pattern under four kinds of curve
seasonality.bases.note: A curve with more degrees of freedom (df) can bend more. The bold one is that of the main result.
seasonality.qaic.title: How well each kind of curve fits
seasonality.qaic.note: A lower qAIC is better, and each model's lowest is in bold. Unadjusted and adjusted values are not comparable.
seasonality.sensitivity.title: The size of the season by the spline's degrees of freedom
seasonality.sensitivity.note: Lines are 95% intervals. A spline with more degrees of freedom (df) can follow a sharper peak.

seasonality.checks: What the model leaves unexplained
seasonality.checks.text: Residuals are what is left between the counts and the model. If it fits, they scatter around zero without a pattern.
seasonality.residuals.time: Residuals over time
seasonality.residuals.season: Residuals through the year
seasonality.residuals.driver: Residuals by {{.name}}
seasonality.histogram.title: Distribution of the residuals
seasonality.histogram.x: Residual, in standard deviations
seasonality.histogram.y: Share of the counts
seasonality.histogram.normal: Normal distribution
seasonality.histogram.note: The outermost classes hold all that lies beyond them.
seasonality.autocorrelation.title: Autocorrelation of the residuals
seasonality.autocorrelation.y: Correlation
seasonality.autocorrelation.lag_day: Lag in days
seasonality.autocorrelation.lag_week: Lag in weeks
seasonality.autocorrelation.note: Chance stays between the level lines 95% of the time. Values above them make the intervals of the estimates too narrow.

seasonality.choose.series: Series
seasonality.choose.file: Data set
seasonality.choose.truth: This hub's counts
seasonality.failed: The analysis failed.
seasonality.failed_since: The last run failed, so this is an earlier result.
seasonality.waiting: There is no result yet
seasonality.waiting.text: The analysis needs two years of counts whose reports are complete.
seasonality.downloads: Download [[the whole result]] (JSON), [[the curves]] or [[the data with fitted values and residuals]] (CSV).
seasonality.method: Method
seasonality.method.day: "A quasi-Poisson regression of {{.n}} daily counts, with a level for each year and weekday. Curve: {{.basis}}."
seasonality.method.week: "A quasi-Poisson regression of {{.n}} weekly counts, with a level for each year. Curve: {{.basis}}."
seasonality.method.missing:
  one: "{{.n}} count is missing."
  other: "{{.n}} counts are missing."
seasonality.method.driver: The adjusted model lets {{.name}} act with a lag of up to {{.lag}}.
seasonality.method.draws: The intervals of peak, trough and fraction come from {{.n}} random draws.
seasonality.method.mature: The newest counts are left out, since reports for them are still arriving.
seasonality.method.paper: The method is that of [[Madaniyazi et al. (2022)]].
