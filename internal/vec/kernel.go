// Package vec holds the arithmetic that simulations spend their time in, as
// loops over slices, in three implementations that give the same bits:
// AVX-512, AVX2 with FMA, and portable Go.
//
// The portable code in this package is the reference. Each method hands as many
// elements as fill whole vectors to the assembly, which gen/ describes once for
// both widths, and finishes with the loop that defines it. Equal bits need the
// same operations in the same order, so the package has its own exponential,
// logarithm and trigonometry, spells out math.FMA, and wraps any other product
// that feeds a sum in float64() to stop the compiler fusing it. Only the payload
// of a NaN may differ.
//
// The first slice sets a loop's length, and a shorter operand panics. The
// destination may be one of the operands unless a method says otherwise.
package vec

//go:generate go run -C gen .

// A Kernel is one implementation of every loop. Check Supported before use.
type Kernel int

// The kernels, slowest first.
const (
	Portable Kernel = iota + 1
	AVX2
	AVX512
)

// Supported reports whether this processor and build can run k.
func (k Kernel) Supported() bool {
	return k == Portable || k == AVX2 && hasAVX2 || k == AVX512 && hasAVX512
}

// Available lists the supported kernels, fastest first.
func Available() []Kernel {
	var list []Kernel
	for k := AVX512; k >= Portable; k-- {
		if k.Supported() {
			list = append(list, k)
		}
	}
	return list
}

func (k Kernel) String() string {
	switch k {
	case Portable:
		return "portable"
	case AVX2:
		return "avx2"
	case AVX512:
		return "avx512"
	}
	return "unknown"
}

// first returns x[:n], and panics if x is shorter, whatever its capacity.
func first(n int, x []float64) []float64 { return x[:n:len(x)] }
