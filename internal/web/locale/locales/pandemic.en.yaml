pandemic.kicker: Pandemic scenarios
pandemic.headline.moderate: A moderate pandemic {{.response}} would infect {{.share}} of people
pandemic.headline.severe: A severe pandemic {{.response}} would infect {{.share}} of people
pandemic.headline.named: In the scenario “{{.name}}”, a pandemic would infect {{.share}} of people
pandemic.response.none: without vaccination
pandemic.response.developed_14: with 14% vaccinated in developed countries
pandemic.response.all_30: with 30% vaccinated everywhere
pandemic.response.all_50: with 50% vaccinated everywhere
pandemic.lead:
  one: This is one simulated run that starts in {{.origin}} on {{.date}}.
  other: This is the mean of {{.n}} simulated runs that start in {{.origin}} on {{.date}}.
pandemic.lead_other: With “{{.name}}” it is {{.share}}.
pandemic.lead_caveat: Scenarios are not forecasts.
pandemic.failed: The scenarios could not be simulated
pandemic.outdated: These are earlier results, since the last simulation failed.
pandemic.stand_in: The travel network is a stand-in.
pandemic.stand_in_text: It is estimated from populations and distances, not from passenger counts.
pandemic.source: "Source: a simulation of {{.date}}."
pandemic.source_stand_in: "Source: a simulation of {{.date}}, on a stand-in travel network."

pandemic.profile.moderate: Moderate
pandemic.profile.severe: Severe
pandemic.vaccination.none: no vaccine
pandemic.vaccination.developed_14: 14% in developed countries
pandemic.vaccination.all_30: 30% vaccinated
pandemic.vaccination.all_50: 50% vaccinated
pandemic.zone.label: Zone
pandemic.zone.total: All cities
pandemic.zone.north: North
pandemic.zone.south: South
pandemic.zone.tropics: Tropics

pandemic.scenario: Scenario
pandemic.versus: Compared with
pandemic.city: City
pandemic.week: Week ending
pandemic.population: Population
pandemic.infected: Infected
pandemic.infected_share: "{{.share}} infected"
pandemic.infected_versus: "{{.share}} infected, against {{.other}}"
pandemic.attack_rate: Share of people infected
pandemic.incidence: Daily infections per 100,000 people
pandemic.deaths: Deaths
pandemic.mortality: Deaths per 100,000
pandemic.among: among {{.people}} people
pandemic.reached: Runs with a case
pandemic.arrival: First case
pandemic.peak: Peak
pandemic.no_peak: None
pandemic.died_out: Runs that die out
pandemic.died_out_note: before any city has 1% infected
pandemic.most_runs: "{{.range}} in 9 of 10 runs"
pandemic.most_outbreaks: "{{.range}} in 9 of 10 pandemics"
pandemic.median: Median
pandemic.band_90: 90% of runs
pandemic.band_50: 50% of runs
pandemic.campaign: Vaccination
pandemic.activity: Share of runs with activity
pandemic.largest: the {{.shown}} largest of {{.all}} cities

pandemic.heading.scenarios: Scenarios side by side
pandemic.heading.places: Where and when
pandemic.heading.assumptions: What this scenario assumes
pandemic.heading.model: The model and its results

pandemic.figure.incidence.title: New infections by zone
pandemic.figure.incidence.note: Lines are means of all runs. The band is for all cities together.
pandemic.figure.two-scenarios.title: New infections in two scenarios
pandemic.figure.two-scenarios.note: Means of all runs, averaged over seven days.
pandemic.figure.all-scenarios.title: New infections in every scenario
pandemic.figure.all-scenarios.note: Means of all runs, averaged over seven days, on one scale.
pandemic.figure.scenarios.title: Share of people infected, and deaths
pandemic.figure.scenarios.note: Means of all runs, including those that die out.
pandemic.figure.attack-rates.title: How much the share infected depends on chance
pandemic.figure.attack-rates.note: All cities together. The ranges show chance only, not doubt about the assumptions.
pandemic.figure.activity.title: When each city has an epidemic
pandemic.figure.activity.note: Activity is a week with at least 1 infection a day per 100,000 people. Northern cities come first, then tropical and southern ones.
pandemic.figure.zones.title: Outcome by zone
pandemic.figure.zones.note: Infections and deaths are means. Dates are medians of the runs with a case, or with an outbreak.
pandemic.figure.cities.title: Outcome by city, in the order of the first case
pandemic.figure.cities.note: A city has an outbreak when 1% of its people are infected.

pandemic.assume.start:
  one: On {{.from}}, one person is infectious in {{.origin}}. The simulation ends on {{.to}}.
  other: On {{.from}}, {{.n}} people are infectious in {{.origin}}. The simulation ends on {{.to}}.
pandemic.assume.r0: While nobody is immune, a case infects {{.r0}} others in winter, {{.off}} in summer, and {{.tropics}} in the tropics.
pandemic.assume.stages: On average, the days until someone is infectious are {{.exposed}}, and the infectious days {{.infectious}}. Of the infected, {{.share}} die.
pandemic.assume.no_immunity: Nobody is immune at the start.
pandemic.assume.immunity: At the start, {{.share}} of people are immune ({{.where}}).
pandemic.assume.campaign: From {{.from}} to {{.to}}, vaccination protects {{.share}} of the still susceptible each day ({{.where}}).
pandemic.assume.cut: From {{.from}} to {{.to}}, travel is cut by {{.share}} ({{.where}}).
pandemic.assume.unfinished: Later infections are not counted; {{.share}} of the runs still have cases on the last day.
pandemic.where.all: all cities
pandemic.where.developed: cities in developed countries
pandemic.where.developing: cities outside developed countries

pandemic.model: Within a city everyone mixes with everyone, and people who are infected but not yet ill carry the infection to other cities. Nobody changes their behaviour, so the share infected is likely to be too high. The model follows [[Flahault, Vergu and Boëlle (2009)]].
pandemic.file.outcomes: Outcomes by scenario, zone and city (CSV)
pandemic.file.incidence: Daily infections by scenario and zone (CSV)
pandemic.file.weekly: Weekly quantiles by city in this scenario (CSV)
pandemic.file.summary: All results (JSON)
