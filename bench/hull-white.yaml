# Workload hull-white: sector.yaml with a random short rate.
kind: guarantee
funds: ../examples/spain-2003/funds.csv
rates: {model: hull-white, speed: 0.1, volatility: 1%, correlation: -0.3, curve: [{maturity: 40, rate: 1%}]}
years: 40
top_up: paid
guarantees:
  floor: {type: fixed, minimum: 0%}
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {seed: 0, sampling: plain}
