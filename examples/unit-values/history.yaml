# Chile's rule for its cautious funds, priced on the made-up funds and replayed on their history
extends: scenario.yaml
years: 5
guarantees:
  minimum: {type: statutory, window_months: 36, spread: 2%, share: 50%, absolute: true, reserve: 1%}
history: {unit_values: unit-values.csv, deflator: prices.csv}
simulation: {paths: 131_072, seed: 1, sampling: sobol}
