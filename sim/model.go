package sim

// A Model simulates paths and records the same outputs for each.
type Model interface {
	// Outputs lists what the model records. Tile.Record takes an index into it.
	Outputs() []Output
	// Simulate runs the tile's paths and records every output once. It is called
	// from many goroutines at a time, so it keeps its state in Tile.Vector
	// slices and leaves the model unchanged.
	Simulate(t *Tile)
}

// An Output is one number per path.
type Output struct {
	Name string
	// Percentiles keeps the output's distribution as well as its moments. That
	// takes up to 1 MB, and half as much again under antithetic sampling, or
	// 160 KB more under Sobol.
	Percentiles bool
}
