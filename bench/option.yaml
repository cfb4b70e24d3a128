# Workload option: a year's option to exchange one fund for its sector, less 2%.
kind: guarantee
funds:
  - {fund: shares, assets: 1, volatility: 20%, correlation: 0.5}
sector: {volatility: 15%}
rates: {model: constant, rate: 1%}
guarantees:
  exchange: {type: relative, alpha: 2%, beta: 100%}
simulation: {seed: 0, sampling: plain}
