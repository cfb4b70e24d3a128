// Command compare sets Halley's direction numbers beside those of a file laid out as
// Joe and Kuo's: a heading, then d, s, a and the initial numbers on each line.
//
//	go run ./internal/sobol/compare FILE
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/sobol"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("want one file of direction numbers")
	}
	theirs, err := read(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	ours := make([]sobol.Matrix, sobol.Dimensions)
	for d := range ours {
		ours[d] = sobol.Dimension(d)
	}
	fmt.Printf("%-58s %12s %12s\n", "t of all pairs of dimensions: mean, worst", "ours", "theirs")
	for _, level := range []int{12, 15} {
		for _, dimensions := range []int{32, 256, 1024} {
			a, worstA := pairQuality(ours[:dimensions], level)
			b, worstB := pairQuality(theirs[:dimensions], level)
			fmt.Printf("%-58s %8.2f, %2d %8.2f, %2d\n", fmt.Sprintf("2^%d points, first %d", level, dimensions), a, worstA, b, worstB)
		}
	}
	fmt.Printf("\nTimes less variance than plain sampling, at %d points\n", points)
	for _, f := range integrands {
		fmt.Printf("%-58s %12.1f %12.1f\n", f.name, f.gain(ours), f.gain(theirs))
	}
}

func read(name string) ([]sobol.Matrix, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	matrices := []sobol.Matrix{sobol.Dimension(0)}
	for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var numbers []uint32
		for field := range strings.FieldsSeq(strings.ReplaceAll(line, ",", " ")) {
			n, err := strconv.ParseUint(field, 10, 32)
			if err != nil {
				return nil, fmt.Errorf("%s, line %d: %w", name, i+2, err)
			}
			numbers = append(numbers, uint32(n))
		}
		if len(numbers) < 4 {
			return nil, fmt.Errorf("%s, line %d has %d numbers; want d, s, a and the initial numbers", name, i+2, len(numbers))
		}
		matrices = append(matrices, sobol.NewMatrix(numbers[2], numbers[3:]))
	}
	if len(matrices) < sobol.Dimensions {
		return nil, fmt.Errorf("%s has %d dimensions; want at least %d", name, len(matrices), sobol.Dimensions)
	}
	return matrices, nil
}
