# The paper's table 5: the fixed guarantee by segment
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
# The paper's rows are the rate less the minimum, from -2% to 5%.
kind: guarantee
funds: funds.csv
rates: {model: constant, rate: 1%}
guarantees:
  floor: {type: fixed, minimum: 0%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  guarantees.floor.minimum: [3%, 2%, 1%, 0%, -1%, -2%, -3%, -4%]
