# Monthly contributions over 30 years, guaranteed at retirement: money back, or with interest
#
# Germany's Riester plans promise the contributions back. Belgium promises 2.5% a year from
# 2025, which is 2.4693% continuously compounded. The funds and the fees are illustrative.
kind: guarantee

funds:
  - {fund: balanced, assets: 60, volatility: 9%, correlation: 1, mean_return: 4.5%}
  - {fund: shares, assets: 40, volatility: 17%, correlation: 1, mean_return: 6.5%}
rates: {model: constant, rate: 2.5%}
years: 30

guarantees:
  riester: {type: maturity, minimum: 0%, contribution_growth: 2%, contribution_fee: 3%, asset_fee: 0.8%}
  belgium: {type: maturity, minimum: 2.4693%, contribution_growth: 2%, contribution_fee: 3%, asset_fee: 0.8%}

real_world: true
simulation: {paths: 131_072, seed: 1, sampling: sobol}
