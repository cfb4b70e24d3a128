# Illustrative notional accounts with automatic balancing, on the same Spanish population
#
# The population, economy and uncertainty are those of scenario.yaml, which gives their sources.
# The scheme is ILLUSTRATIVE: Sweden's rules, with a fund of about a year's pensions.
extends: scenario.yaml
kind: notional
reserve: null # a key of kind payg

scheme:
  contribution_rate: 16%
  retirement_age: 66
  balancing: damped # or full, or none
norm: 1.6%
buffer_fund: {value: 80, premium: 1.5%, volatility: 9%}
