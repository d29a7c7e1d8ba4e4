seasonality.headline: "{{.count}}: Der Jahresgipfel liegt {{.when}}, {{.size}}"
seasonality.headline.flat: "{{.count}}: Es gibt kein klares Jahresmuster"
seasonality.when.day: um den {{.day}}. {{.month}}
seasonality.when.month: im {{.month}}
seasonality.size.above: "{{.percent}} über dem Tiefpunkt"
seasonality.size.times: beim {{.ratio}}-Fachen des Tiefpunkts
seasonality.size.unknown: über einem Tiefpunkt, der für eine genaue Schätzung zu niedrig ist
seasonality.lead: Der Tiefpunkt liegt {{.when}}; auf die Jahreszeit entfallen {{.fraction}} der Gesamtzahl.
seasonality.lead.flat: Eine solche Kurve könnte allein durch Zufall entstehen; Gipfel und Tiefpunkt sagen daher wenig aus.
seasonality.lead.adjusted: Bereinigt um {{.drivers}} liegt der Gipfel {{.size}}, und auf die Jahreszeit entfallen {{.fraction}}.
seasonality.lead.none_left: Bereinigt um {{.drivers}} bleibt kein klares Muster übrig.
seasonality.lead.shifted: "Die Bereinigung um {{.drivers}} verändert das Muster: Der Gipfel liegt dann {{.peak}}, der Tiefpunkt {{.trough}}."

seasonality.warning: Vorsicht beim Lesen.
seasonality.warning.shifted: Die Bereinigung verschiebt Gipfel oder Tiefpunkt um mehr als {{.days}} Tage. Die Größen davor und danach sind daher nicht vergleichbar; vergleichen Sie die Kurven.
seasonality.warning.imprecise: Um den Tiefpunkt gibt es so wenige Fälle, dass das Verhältnis von Gipfel zu Tiefpunkt sehr unsicher ist.
seasonality.warning.autocorrelated: Die Zahlen liegen über lange Strecken über oder unter der Kurve, wie bei Ausbrüchen. Die Intervalle sind daher zu schmal.
seasonality.warning.unseen: Für mehr als einen Monat des Jahres gibt es in keinem Jahr Zahlen. Die Kurve ist dort nicht durch Daten gestützt.
seasonality.warning.counts_lost: Wegen Lücken in {{.drivers}} fehlt dem bereinigten Modell mehr als ein Viertel der Werte.
seasonality.warning.not_counts: Einige Werte sind keine ganzen Zahlen; das qAIC ist daher nur ein grober Anhalt.
seasonality.warning.missing_code: Eine Einflussgröße hat einen Wert wie -999. Steht er für einen fehlenden Wert, verzerrt er die Bereinigung.

seasonality.unadjusted: Unbereinigt
seasonality.adjusted: Bereinigt
seasonality.change: Änderung
seasonality.model: Modell
seasonality.basis: Kurve
seasonality.basis.spline: Zyklischer Spline, {{.df}} FG
seasonality.basis.cosinor: Cosinor, {{.df}} FG
seasonality.basis.fourier: Fourier-Terme, {{.df}} FG
seasonality.basis.months: Monate, {{.df}} FG
seasonality.day: Tag des Jahres
seasonality.risk: Relatives Risiko (Tiefpunkt = 1)
seasonality.peak: Gipfel
seasonality.trough: Tiefpunkt
seasonality.ratio: Verhältnis Gipfel zu Tiefpunkt
seasonality.fraction: Attributabler Anteil
seasonality.points: Punkte
seasonality.shift.earlier:
  one: "{{.n}} Tag früher"
  other: "{{.n}} Tage früher"
seasonality.shift.later:
  one: "{{.n}} Tag später"
  other: "{{.n}} Tage später"
seasonality.shift.none: keine
seasonality.not_fitted: nicht schätzbar
seasonality.variable: Größe
seasonality.per_day: "{{.count}} pro Tag"
seasonality.per_week: "{{.count}} pro Woche"
seasonality.median: Median
seasonality.range: Spannweite
seasonality.middle_half: Mittlere Hälfte
seasonality.residual: Devianzresiduum

seasonality.curves.title: "Jahresverlauf: {{.count}}"
seasonality.curves.title_adjusted: "Jahresverlauf: {{.count}}, vor und nach Bereinigung um {{.drivers}}"
seasonality.curves.note: Punkte markieren Gipfel und Tiefpunkt. Bänder und waagrechte Linien sind 95-%-Intervalle.
seasonality.estimates.title: Zeitpunkt und Stärke der Saison
seasonality.estimates.subtitle: Mit 95-%-Intervallen
seasonality.estimates.note: Der attributable Anteil ist der Teil der Gesamtzahl, der wegfiele, wenn das Risiko nie über das am Tiefpunkt stiege.

