// Package notional gives the Swedish balance sheet of a pay-as-you-go pension
// system with notional accounts, and projects such a system under its automatic
// balancing mechanism.
//
// [Statements] draws up balance sheets and income statements from yearly accounts.
// [Census] and [ContributionAsset] compute their parts from data by age, by the
// rules of 2008 as Boado-Penas, Settergren and Vidal-Meliá give them. A [System]
// projects the accounts on a population and an economy.
//
// Rates are yearly effective fractions, and amounts are in any one unit.
package notional
