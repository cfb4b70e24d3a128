# Hull-White rates and two funds, tested against the prices they must reproduce
#
# The figures are illustrative. Table bonds sets the mean discount factor beside
# the curve's price, and table martingale tests that a fund's mean discounted
# value stays at 1.
kind: paths

years: 20
steps_per_year: 1 # Hull-White is exact at any step

rates:
  model: hull-white
  speed: 0.05
  volatility: 0.8%
  correlation: -0.2 # with the sector
  curve: curve.csv # yearly effective zero rates

funds:
  - {fund: bonds, assets: 60, volatility: 4%, correlation: 0.5}
  - {fund: shares, assets: 40, volatility: 16%, correlation: 0.95}

percentiles: [0.5, 10, 50, 90, 99.5]
simulation: {paths: 200_000, seed: 1}
