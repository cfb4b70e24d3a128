# The paper's table 9: the relative guarantee as the interest rate varies
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
kind: guarantee
funds: funds.csv
rates: {model: constant, rate: 1%}
guarantees:
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  rates.rate: [-1%, -0.5%, 0%, 0.5%, 1%, 1.5%, 2%, 2.5%, 3%]
