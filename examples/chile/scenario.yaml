# Chile's minimum return as the law words it, with its real-world risk
#
# Over each 36 months, a fund's real return must reach the lesser of the sector's less some
# points, and the sector's less half its size. The rule is from published descriptions of it
# as it stands to April 2027, and is not legal advice. The funds and the reserve are illustrative.
kind: guarantee

funds:
  - {fund: large, assets: 500, volatility: 8%, correlation: 0.99, mean_return: 4%}
  - {fund: middle, assets: 300, volatility: 8%, correlation: 0.97, mean_return: 4%}
  - {fund: bold, assets: 150, volatility: 10%, correlation: 0.94, mean_return: 4.5%}
  - {fund: small, assets: 50, volatility: 7%, correlation: 0.9, mean_return: 3.5%}
sector: {average: weighted}
rates: {model: constant, rate: 2%} # real
years: 10

guarantees:
  funds-a-b: {type: statutory, window_months: 36, spread: 4%, share: 50%, absolute: true, reserve: 1%}
  funds-c-d-e: {type: statutory, window_months: 36, spread: 2%, share: 50%, absolute: true, reserve: 1%}

real_world: true
simulation: {paths: 262_144, seed: 1, sampling: sobol}
