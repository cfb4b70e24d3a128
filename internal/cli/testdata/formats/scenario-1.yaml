format: 1
kind: paths
years: 1
rates: {model: constant, rate: 1%}
funds:
  - {fund: mixed, assets: 1, volatility: 10%, correlation: 0.9}
percentiles: [50]
simulation: {paths: 2049, seed: 1}
