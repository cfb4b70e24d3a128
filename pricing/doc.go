// Package pricing values options by closed forms, and guarantees on pension
// funds' returns by closed forms and by simulation.
//
// [BlackScholes], [Margrabe], [StulzMin] and [StulzMax] price European options.
// Each holds at its limits: no volatility, no time, a strike of 0, and a
// correlation of 1 or -1. [BivariateNormal] is the distribution under the last two.
//
// A [Scheme] puts [Fixed], [Relative], [Statutory] and [Maturity] guarantees on the
// funds of a market. [Scheme.Premiums] gives the closed forms, and [Scheme.Model] a
// model for sim.Run whose outputs estimate the same premiums. An [Estimator] adds
// control variates to that, and [Sensitivities] gives the derivatives.
//
// All of those are prices. [RealWorld] gives the chances and sizes of payments, and
// [Statutory.Replay] those that a history would have had.
//
// Times are in years. Rates, yields and volatilities are yearly fractions, so
// 0.02 is 2%, and are continuously compounded unless a field says otherwise.
package pricing
