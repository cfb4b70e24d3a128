// Package sim runs Monte Carlo models on all cores and summarises their
// outputs. It knows no finance.
//
// A [Model] names its outputs and simulates one [Tile] of paths at a time, with
// a slice for each variable. [Run] returns a [Summary] of each output: its mean
// with a standard error and, on request, percentiles with confidence intervals
// and expected shortfall.
//
// [Sobol] sampling needs far fewer paths for the same accuracy on many models, and
// fewer still on a [Ranked] one. [RunUntil] stops a run once it is accurate enough.
//
// # Reproducibility
//
// A draw is a function of the seed, the path, the step and the factor alone, so
// a model may ask for draws in any order, and two models that use the same
// addresses see the same random numbers; under Sobol sampling, they must also rank
// them alike. Results are the same to the last bit
// for any number of workers, any [Kernel], and any split into shards with
// [RunShard], provided that the model's own arithmetic is.
package sim
