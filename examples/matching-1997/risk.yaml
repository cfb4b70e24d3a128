# The same portfolios under random rates: what immunisation does and does not protect
#
# The rate model is illustrative. It starts from the flat 7%, but its curve also tilts, and the
# portfolios are not rebalanced.
extends: scenario.yaml
rates:
  model: hull-white
  speed: 0.2
  volatility: 1.5%
  curve: [{maturity: 10, rate: 7%}]
simulation: {paths: 100_000, seed: 1}
