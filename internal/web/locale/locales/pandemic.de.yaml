pandemic.kicker: Pandemie-Szenarien
pandemic.headline.moderate: Eine mäßige Pandemie {{.response}} würde {{.share}} der Menschen infizieren
pandemic.headline.severe: Eine schwere Pandemie {{.response}} würde {{.share}} der Menschen infizieren
pandemic.headline.named: Im Szenario „{{.name}}“ würde eine Pandemie {{.share}} der Menschen infizieren
pandemic.response.none: ohne Impfung
pandemic.response.developed_14: mit 14 % Geimpften in Industrieländern
pandemic.response.all_30: mit weltweit 30 % Geimpften
pandemic.response.all_50: mit weltweit 50 % Geimpften
pandemic.lead:
  one: Das ist ein simulierter Verlauf, der am {{.date}} in {{.origin}} beginnt.
  other: Das ist das Mittel aus {{.n}} simulierten Verläufen, die am {{.date}} in {{.origin}} beginnen.
pandemic.lead_other: Bei „{{.name}}“ sind es {{.share}}.
pandemic.lead_caveat: Szenarien sind keine Vorhersagen.
pandemic.failed: Die Szenarien ließen sich nicht simulieren
pandemic.outdated: Dies sind frühere Ergebnisse, da die letzte Simulation fehlschlug.
pandemic.stand_in: Das Reisenetz ist ein Behelf.
pandemic.stand_in_text: Es ist aus Einwohnerzahlen und Entfernungen geschätzt, nicht aus Passagierzahlen.
pandemic.source: "Quelle: Simulation vom {{.date}}."
pandemic.source_stand_in: "Quelle: Simulation vom {{.date}}, mit einem behelfsmäßigen Reisenetz."

pandemic.profile.moderate: Mäßig
pandemic.profile.severe: Schwer
pandemic.vaccination.none: ohne Impfung
pandemic.vaccination.developed_14: 14 % in Industrieländern
pandemic.vaccination.all_30: 30 % geimpft
pandemic.vaccination.all_50: 50 % geimpft
pandemic.zone.label: Zone
pandemic.zone.total: Alle Städte
pandemic.zone.north: Norden
pandemic.zone.south: Süden
pandemic.zone.tropics: Tropen

pandemic.scenario: Szenario
pandemic.versus: Verglichen mit
pandemic.city: Stadt
pandemic.week: Woche bis
pandemic.population: Einwohner
pandemic.infected: Infiziert
pandemic.infected_share: "{{.share}} infiziert"
pandemic.infected_versus: "{{.share}} infiziert, gegenüber {{.other}}"
pandemic.attack_rate: Anteil der Infizierten
pandemic.incidence: Tägliche Infektionen je 100.000 Menschen
pandemic.deaths: Todesfälle
pandemic.mortality: Todesfälle je 100.000
pandemic.among: unter {{.people}} Menschen
pandemic.reached: Verläufe mit einem Fall
pandemic.arrival: Erster Fall
pandemic.peak: Höhepunkt
pandemic.no_peak: Keiner
pandemic.died_out: Verläufe, die erlöschen
pandemic.died_out_note: bevor in einer Stadt 1 % infiziert ist
pandemic.most_runs: "{{.range}} in 9 von 10 Verläufen"
pandemic.most_outbreaks: "{{.range}} in 9 von 10 Pandemien"
pandemic.median: Median
pandemic.band_90: 90 % der Verläufe
pandemic.band_50: 50 % der Verläufe
pandemic.campaign: Impfung
pandemic.activity: Anteil der Verläufe mit Aktivität
pandemic.largest: die {{.shown}} größten von {{.all}} Städten

pandemic.heading.scenarios: Szenarien im Vergleich
pandemic.heading.places: Wo und wann
pandemic.heading.assumptions: Was dieses Szenario annimmt
pandemic.heading.model: Das Modell und seine Ergebnisse

