# A plan of 80 members under the individual and the aggregate entry-age methods
#
# The base case of Peláez Fermoso and García González (2003), "Valoración actuarial de un plan de
# pensiones según los métodos individual y agregado de la edad normal de entrada". The life table and
# the annuity factor are stand-ins, worked back from its figures.
kind: funding

members:
  - {entry_age: 25, age: 25, count: 20, entry_salary: 2_000_000}
  - {entry_age: 28, age: 30, count: 20, entry_salary: 2_000_000}
  - {entry_age: 30, age: 35, count: 20, entry_salary: 2_000_000}
  - {entry_age: 35, age: 40, count: 20, entry_salary: 2_000_000}
mortality: implied-mortality.csv
annuity_factor: 11.756299
retirement_age: 65
benefit: {replacement_rate: 80%}

interest: 4%
salary_growth: 2%

methods: [entry-age-individual, entry-age-aggregate]
# The paper keeps everyone alive, though it values them as mortal, so each year shows a loss.
projection: {years: 25, exits: false}
