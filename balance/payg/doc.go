// Package payg gives the actuarial balance of a pay-as-you-go pension system, as
// the Trustees of US Social Security measure it. Nothing in it is specific to the US.
//
// A [Projection] is a reserve and yearly flows, and gives a [Balance] for any
// horizon. A [System] produces such flows from a population and an economy:
// centrally with [System.Central], and under uncertainty with [System.Model],
// beside any [Reform] on the same paths.
//
// Rates are yearly effective fractions. Amounts are nominal, in any one unit, and
// present values are at the start of the first year.
package payg
