# The same schedules, paid into a fund with random returns
#
# The fund and its returns are illustrative.
extends: scenario.yaml
risk: {assets: 4_000_000, return: 4.5%, volatility: 3%}
simulation: {paths: 100_000, seed: 1}
