package vec

import "math"

// Fill sets every element of dst to c.
func Fill(dst []float64, c float64) {
	if len(dst) == 0 {
		return
	}
	dst[0] = c
	for n := 1; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}

// Linear sets dst to a*x + c.
func (k Kernel) Linear(dst []float64, a float64, x []float64, c float64) {
	x = first(len(dst), x)
	for i := linearVector(k, dst, x, a, c); i < len(dst); i++ {
		dst[i] = math.FMA(x[i], a, c)
	}
}

// Linear2 sets dst to a*x + b*y + c.
func (k Kernel) Linear2(dst []float64, a float64, x []float64, b float64, y []float64, c float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := linear2Vector(k, dst, x, y, a, b, c); i < len(dst); i++ {
		dst[i] = math.FMA(y[i], b, math.FMA(x[i], a, c))
	}
}

// Exp sets dst to Exp(a*x + c).
func (k Kernel) Exp(dst []float64, a float64, x []float64, c float64) {
	x = first(len(dst), x)
	for i := expVector(k, dst, x, a, c); i < len(dst); i++ {
		dst[i] = Exp(math.FMA(x[i], a, c))
	}
}

// Exp2 sets dst to Exp(a*x + b*y + c).
func (k Kernel) Exp2(dst []float64, a float64, x []float64, b float64, y []float64, c float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := exp2Vector(k, dst, x, y, a, b, c); i < len(dst); i++ {
		dst[i] = Exp(math.FMA(y[i], b, math.FMA(x[i], a, c)))
	}
}

// Log sets dst to Log(x).
func (k Kernel) Log(dst, x []float64) {
	x = first(len(dst), x)
	for i := logVector(k, dst, x); i < len(dst); i++ {
		dst[i] = Log(x[i])
	}
}

// Mul sets dst to x*y.
func (k Kernel) Mul(dst, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := mulVector(k, dst, x, y); i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
}

// Div sets dst to x/y.
func (k Kernel) Div(dst, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := divVector(k, dst, x, y); i < len(dst); i++ {
		dst[i] = x[i] / y[i]
	}
}

// Min sets dst to the lesser of x and y.
func (k Kernel) Min(dst, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := minVector(k, dst, x, y); i < len(dst); i++ {
		dst[i] = lesser(x[i], y[i])
	}
}

// MulMax multiplies dst by the greater of x and y.
func (k Kernel) MulMax(dst, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := mulMaxVector(k, dst, x, y); i < len(dst); i++ {
		dst[i] *= greater(x[i], y[i])
	}
}

// AddProduct adds a*x*y to dst.
func (k Kernel) AddProduct(dst []float64, a float64, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := addProductVector(k, dst, x, y, a); i < len(dst); i++ {
		dst[i] = math.FMA(x[i]*a, y[i], dst[i])
	}
}

// AddShortfall adds a * amount * max(floor - x, 0) to dst.
func (k Kernel) AddShortfall(dst []float64, a float64, amount, floor, x []float64) {
	amount, floor, x = first(len(dst), amount), first(len(dst), floor), first(len(dst), x)
	for i := addShortfallVector(k, dst, amount, floor, x, a); i < len(dst); i++ {
		dst[i] = math.FMA(greater(0, floor[i]-x[i]), amount[i]*a, dst[i])
	}
}

// QuadraticExponential turns normal draws z into draws that are never negative
// and have the given mean and variance: Andersen's (2008) step for a square-root
// process. The result rises with z wherever z is likely, so a correlation with
// z carries over.
func (k Kernel) QuadraticExponential(dst, mean, variance, z []float64) {
	mean, variance, z = first(len(dst), mean), first(len(dst), variance), first(len(dst), z)
	for i := quadraticExponentialVector(k, dst, mean, variance, z); i < len(dst); i++ {
		dst[i] = quadraticExponential(mean[i], variance[i], z[i])
	}
}

func quadraticExponential(mean, variance, z float64) float64 {
	psi := variance / greater(minFloat, mean*mean)
	if psi < 1.5 {
		// A squared normal, in a form that holds as the variance goes to 0.
		half := float64(psi * 0.5)
		w := math.Sqrt(greater(0, 1-half))
		root := math.FMA(math.Sqrt(half/(w+1)), z, math.Sqrt(w))
		return mean * (root * root)
	}
	// An exponential with probability 1/scale, and otherwise 0.
	scale := math.FMA(psi, 0.5, 0.5)
	return mean * (scale * greater(0, -logNormalRange(greater(minFloat, scale*NormalCDF(-z)))))
}
