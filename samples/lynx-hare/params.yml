# First guesses. Rates are per year, and numbers are in thousands.
Hare:
  birth: 0.5
  predation: 0.025 # per thousand lynx
  start: 30
Lynx:
  death: 0.8
  feeding: 0.025 # per thousand hares
  start: 4
