# Seven ways to repay one member's deficit in ten years, and the legal tests
#
# The example of De La Peña Esteban (c. 2000), "Amortización del déficit en la exteriorización de
# compromisos por pensiones para un plan de prestación definida", with its slips corrected
# (docs/amortization.md). The exits are a stand-in, worked back from its figures.
kind: amortization

deficit: 2_500_000
years: 10
interest: 4%
salary_growth: 2.5%

# The four internal methods need these two.
member: {age: 40, retirement_age: 65}
decrements: exits.csv
