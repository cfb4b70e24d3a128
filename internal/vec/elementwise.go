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

// Fill is the function of that name. For a tile's vector it is several times as fast as clear.
func (k Kernel) Fill(dst []float64, c float64) {
	if done := fillVector(k, dst, c); done < len(dst) {
		Fill(dst[done:], c)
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

// Max sets dst to the greater of x and y.
func (k Kernel) Max(dst, x, y []float64) {
	x, y = first(len(dst), x), first(len(dst), y)
	for i := maxVector(k, dst, x, y); i < len(dst); i++ {
		dst[i] = greater(x[i], y[i])
	}
}

// Sqrt sets dst to the square root of x.
func (k Kernel) Sqrt(dst, x []float64) {
	x = first(len(dst), x)
	for i := sqrtVector(k, dst, x); i < len(dst); i++ {
		dst[i] = math.Sqrt(x[i])
	}
}

// Clamp sets dst to x, held from low to high. NaN stays NaN.
func (k Kernel) Clamp(dst, x []float64, low, high float64) {
	x = first(len(dst), x)
	for i := clampVector(k, dst, x, low, high); i < len(dst); i++ {
		dst[i] = greater(low, lesser(high, x[i]))
	}
}

// MarkBelow sets dst to mark where x is below limit, and leaves the rest.
func (k Kernel) MarkBelow(dst, x []float64, limit, mark float64) {
	x = first(len(dst), x)
	for i := markBelowVector(k, dst, x, limit, mark); i < len(dst); i++ {
		if x[i] < limit {
			dst[i] = mark
		}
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
