# The contribution asset, turnover duration and divisors from illustrative data by age
#
# The formulas are Sweden's of 2008. Their source prints no data by age, so every figure here is
# a stand-in, simple enough to check by hand: the pay-in duration is half of 49 years.
kind: notional

norm: 1.6%
contributors: contributors.csv
pensioners: pensioners.csv

# The smoothed asset needs four years.
contributions:
  - {year: 2005, contributions: 169_000, price_index: 100, turnover_duration: 35.1}
  - {year: 2006, contributions: 177_500, price_index: 103, turnover_duration: 35.4}
  - {year: 2007, contributions: 186_500, price_index: 106.1, turnover_duration: 35.2}
  - {year: 2008, contributions: 196_000, price_index: 109.3}
