# Uruguay's minimum return on the retirement sub-fund, with its sensitivities
#
# Over each 60 months, a fund's real return must reach the lesser of 2% a year and the sector's
# less 2 points (Law 16.713). This is not legal advice. The funds and the reserve are illustrative.
kind: guarantee

funds:
  - {fund: large, assets: 560, volatility: 5%, correlation: 0.98, mean_return: 2.5%}
  - {fund: middle, assets: 280, volatility: 5.5%, correlation: 0.93, mean_return: 2.6%}
  - {fund: small, assets: 160, volatility: 6%, correlation: 0.88, mean_return: 2.6%}
sector: {average: weighted}
rates: {model: constant, rate: 2%} # real
years: 10

guarantees:
  minimum: {type: statutory, window_months: 60, spread: 2%, cap: 2%, reserve: 0.5%}

sensitivities: true
simulation: {paths: 262_144, seed: 1, sampling: sobol}
