# The paper's scenario I: from the aggregate to the individual method in year 5
#
# The change adds 4.76 million to the liability, which a supplementary cost then spreads.
extends: scenario.yaml
methods: [entry-age-aggregate]
change: {year: 5, method: entry-age-individual}
