# The same members, with pensioners, under random returns, rates and wages
#
# All but the members are illustrative.
extends: scenario.yaml

pensioners:
  - {age: 68, count: 6, pension: 1_500_000}
  - {age: 77, count: 4, pension: 1_300_000}
mortality: standard-ultimate.csv
annuity_factor: null # the life table gives it
benefit: {replacement_rate: 80%, indexation: 1%, paid_from: fund}

methods: [entry-age-individual-salary]
projection: {years: 40, return: 4.5%}
repayment: {method: level-payment, years: 10} # of each year's new deficit or surplus

risk:
  volatility: 8%
  wage_volatility: 1.5%
  rates: {model: vasicek, rate: 3%, mean: 3%, speed: 0.15, volatility: 1%, correlation: -0.2}
  pass_through: 50% # of the short rate's change, to the valuation rate
  threshold: 80%
simulation: {paths: 100_000, seed: 1}
