# The paper's table 8: the relative guarantee as the manager's capital varies
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
kind: guarantee
funds: funds.csv
rates: {model: constant, rate: 1%}
guarantees:
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  guarantees.chile.capital: [0%, 0.25%, 0.5%, 0.75%, 1%, 1.25%, 1.5%, 1.75%, 2%]
