mortality.region: Region
mortality.sex: Sex
mortality.year: Year
mortality.years: Years
mortality.age: Age
mortality.aged: Age {{.ages}}
mortality.rate: Deaths per 100,000 people a year
mortality.all_regions: Whole population
mortality.sexes.female: women
mortality.sexes.male: men
mortality.sexes.total: both sexes
mortality.sexes.all: all
mortality.observed: Observed
mortality.observed_of: "{{.sex}}, observed"
mortality.observed_in: Observed in {{.year}}
mortality.forecast: Forecast
mortality.forecast_for: Forecast for {{.year}}
mortality.fitted: Fitted curve
mortality.pooled: "{{.sex}}; all regions together"
mortality.source: "Source: {{.source}}. Computed on {{.date}}."

mortality.none: There is no mortality forecast
mortality.failed: The forecast could not be made.
mortality.failed_since: The last run failed, so this is an earlier forecast.

mortality.headline: "{{.expectancy}} in {{.year}} is forecast at {{.values}}"
mortality.headline.for: "{{.years}} years for {{.sex}}"
mortality.headline.years: "{{.years}} years"
mortality.headline.rates: Death rates by age, forecast to {{.year}}
mortality.lead.interval: "{{.population}}: the 95% interval is {{.range}} years."
mortality.lead.observed: In {{.year}} the figure was {{.years}}.
mortality.lead.trend: The forecast rests on the years {{.period}}, and foresees no epidemic or break in the trend.

mortality.expectancy.birth: Life expectancy at birth
mortality.expectancy.at: Further life expectancy at {{.age}}
mortality.expectancy.subtitle: "{{.region}}; observed, and forecast with 50% and 95% intervals ({{.model}})"
mortality.expectancy.note: The mean length of life if one year's death rates held at every age. It is not what those born in that year will live.

mortality.rates: Death rates
mortality.schedule.title: "Death rates by age: past, present and forecast"
mortality.schedule.note: The scale is logarithmic. Each age group is drawn at its middle; one without deaths leaves a gap.
mortality.trends.title: Death rates over time, at selected ages
mortality.trends.note: Each panel has its own scale. Years without deaths are not drawn.
mortality.gompertz.title: "Adults: Gompertz's straight line"
mortality.gompertz.note: On this line, the death rate doubles with every {{.years}} years of age.
mortality.siler.title: "All ages: Siler's curve"
mortality.siler.note: "The sum of three risks: one that falls after birth, a constant one, and one that rises with age."

mortality.regions: Regions
mortality.regions.title: "{{.expectancy}}, by region"

mortality.checks: How good is the forecast?
mortality.checks.text: As a test, the same method was given only the years up to {{.year}}, and forecast {{.period}}. For {{.sex}}, {{.share}} of the observed death rates fell within its 95% intervals.
mortality.hold_out.title: The forecast from {{.year}}, and what happened
mortality.scores.title: Scores on the held-out years
mortality.scores.model: Model
mortality.scores.years: Years
mortality.scores.within: In {{.share}}% interval
mortality.scores.note: RMSE (root mean squared error) and WIS (weighted interval score) are of the log death rate; lower is better.
mortality.errors.by_age: Errors by age, {{.period}}
mortality.errors.by_region: Errors by region, {{.period}}
mortality.errors.axis: Mean error of the log rate
mortality.errors.spread: ± 1 standard deviation
mortality.errors.note: Above zero, the forecast death rates were too high; 0.1 is about 10%.

mortality.model.siler: Geo-temporal Siler
mortality.model.lee_carter: Lee-Carter
mortality.model.ensemble: Ensemble
mortality.model.gompertz: Gompertz
mortality.model.classic_siler: Classic Siler
mortality.method: Method
mortality.method.siler: The geo-temporal Siler model (Neal Marquez, “Forecasting US Mortality”) gives all regions one age curve and one trend. Departures from them are shared by neighbouring regions, ages and years, and fade with time.
mortality.method.lee_carter: The Lee-Carter model treats each region on its own. One index of mortality moves all ages, each at its own pace, and goes on as a random walk with drift.
mortality.method.ensemble: The ensemble is the mean of the two models' quantiles.
mortality.method.gompertz: A straight line is fitted to each year's log death rates from age 20. The lines go on as a random walk with drift.
mortality.method.classic_siler: Siler's curve is fitted to each year's death rates. The fitted log rates go on as a random walk with drift.
mortality.downloads: Download all forecasts of [[death rates]] and of [[life expectancy]] (CSV), or the [[parameters and scores]] (JSON).
