# The paper's table 4: the fixed guarantee on each segment's largest fund
#
# Source: "Valoración de la garantía de los planes de pensiones en España".
# The paper's rows are the rate less the minimum, from -2% to 5%.
# The paper has no total for these five.
kind: guarantee
funds:
  - {fund: PLAN CAIXA 1, assets: 964213, volatility: 1.42%, correlation: 0.22}
  - {fund: SCH RF MIXTA 85/15, assets: 848745, volatility: 1.72%, correlation: 0.92}
  - {fund: BBVA INDIVIDUAL, assets: 2396464, volatility: 2.69%, correlation: 0.92}
  - {fund: SCH RENTA VBLE. MX, assets: 457817, volatility: 9.07%, correlation: 0.94}
  - {fund: BBVA PLAN R.V., assets: 182089, volatility: 13.8%, correlation: 0.93}
rates: {model: constant, rate: 1%}
guarantees:
  floor: {type: fixed, minimum: 0%}
simulation: {paths: 0} # closed forms only; add --paths 1e6 to check them
sweep:
  guarantees.floor.minimum: [3%, 2%, 1%, 0%, -1%, -2%, -3%, -4%]
