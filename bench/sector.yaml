# The sector workload: forty years of two guarantees on the 27 Spanish funds.
kind: guarantee
funds: ../examples/spain-2003/funds.csv
rates: {model: constant, rate: 1%}
years: 40
top_up: paid
guarantees:
  floor: {type: fixed, minimum: 0%}
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 1_000_000, seed: 0, sampling: plain}
