# Sweden's pension balance sheet for 2002 to 2008, and its income statement for 2008
#
# Tables 4 and 5 of Boado-Penas, Settergren and Vidal-Meliá, "El balance actuarial del sistema de
# reparto", from the Swedish Social Insurance Agency's annual reports. Millions of kronor. No
# figure is a stand-in.
kind: notional

accounts: accounts.csv

# Each item has the sign of its effect. They must add up to the change in the accounts.
movements:
  - year: 2008
    contributions: 203_140
    pensions_paid: -199_206
    investment_return: -193_931
    administration: -1_388
    contribution_change: 394_833
    turnover_duration_change: -33_452
    new_credits: 217_680
    indexation: 385_378
    longevity: 27_044
    inheritance_gains: 1_345
    administration_deducted: -942
    pensions_due: -199_182
