package speed

import (
	"cmp"
	"runtime"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

type machine struct {
	processor      string
	cpus           int // that the process may use
	threadsPerCore int
}

func thisMachine(cpus int) machine {
	// Linux does not name an arm64 processor.
	name := cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), "an unnamed "+runtime.GOARCH+" processor")
	return machine{name, cpus, max(cpuid.CPU.ThreadsPerCore, 1)}
}
