# US Social Security over 75 years, calibrated to the 2026 Trustees' intermediate projection
#
# The tables are figures of the 2026 OASDI Trustees Report; each file says which.
# Everything marked "stand-in" is Halley's and not SSA's, and so are the percentiles.
kind: payg

first_year: 2026
years: 75
money_unit: 1e9 # the reserve, the projection and the results are in billions of dollars
reserve: 2561.3 # OASI and DI together, at the end of 2025

# What the official projection assumed. Leave this block and its files as they are:
# the model is scaled to match the projection on them, which would undo a change here.
calibration:
  projection: projection.csv
  assumptions: calibration.csv
  population: &population
    ages: population.csv
    mortality: mortality.csv
    migration: migration.csv # stand-in
    # Births per 1,000 US women in 2050; only the shape counts. United Nations, Department of
    # Economic and Social Affairs, Population Division, World Population Prospects (CC BY 3.0 IGO).
    fertility: {15: 1, 18: 8, 21: 26, 24: 55, 27: 96, 30: 123, 33: 110, 36: 74, 39: 38, 42: 13, 45: 3, 49: 0}
    boys_per_girl: 1.048
  economy: &economy
    wage: 72025 # the average wage index of 2025
    history: history.csv
    # Stand-in: earnings per person, working or not, against those at age 50.
    earnings: {15: 0, 20: 0.25, 25: 0.6, 35: 0.95, 50: 1, 58: 0.88, 62: 0.68, 66: 0.38, 70: 0.17, 75: 0.07, 80: 0}
  scheme: &scheme
    contribution_rate: 12.4%
    benefit_age: 62
    wage_lag: 2 # a benefit is set by the wage index at 60
    # Stand-ins. Calibration sets the level of the three rates.
    benefit_tax: 5%
    replacement_rate: 35%
    claiming: {62: 20%, 65: 50%, 67: 85%, 70: 100%}
    disability:
      replacement_rate: 50%
      wage_years: 15
      ages: {20: 0.05, 40: 0.18, 50: 0.4, 60: 1, 66: 1.1, 67: 0}

# What to project. Edit intermediate.csv freely. For another population file, add its key
# below with an edited copy. A key added to scheme, as in {<<: *scheme, wage_lag: 0}, acts as
# if the rule had always held; for a change from some year on, see us-2026-reform.yaml.
assumptions: intermediate.csv
population: {<<: *population}
economy: {<<: *economy}
scheme: {<<: *scheme}

# Yearly deviations from those assumptions, in the form of SSA's Actuarial Study 117. Only the
# fertility equation and disability's ar are from that study. The rest are stand-ins: least-squares
# fits to the Trustees' history, but for disability's std_dev and every mean_std_dev, which are
# illustrative.
uncertainty:
  fertility: {ar: [1.991694, -1.508138, 0.914735, -0.419396], ma: [-0.665162], std_dev: 0.090936, min: 0.5, max: 3.4, mean_std_dev: 0.1}
  mortality: {ar: [-0.228], std_dev: 1.78%, mean_std_dev: 0.15%}
  migration: {ar: [0.758], std_dev: 357_000}
  unemployment: {ar: [0.902, -0.231], lags: {inflation: [6.4, -3.9], interest: [5.1, -4.0]}, std_dev: 0.174}
  inflation: {ar: [0.215, 0.623], lags: {unemployment: [0.074%, -0.512%], interest: [-0.791, 0.793]}, std_dev: 1.711%}
  interest: {ar: [1.605, -0.722], lags: {unemployment: [-1.664%, 1.521%], inflation: [0.778, -0.505]}, std_dev: 1.756%, mean_std_dev: 0.3%}
  wages: {same_year: {unemployment: -4.016%}, lags: {unemployment: [3.44%]}, std_dev: 1.8%, mean_std_dev: 0.2%}
  disability: {ar: [1.47, -0.63], std_dev: 0.02}
  correlations:
    - {of: unemployment, with: inflation, value: -0.26}
    - {of: unemployment, with: interest, value: 0.23}
    - {of: inflation, with: interest, value: -0.93}

solvency: {probability: 90%, from: 2027}
simulation: {paths: 200_000, seed: 1}