seasonality.data: Die Daten
seasonality.series.title: "{{.name}} im Zeitverlauf"
seasonality.binned.time:
  one: "Die Linie ist der Median jeder Woche; die Bänder zeigen die mittlere Hälfte und die Spannweite."
  other: "Die Linie ist der Median von je {{.n}} Wochen; die Bänder zeigen die mittlere Hälfte und die Spannweite."
seasonality.binned.season: Median, mittlere Hälfte und Spannweite je Woche des Jahres.
seasonality.binned.driver: Median, mittlere Hälfte und Spannweite in gleich breiten Klassen.
seasonality.seasons.title: Die Daten nach Jahreszeit
seasonality.seasons.subtitle: Mittelwert (Standardabweichung)
seasonality.seasons.year: Ganzes Jahr
seasonality.seasons.dec_feb: Dez.–Feb.
seasonality.seasons.mar_may: März–Mai
seasonality.seasons.jun_aug: Juni–Aug.
seasonality.seasons.sep_nov: Sept.–Nov.

seasonality.choices: Kommt es auf die Wahl der Kurve an?
seasonality.bases.title: Der Jahresverlauf mit vier Arten von Kurven
seasonality.bases.note: Eine Kurve mit mehr Freiheitsgraden (FG) ist biegsamer. Die fette gehört zum Hauptergebnis.
seasonality.qaic.title: Wie gut jede Art von Kurve passt
seasonality.qaic.note: Ein niedrigeres qAIC ist besser; das niedrigste je Modell ist fett. Unbereinigte und bereinigte Werte sind nicht vergleichbar.
seasonality.sensitivity.title: Die Stärke der Saison nach den Freiheitsgraden des Splines
seasonality.sensitivity.note: Linien sind 95-%-Intervalle. Ein Spline mit mehr Freiheitsgraden (FG) kann einem spitzeren Gipfel folgen.

seasonality.checks: Was das Modell nicht erklärt
seasonality.checks.text: Residuen sind die Abweichungen der Zahlen vom Modell. Passt es, streuen sie ohne Muster um null.
seasonality.residuals.time: Residuen im Zeitverlauf
seasonality.residuals.season: Residuen im Jahresverlauf
seasonality.residuals.driver: Residuen nach {{.name}}
seasonality.histogram.title: Verteilung der Residuen
seasonality.histogram.x: Residuum in Standardabweichungen
seasonality.histogram.y: Anteil der Werte
seasonality.histogram.normal: Normalverteilung
seasonality.histogram.note: Die äußersten Klassen enthalten auch alles jenseits davon.
seasonality.autocorrelation.title: Autokorrelation der Residuen
seasonality.autocorrelation.y: Korrelation
seasonality.autocorrelation.lag_day: Abstand in Tagen
seasonality.autocorrelation.lag_week: Abstand in Wochen
seasonality.autocorrelation.note: Zufällige Werte liegen zu 95 % zwischen den waagrechten Linien. Werte darüber machen die Intervalle der Schätzungen zu schmal.

seasonality.choose.series: Zeitreihe
seasonality.choose.file: Datensatz
seasonality.choose.truth: Zahlen dieses Hubs
seasonality.failed: Die Analyse ist fehlgeschlagen.
seasonality.failed_since: Der letzte Lauf ist fehlgeschlagen; dies ist ein früheres Ergebnis.
seasonality.waiting: Es gibt noch kein Ergebnis
seasonality.waiting.text: Die Analyse braucht zwei Jahre an Zahlen, deren Meldungen vollständig sind.
seasonality.downloads: "Zum Herunterladen: [[das ganze Ergebnis]] (JSON), [[die Kurven]] und [[die Daten mit Modellwerten und Residuen]] (CSV)."
seasonality.method: Methode
seasonality.method.day: "Quasi-Poisson-Regression von {{.n}} Tageswerten mit einem Niveau je Jahr und Wochentag. Kurve: {{.basis}}."
seasonality.method.week: "Quasi-Poisson-Regression von {{.n}} Wochenwerten mit einem Niveau je Jahr. Kurve: {{.basis}}."
seasonality.method.missing:
  one: "{{.n}} Wert fehlt."
  other: "{{.n}} Werte fehlen."
seasonality.method.driver: Im bereinigten Modell wirkt {{.name}} bis zu {{.lag}} nach.
seasonality.method.draws: Die Intervalle für Gipfel, Tiefpunkt und Anteil beruhen auf {{.n}} Zufallsziehungen.
seasonality.method.mature: Die neuesten Werte bleiben außen vor, weil für sie noch Meldungen eingehen.
seasonality.method.paper: Die Methode folgt [[Madaniyazi et al. (2022)]].
