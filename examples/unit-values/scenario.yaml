# Guarantees on four made-up funds, fitted to the download beside this file
#
# The funds and the sector are from: halley fit funds unit-values.csv --deflator prices.csv

funds:
  - {fund: "ANDES", assets: 1.369021471e+12, volatility: 8.280481219%, correlation: 0.9937037281, mean_return: 2.303776037%}
  - {fund: "COSTA", assets: 8.633073382e+11, volatility: 7.996630352%, correlation: 0.9839575286, mean_return: 2.355032322%}
  - {fund: "LAGOS", assets: 3.378947393e+11, volatility: 9.909231576%, correlation: 0.9490141624, mean_return: 2.345053032%}
  - {fund: "NORTE", assets: 2.36956673e+10, volatility: 6.837152223%, correlation: 0.9152455054, mean_return: 2.877279947%} # 95 months; its risk is scaled to the sector's 144
sector: {volatility: 8.254842782%}

# The rest was not fitted. Put your own rate and guarantees here, in real terms.
kind: guarantee
rates: {model: constant, rate: 1%}
years: 1
guarantees:
  floor: {type: fixed, minimum: 0%}
  relative: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 1_000_000, seed: 1}
