# Workload maturity: money back on 40 years of monthly contributions to one fund.
kind: guarantee
funds:
  - {fund: mixed, assets: 1, volatility: 15%, correlation: 1}
rates: {model: constant, rate: 2%}
years: 40
guarantees:
  money-back: {type: maturity, minimum: 0%, contribution_growth: 2%, contribution_fee: 3%, asset_fee: 0.8%}
simulation: {seed: 1}
