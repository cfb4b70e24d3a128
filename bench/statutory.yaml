# Workload statutory: ten years of Chile's rule, tested monthly, on the 27 Spanish funds.
kind: guarantee
funds: ../examples/spain-2003/funds.csv
rates: {model: constant, rate: 1%}
years: 10
guarantees:
  chile: {type: statutory, window_months: 36, spread: 2%, share: 50%, absolute: true, reserve: 1%}
simulation: {seed: 0, sampling: plain}
