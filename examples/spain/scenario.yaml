# An illustrative pay-as-you-go scheme on the UN's projection of Spain's population
#
# The demography is from United Nations, Department of Economic and Social Affairs, Population
# Division, World Population Prospects 2024 (CC BY 3.0 IGO). The economy, the scheme and the
# uncertainty are ILLUSTRATIVE, and nothing is calibrated: this is not an estimate of the balance
# of Spain's Social Security.
kind: payg

first_year: 2026
years: 75
money_unit: 1e9 # billions of euros

population:
  ages: population.csv
  mortality: mortality.csv
  migration: migration.csv
  fertility: {12: 0, 17: 2, 22: 8.8, 27: 19.6, 32: 34.7, 37: 26.9, 42: 7.2, 47: 0.8, 52: 0} # shares in 2050
  boys_per_girl: 1.066
assumptions: assumptions.csv

# Illustrative from here on.
economy:
  wage: 26_000
  earnings: {15: 0, 20: 0.15, 25: 0.55, 35: 0.9, 50: 0.95, 58: 0.8, 62: 0.55, 66: 0.1, 70: 0}

reserve: 0
scheme:
  contribution_rate: 24%
  replacement_rate: 55%
  claiming: {63: 15%, 65: 60%, 67: 90%}

uncertainty:
  fertility: {ar: [0.95], std_dev: 0.05, min: 0.5}
  mortality: {std_dev: 1.8%}
  migration: {ar: [0.8], std_dev: 120_000}
  unemployment: {ar: [0.9], std_dev: 0.15}
  inflation: {ar: [0.6], std_dev: 1.2%}
  interest: {ar: [0.8], std_dev: 1%}
  wages: {ar: [0.3], std_dev: 1.5%, mean_std_dev: 0.2%}
  correlations:
    - {of: unemployment, with: wages, value: -0.3}
    - {of: inflation, with: interest, value: -0.5}

simulation: {paths: 200_000, seed: 1}
