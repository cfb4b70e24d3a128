package result

import (
	"strconv"
	"strings"
)

// Count writes "1 path", "2,000 paths" or "0.5 years". n is 0 or more.
func Count[N int | int64 | float64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	digits := strconv.FormatFloat(float64(n), 'f', 4, 64)
	for i := strings.Index(digits, ".") - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + " " + noun
}
