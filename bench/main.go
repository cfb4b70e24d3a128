// Command bench times the whole halley command on the workloads sector (beside
// a plain Go loop), balance and plans, and measures its memory and what each
// sampling gains. Run "go run ./bench" from the project's root.
//
// With "-only peers" it runs Halley beside NumPy, Numba, QuantLib and plain Go
// instead, and installs from Debian those that are missing.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/vec"
)

const (
	sectorScenario  = "bench/sector.yaml"
	balanceScenario = "us-2026"
	balanceYears    = 75
)

func main() {
	paths := flag.Int("paths", 1_000_000, "paths for the vector kernels; the scalar programs get a fifth")
	rounds := flag.Int("rounds", 5, "timings of each program, taken in turn; the median counts")
	memory := flag.Bool("memory", true, "also measure peak memory, at 1 and 10 times the paths")
	only := flag.String("only", "", "run one section: sector, variance, balance, plans, checkpoint, scaling or peers")
	flag.Parse()
	if err := run(*only, *paths, *rounds, *memory); err != nil {
		log.Fatal(err)
	}
}

func run(only string, paths, rounds int, memory bool) (err error) {
	if paths < 1000 || rounds < 1 || !slices.Contains([]string{"", "sector", "variance", "balance", "plans", "checkpoint", "scaling", peersOnly}, only) {
		return errors.New("want at least 1000 paths, at least 1 round, and the workload sector, variance, balance, plans, checkpoint, scaling or peers")
	}
	dir, err := os.MkdirTemp("", "halley-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	binary := filepath.Join(dir, "halley.exe") // Windows needs the ending
	if output, err := exec.Command("go", "build", "-o", binary, "./cmd/halley").CombinedOutput(); err != nil {
		return fmt.Errorf("building halley: %w\n%s", err, output)
	}
	if only == peersOnly {
		return timePeers(binary, paths, rounds)
	}
	for _, w := range []struct {
		name, scenario string
		time           func(binary string, paths, rounds int) error
	}{{"sector", sectorScenario, timeSector}, {"variance", "", timeVariance}, {"balance", balanceScenario, timeBalance}, {"plans", "", timePlans}, {"checkpoint", "", timeCheckpoint}, {"scaling", "", timeScaling}} {
		if only != "" && only != w.name {
			continue
		}
		if err = w.time(binary, paths, rounds); err == nil && memory && w.scenario != "" {
			err = measureMemory(binary, w.scenario, paths)
		}
		if err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func measureMemory(binary, scenario string, paths int) error {
	const largestExact = 1 << 17 // the most paths whose values are all kept
	fmt.Printf("Peak memory with %d workers\n", runtime.GOMAXPROCS(0))
	for _, n := range []int{largestExact, paths, 10 * paths} {
		m, err := runHalley(binary, scenario, vec.Available()[0].String(), runtime.GOMAXPROCS(0), n)
		if err != nil {
			return err
		}
		if m.peakBytes == 0 {
			return errors.New("peak memory is measured on Linux only; pass -memory=false")
		}
		fmt.Printf("%10d paths  %5.1f MB  %6.2f s\n", n, float64(m.peakBytes)/1e6, m.elapsed.Seconds())
	}
	return nil
}

// timeBalance leaves out the portable kernel, which would take minutes.
func timeBalance(binary string, paths, rounds int) error {
	fmt.Printf("Workload balance on one core\n%-16s  %16s\n", "program", "ns per path-year")
	kernels := vec.Available()
	for _, kernel := range kernels[:max(len(kernels)-1, 1)] {
		var times []float64
		for range rounds {
			m, err := runHalley(binary, balanceScenario, kernel.String(), 1, paths)
			if err != nil {
				return err
			}
			times = append(times, float64(m.elapsed.Nanoseconds())/float64(paths)/balanceYears)
		}
		fmt.Printf("%-16s  %16.0f\n", "halley "+kernel.String(), median(times))
	}
	return nil
}

func timeSector(binary string, paths, rounds int) error {
	j, err := sectorJob()
	if err != nil {
		return err
	}
	j.Paths = paths / 5
	perFundYear := func(elapsed time.Duration, paths int) float64 {
		return float64(elapsed.Nanoseconds()) / float64(paths) / j.unitsPerPath()
	}
	kernels := vec.Available()
	plain, halley := []float64{}, make([][]float64, len(kernels))
	for range rounds {
		start := time.Now()
		paid := plainSector(j)
		plain = append(plain, perFundYear(time.Since(start), j.Paths))
		want := []estimate{meanOf(paid[0]), meanOf(paid[1])}
		for i, kernel := range kernels {
			n := paths
			if kernel == vec.Portable {
				n /= 5
			}
			m, err := runHalley(binary, sectorScenario, kernel.String(), 1, n)
			if err != nil {
				return err
			}
			if !slices.EqualFunc(m.totals, want, agree) {
				return fmt.Errorf("kernel %v gives %v, and plain Go %v", kernel, m.totals, want)
			}
			halley[i] = append(halley[i], perFundYear(m.elapsed, n))
		}
	}
	fmt.Printf("Workload sector on one core; the answers agree within 4 standard errors\n%-16s  %16s  %s\n", "program", "ns per fund-year", "times plain Go")
	fmt.Printf("%-16s  %16.2f  %5.1f\n", "plain Go", median(plain), 1.0)
	for i, kernel := range kernels {
		fmt.Printf("%-16s  %16.2f  %5.1f\n", "halley "+kernel.String(), median(halley[i]), median(plain)/median(halley[i]))
	}
	return nil
}

func agree(a total, b estimate) bool {
	return math.Abs(a.Value-b.Value) <= 4*math.Hypot(a.StdError, b.StdError)
}

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
