# Five illustrative reforms of US Social Security, against the baseline on the same paths
#
# None is an actual proposal. scenario.yaml says where the baseline comes from, and what is a stand-in.
extends: scenario.yaml

# Each change is phased in by equal steps over its years.
reforms:
  tax:
    contribution_rate: {change: 3%, from: 2028, years: 6} # points of payroll
  age:
    retirement_age: {change: 2, from: 2028, years: 12, working_longer: 50%} # for the same yearly benefit
  level:
    benefit_level: {change: -15%, from: 2030, years: 20} # for new pensioners
  indexation:
    indexation: {change: -0.3%, from: 2028} # a year, for benefits in payment
  package:
    contribution_rate: {change: 3%, from: 2027, years: 4}
    retirement_age: {change: 2, from: 2028, years: 12, working_longer: 50%}
    indexation: {change: -0.3%, from: 2028}

simulation: {paths: 100_000, seed: 1}
