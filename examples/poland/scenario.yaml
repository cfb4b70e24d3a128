# Poland's minimum return before 2014, with a full correlation matrix and crashes
#
# Over each 36 months, a fund's return had to reach the lesser of half the sector's and the
# sector's less 4 points. The rule is from published descriptions, and is tested monthly here.
# This is not legal advice. The funds, the jumps and the reserve are illustrative.
kind: guarantee

# With a matrix, each fund's correlation with the sector follows from it.
funds:
  - {fund: large, assets: 500, volatility: 9%, mean_return: 6%, jump_exposure: 1}
  - {fund: follower, assets: 350, volatility: 9%, mean_return: 6%, jump_exposure: 0.9}
  - {fund: bold, assets: 150, volatility: 12%, mean_return: 6.5%, jump_exposure: 1.4}
correlations:
  - [1]
  - [0.98, 1]
  - [0.9, 0.88, 1]
sector:
  average: weighted
  jumps: {intensity: 1/10, mean: -15%, volatility: 8%} # one in ten years
rates: {model: constant, rate: 4%}
years: 10

guarantees:
  minimum: {type: statutory, window_months: 36, spread: 4%, share: 50%, reserve: 0.4%, refill_months: 12}

real_world: true
simulation: {paths: 262_144, seed: 1, sampling: sobol}
