# The paper's table 7: the relative guarantee as the share beta varies
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
kind: guarantee
funds: funds.csv
rates: {model: constant, rate: 1%}
guarantees:
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  guarantees.chile.beta: [10%, 20%, 30%, 40%, 50%, 60%, 70%, 80%, 90%]
