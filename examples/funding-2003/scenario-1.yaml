# The paper's scenario I: from the aggregate to the individual method in year 5
#
# The change adds 4.76 million to the liability, which a supplementary cost then spreads.
# Run it with --table valuation to see that as the column method_change.
extends: scenario.yaml
methods: [entry-age-aggregate]
change: {year: 5, method: entry-age-individual}
