# A simulated hub, small enough to score by hand.
simulated: true
time_zone: Europe/Berlin
tasks: {window: 1, horizons: 1, maturity: 2, levels: [0.25, 0.5, 0.75]}