pandemic.figure.incidence.title: Neuinfektionen nach Zone
pandemic.figure.incidence.note: Die Linien sind Mittelwerte aller Verläufe. Das Band gilt für alle Städte zusammen.
pandemic.figure.two-scenarios.title: Neuinfektionen in zwei Szenarien
pandemic.figure.two-scenarios.note: Mittelwerte aller Verläufe, über sieben Tage gemittelt.
pandemic.figure.all-scenarios.title: Neuinfektionen in jedem Szenario
pandemic.figure.all-scenarios.note: Mittelwerte aller Verläufe, über sieben Tage gemittelt, auf einer gemeinsamen Skala.
pandemic.figure.scenarios.title: Anteil der Infizierten und Todesfälle
pandemic.figure.scenarios.note: Mittelwerte aller Verläufe, einschließlich der erloschenen.
pandemic.figure.attack-rates.title: Wie sehr der Anteil der Infizierten vom Zufall abhängt
pandemic.figure.attack-rates.note: Alle Städte zusammen. Die Spannen zeigen nur den Zufall, nicht die Unsicherheit der Annahmen.
pandemic.figure.activity.title: Wann in welcher Stadt eine Epidemie herrscht
pandemic.figure.activity.note: Aktivität ist eine Woche mit täglich mindestens 1 Infektion je 100.000 Menschen. Oben steht der Norden, dann folgen Tropen und Süden.
pandemic.figure.zones.title: Ergebnis nach Zone
pandemic.figure.zones.note: Infektionen und Todesfälle sind Mittelwerte. Die Termine sind Mediane der Verläufe mit einem Fall bzw. einem Ausbruch.
pandemic.figure.cities.title: Ergebnis nach Stadt, geordnet nach dem ersten Fall
pandemic.figure.cities.note: Ein Ausbruch liegt vor, wenn 1 % der Menschen einer Stadt infiziert wird.

pandemic.assume.start:
  one: Am {{.from}} ist in {{.origin}} ein Mensch ansteckend. Die Simulation endet am {{.to}}.
  other: Am {{.from}} sind in {{.origin}} {{.n}} Menschen ansteckend. Die Simulation endet am {{.to}}.
pandemic.assume.r0: Solange niemand immun ist, steckt ein Fall im Winter {{.r0}} weitere an, im Sommer {{.off}} und in den Tropen {{.tropics}}.
pandemic.assume.stages: Die mittlere Zahl der Tage bis zur Ansteckungsfähigkeit ist {{.exposed}}, die der ansteckenden Tage {{.infectious}}. Von den Infizierten sterben {{.share}}.
pandemic.assume.no_immunity: Zu Beginn ist niemand immun.
pandemic.assume.immunity: Zu Beginn sind {{.share}} der Menschen immun ({{.where}}).
pandemic.assume.campaign: Vom {{.from}} bis zum {{.to}} schützt die Impfung täglich {{.share}} der noch Empfänglichen ({{.where}}).
pandemic.assume.cut: Vom {{.from}} bis zum {{.to}} sinkt der Reiseverkehr um {{.share}} ({{.where}}).
pandemic.assume.unfinished: Spätere Infektionen zählen nicht; in {{.share}} der Verläufe gibt es am letzten Tag noch Fälle.
pandemic.where.all: alle Städte
pandemic.where.developed: Städte in Industrieländern
pandemic.where.developing: Städte außerhalb der Industrieländer

pandemic.model: In einer Stadt begegnen sich alle gleichermaßen, und wer infiziert, aber noch nicht krank ist, trägt die Infektion in andere Städte. Niemand ändert sein Verhalten, daher ist der Anteil der Infizierten eher zu hoch. Das Modell folgt [[Flahault, Vergu und Boëlle (2009)]].
pandemic.file.outcomes: Ergebnisse nach Szenario, Zone und Stadt (CSV)
pandemic.file.incidence: Tägliche Infektionen nach Szenario und Zone (CSV)
pandemic.file.weekly: Wöchentliche Quantile nach Stadt in diesem Szenario (CSV)
pandemic.file.summary: Alle Ergebnisse (JSON)
