# The Trustees' high-cost assumptions, through the model calibrated to their intermediate ones
#
# Nothing is refitted, so this tests the model: docs/payg.md sets it beside the Trustees' own
# high-cost figures. scenario.yaml says where the rest comes from, and what is a stand-in.
extends: scenario.yaml
assumptions: high-cost.csv
