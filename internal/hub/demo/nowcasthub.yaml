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
