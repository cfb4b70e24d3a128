# The paper's table 6: the relative guarantee as the spread alpha varies
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
# The paper's row for 0.5% is misprinted: its total should read 0.267, not 0.258.
kind: guarantee
funds: funds.csv
rates: {model: constant, rate: 1%}
guarantees:
  chile: {type: relative, alpha: 2%, beta: 50%, capital: 1%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  guarantees.chile.alpha: [0%, 0.5%, 1%, 1.5%, 2%, 2.5%, 3%, 3.5%, 4%]
