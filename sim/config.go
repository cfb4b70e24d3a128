package sim

import (
	"fmt"
	"runtime"

	"github.com/halley-risk/halley/internal/vec"
)

// StreamVersion identifies the mapping from addresses to draws. Runs with the
// same version and seed see the same random numbers.
const StreamVersion = 1

// Limits on a Config.
const (
	MaxPaths   int64 = 1_000_000_000_000
	MaxWorkers int   = 4096
)

// A Config says how to run a model. Only Paths has no default.
type Config struct {
	Paths    int64  // never rounded
	Seed     uint64 // 0 is an ordinary seed
	Sampling Sampling
	Workers  int // 0 means one for each CPU that the process may use
	Kernel   Kernel
	// Progress, if set, is told of each batch of paths as it finishes. It is
	// called from many goroutines at a time.
	Progress func(paths int)
	// Checkpoint saves and restores the run. Progress is not told of restored paths.
	Checkpoint Checkpoint
}

// Resolve checks c, and returns it with the workers and kernel that a run
// would use.
func (c Config) Resolve() (Config, error) {
	switch {
	case c.Paths < 0 || c.Paths > MaxPaths:
		return c, fmt.Errorf("paths is %d; want 0 to %d", c.Paths, MaxPaths)
	case c.Sampling < Plain || c.Sampling > Sobol:
		return c, fmt.Errorf("sampling is %v; want plain, antithetic or sobol", c.Sampling)
	case c.Workers < 0 || c.Workers > MaxWorkers:
		return c, fmt.Errorf("workers is %d; want 1 to %d, or 0 for one per CPU", c.Workers, MaxWorkers)
	case c.Kernel != Fastest && !vec.Kernel(c.Kernel).Supported():
		return c, fmt.Errorf("kernel is %v, which this machine cannot run; want one of %v", c.Kernel, vec.Available())
	}
	if c.Workers == 0 {
		c.Workers = min(runtime.GOMAXPROCS(0), MaxWorkers)
	}
	if c.Kernel == Fastest {
		c.Kernel = Kernel(vec.Available()[0])
	}
	return c, nil
}

// Sampling is the way that paths relate to each other.
type Sampling int

const (
	// Plain paths are independent.
	Plain Sampling = iota
	// Antithetic makes each odd path the mirror image of the one before it. A
	// pair counts as one sample in standard errors and intervals.
	Antithetic
	// Sobol deals the paths in turn to 32 independent scrambles of a Sobol sequence,
	// and takes standard errors and intervals from the differences between them. Any
	// number of paths works, and powers of 2 work best. A model that is not [Ranked]
	// is first run on one extra path, whose outputs are dropped.
	Sobol
)

// String returns the name that scenarios use.
func (s Sampling) String() string {
	switch s {
	case Plain:
		return "plain"
	case Antithetic:
		return "antithetic"
	case Sobol:
		return "sobol"
	}
	return fmt.Sprintf("Sampling(%d)", int(s))
}

// A Kernel is an implementation of the engine's arithmetic. All give the same
// bits.
type Kernel int

// The kernels. Fastest is the best that the processor supports.
const (
	Fastest  Kernel = 0
	Portable Kernel = Kernel(vec.Portable)
	AVX2     Kernel = Kernel(vec.AVX2)
	AVX512   Kernel = Kernel(vec.AVX512)
)

// String returns the name that the command line uses.
func (k Kernel) String() string {
	if k == Fastest {
		return "fastest"
	}
	return vec.Kernel(k).String()
}
