# A fixed and a relative guarantee for one year on 27 Spanish pension funds
#
# The base case of "Valoración de la garantía de los planes de pensiones en España",
# which applies Pennacchi (1999) to the funds of 30 September 2003. Returns and rates
# are real and continuously compounded. table-4.yaml to table-9.yaml give its tables.
kind: guarantee

# A row for each fund: its segment, assets, volatility and correlation with the sector.
funds: funds.csv

# The sector's volatility is left to its default, which the funds imply.
sector:
  average: index # or weighted, to average the simulated funds themselves

rates: {model: constant, rate: 1%}

years: 1
period: 1 # years between tests of the return
top_up: paid # to the member; or credited, to stay in the fund

guarantees:
  # Uruguay's kind of rule: here, no real loss in a year.
  floor: {type: fixed, minimum: 0%}
  # Chile's kind: the lesser of the sector's return less 2 points and half of that
  # return. The manager's capital, 1% of assets, pays first.
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}

simulation: {paths: 1_000_000, seed: 1, sampling: plain}
