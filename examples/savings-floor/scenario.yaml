# Twenty years of guarantees on three growing funds, under random rates
#
# The figures are illustrative. One fund is most of its sector, so the relative
# guarantee is measured against the funds' own average. With credited top-ups and
# random rates neither guarantee has a closed form.
kind: guarantee

funds:
  - {fund: cautious, assets: 700, volatility: 4%, correlation: 0.9}
  - {fund: balanced, assets: 200, volatility: 8%, correlation: 0.85}
  - {fund: growth, assets: 100, volatility: 15%, correlation: 0.8}
sector: {average: weighted}

rates:
  model: vasicek
  rate: 1% # today
  mean: 3% # in the long run
  speed: 0.15 # of the return to the mean, per year
  volatility: 1.2%
  correlation: -0.3 # with the sector

years: 20
growth: 3% # net inflows a year
top_up: credited

guarantees:
  floor: {type: fixed, minimum: 0%}
  peers: {type: relative, alpha: 2%, beta: 50%, capital: 1%}

simulation: {paths: 500_000, seed: 1, sampling: antithetic}
