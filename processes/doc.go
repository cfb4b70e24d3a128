// Package processes describes how funds, their sector and interest rates move,
// and steps them through the tiles of package sim.
//
// A [Market] is a set of funds, each a geometric Brownian motion correlated with
// the sector, any [Jumps] that they share, and a [ShortRate].
// It is risk-neutral: every fund drifts at the short rate. A model calls [Market.Grid]
// once, then [Grid.Start] for each tile, and reads returns and interest from the [Paths].
//
// An [Autoregression] is a set of ARMA and VAR equations, for yearly deviations
// of assumptions from their central paths.
//
// [FitSector], [FitVasicek], [FitCIR] and [FitAutoregression] estimate these from
// history, with standard errors.
//
// Times are in years. Rates and volatilities are yearly fractions, so 0.02 is 2%,
// and rates are continuously compounded except in a [Curve].
package processes
