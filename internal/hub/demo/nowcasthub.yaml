# A simulated hub. Its country, counts and teams are not real.
title: Demo nowcast hub
quantity: hospital admissions
credit: simulated counts
simulated: true
time_zone: UTC
labels:
  all: Demoland
  capital: Capital
  coast: Coast
  highlands: Highlands
  islands: Islands
  lakes: Lakes
  plains: Plains
threshold: {per_100000: 6}
tasks:
  horizons: 21
  maturity: 28
  target: inc hosp
  pathogen: simulated
site:
  map: other_data/regions.geojson
  licence: MIT
  about_text: |
    This hub shows what nowcasthub does. **Its country, counts and teams are simulated**: an epidemic comes in waves,
    its reports arrive late and are sometimes withdrawn, and five teams of different skill nowcast it every day.
  translations:
    de:
      title: Demo-Nowcast-Hub
      quantity: Krankenhausaufnahmen
      credit: simulierte Fallzahlen
      labels:
        capital: Hauptstadt
        coast: Küste
        highlands: Hochland
        islands: Inseln
        lakes: Seenland
        plains: Ebene
        deaths: Todesfälle
        temperature: Temperatur
        simulated deaths and weather: simulierte Todesfälle und Wetterdaten
      about_text: |
        Dieser Hub zeigt, was nowcasthub kann. **Land, Fallzahlen und Teams sind simuliert**: Eine Epidemie verläuft in Wellen,
        ihre Meldungen kommen verspätet und werden manchmal zurückgezogen, und fünf unterschiedlich gute Teams schätzen sie täglich.
