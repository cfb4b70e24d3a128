# Ten bonds against the expected payments of one defined-contribution account
#
# The example of De la Peña Esteban (c. 1997), "¿Es posible una estrategia inmunizadora en los planes
# de pensiones de aportación definida?", with its slips corrected (docs/matching.md).
kind: matching

account: {balance: 6_139_214.36, age: 55, retirement_age: 65, return: 7%}
decrements: exits.csv

# With no prices, every bond is priced at the yield, so all three strategies cost the same.
yield: 7%
bonds:
  - {bond: 1-year, maturity: 1, coupon: 5%, face: 10_000}
  - {bond: 2-year, maturity: 2, coupon: 6%, face: 10_000}
  - {bond: 3-year, maturity: 3, coupon: 7%, face: 10_000, accumulating: true}
  - {bond: 4-year, maturity: 4, coupon: 8%, face: 10_000}
  - {bond: 5-year, maturity: 5, coupon: 9%, face: 10_000, accumulating: true}
  - {bond: 6-year, maturity: 6, coupon: 8.5%, face: 10_000}
  - {bond: 7-year, maturity: 7, coupon: 8%, face: 10_000}
  - {bond: 8-year, maturity: 8, coupon: 7%, face: 10_000, accumulating: true}
  - {bond: 9-year, maturity: 9, coupon: 6%, face: 10_000}
  - {bond: 10-year, maturity: 10, coupon: 5%, face: 10_000, accumulating: true}

strategies: [cash-flow, duration, horizon]
horizon: 2 # years that the last strategy meets in cash
