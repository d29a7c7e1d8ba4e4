mortality.region: Region
mortality.sex: Geschlecht
mortality.year: Jahr
mortality.years: Jahre
mortality.age: Alter
mortality.aged: Alter {{.ages}}
mortality.rate: Sterbefälle je 100.000 Personen und Jahr
mortality.all_regions: Gesamte Bevölkerung
mortality.sexes.female: Frauen
mortality.sexes.male: Männer
mortality.sexes.total: beide Geschlechter
mortality.sexes.all: alle
mortality.observed: Beobachtet
mortality.observed_of: "{{.sex}}, beobachtet"
mortality.observed_in: Beobachtet {{.year}}
mortality.forecast: Prognose
mortality.forecast_for: Prognose für {{.year}}
mortality.fitted: Angepasste Kurve
mortality.pooled: "{{.sex}}; alle Regionen zusammen"
mortality.source: "Quelle: {{.source}}. Berechnet am {{.date}}."

mortality.none: Es gibt keine Sterblichkeitsprognose
mortality.failed: Die Prognose ließ sich nicht berechnen.
mortality.failed_since: Der letzte Lauf ist fehlgeschlagen; dies ist eine frühere Prognose.

mortality.headline: "{{.expectancy}} {{.year}}: voraussichtlich {{.values}}"
mortality.headline.for: "{{.years}} Jahre für {{.sex}}"
mortality.headline.years: "{{.years}} Jahre"
mortality.headline.rates: Sterberaten nach Alter, Prognose bis {{.year}}
mortality.lead.interval: "{{.population}}: Das 95-%-Intervall beträgt {{.range}} Jahre."
mortality.lead.observed: "{{.year}} waren es {{.years}} Jahre."
mortality.lead.trend: Die Prognose beruht auf den Jahren {{.period}} und sieht weder Epidemien noch Trendbrüche voraus.

mortality.expectancy.birth: Lebenserwartung bei Geburt
mortality.expectancy.at: Fernere Lebenserwartung mit {{.age}}
mortality.expectancy.subtitle: "{{.region}}; beobachtet und Prognose mit 50-%- und 95-%-Intervall ({{.model}})"
mortality.expectancy.note: Die mittlere Lebensdauer, wenn in jedem Alter die Sterberaten eines Jahres gälten; nicht die Lebensdauer des Geburtsjahrgangs.

mortality.rates: Sterberaten
mortality.schedule.title: "Sterberaten nach Alter: früher, zuletzt und in der Prognose"
mortality.schedule.note: Die Skala ist logarithmisch. Jede Altersgruppe steht an ihrer Mitte; ohne Sterbefälle bleibt eine Lücke.
mortality.trends.title: Sterberaten im Zeitverlauf, in ausgewählten Altersgruppen
mortality.trends.note: Jedes Feld hat seine eigene Skala. Jahre ohne Sterbefälle sind nicht eingezeichnet.
mortality.gompertz.title: "Erwachsene: die Gerade von Gompertz"
mortality.gompertz.note: Auf dieser Geraden verdoppelt sich die Sterberate alle {{.years}} Lebensjahre.
mortality.siler.title: "Alle Altersgruppen: die Kurve von Siler"
mortality.siler.note: "Die Summe dreier Risiken: Eines sinkt nach der Geburt, eines bleibt gleich, eines steigt mit dem Alter."

mortality.regions: Regionen
mortality.regions.title: "{{.expectancy}} nach Region"

mortality.checks: Wie gut ist die Prognose?
mortality.checks.text: Zur Probe erhielt dasselbe Verfahren nur die Jahre bis {{.year}} und sagte {{.period}} voraus. Für {{.sex}} lagen {{.share}} der beobachteten Sterberaten in seinen 95-%-Intervallen.
mortality.hold_out.title: Die Prognose mit Daten bis {{.year}} und was eintrat
mortality.scores.title: Güte in den zurückgehaltenen Jahren
mortality.scores.model: Modell
mortality.scores.years: Jahre
mortality.scores.within: Im {{.share}}-%-Intervall
mortality.scores.note: RMSE (Wurzel des mittleren quadratischen Fehlers) und WIS (gewichteter Intervall-Score) gelten für die logarithmierte Sterberate; kleiner ist besser.
mortality.errors.by_age: Fehler nach Alter, {{.period}}
mortality.errors.by_region: Fehler nach Region, {{.period}}
mortality.errors.axis: Mittlerer Fehler der Log-Rate
mortality.errors.spread: ± 1 Standardabweichung
mortality.errors.note: Über null waren die vorhergesagten Sterberaten zu hoch; 0,1 entspricht etwa 10 %.

mortality.model.siler: Raumzeitliches Siler-Modell
mortality.model.lee_carter: Lee-Carter
mortality.model.ensemble: Ensemble
mortality.model.gompertz: Gompertz
mortality.model.classic_siler: Klassisches Siler-Modell
mortality.method: Methode
mortality.method.siler: Das raumzeitliche Siler-Modell (Neal Marquez, „Forecasting US Mortality“) gibt allen Regionen eine Alterskurve und einen Trend. Abweichungen davon ähneln sich in benachbarten Regionen, Altersgruppen und Jahren und klingen mit der Zeit ab.
mortality.method.lee_carter: Das Lee-Carter-Modell betrachtet jede Region für sich. Ein Index der Sterblichkeit bewegt alle Altersgruppen, jede in ihrem Tempo, und wird als Random Walk mit Drift fortgeschrieben.
mortality.method.ensemble: Das Ensemble ist der Mittelwert der Quantile beider Modelle.
mortality.method.gompertz: An die logarithmierten Sterberaten jedes Jahres wird ab 20 Jahren eine Gerade angepasst. Die Geraden werden als Random Walk mit Drift fortgeschrieben.
mortality.method.classic_siler: An die Sterberaten jedes Jahres wird die Kurve von Siler angepasst. Ihre logarithmierten Werte werden als Random Walk mit Drift fortgeschrieben.
mortality.downloads: Alle Prognosen der [[Sterberaten]] und der [[Lebenserwartung]] (CSV) sowie die [[Parameter und Gütemaße]] (JSON) zum Herunterladen.
