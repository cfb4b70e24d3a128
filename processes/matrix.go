package processes

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/halley-risk/halley/internal/limits"
)

// leastEigen returns a symmetric matrix's least eigenvalue and its vector, given the lower triangle.
func leastEigen(size int, at func(row, column int) float64) (value float64, vector []float64, err error) {
	matrix := mat.NewSymDense(size, nil)
	for i := range size {
		for j := range i + 1 {
			matrix.SetSym(i, j, at(i, j))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(matrix, true) {
		return 0, nil, errors.New("the eigenvalues of the correlation matrix cannot be computed")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil)[0], mat.Col(nil, 0, &vectors), nil
}

func (m Market) validateCorrelations() error {
	n := len(m.Funds)
	if len(m.Correlations) != n || n > limits.CorrelatedFunds || slices.ContainsFunc(m.Correlations, func(row []float64) bool { return len(row) != n }) {
		return fmt.Errorf("the correlation matrix has %d rows for %d funds; want a row and a column for each, and at most %d", len(m.Correlations), n, limits.CorrelatedFunds)
	}
	for i, row := range m.Correlations {
		for j, value := range row {
			if !limits.Correlation.Holds(value) || value != m.Correlations[j][i] || i == j && value != 1 {
				return fmt.Errorf("the correlation of funds %q and %q is %v; want a symmetric matrix of values from -1 to 1, with 1 on its diagonal", m.Funds[i].Name, m.Funds[j].Name, value)
			}
		}
	}
	return nil
}

// ownLoadings returns, for each fund, how the shock that is its own depends on independent
// normals. There are as many of those as the matrix needs, so it may be singular.
func (m Market) ownLoadings() ([][]float64, error) {
	const rounding = 1e-9
	if err := m.validateCorrelations(); err != nil {
		return nil, err
	}
	// What is left of the matrix once the sector is taken out.
	left := make([][]float64, len(m.Funds))
	for i, a := range m.Funds {
		for j, b := range m.Funds {
			left[i] = append(left[i], math.FMA(-a.Correlation, b.Correlation, m.Correlations[i][j]))
		}
	}
	loadings := make([][]float64, len(left))
	for pivot := nextPivot(left); pivot >= 0; pivot = nextPivot(left) {
		column, root := slices.Clone(left[pivot]), math.Sqrt(left[pivot][pivot])
		for i := range column {
			column[i] /= root
		}
		for i, row := range left {
			loadings[i] = append(loadings[i], column[i])
			for j := range row {
				row[j] = math.FMA(-column[i], column[j], row[j])
			}
		}
	}
	if slices.ContainsFunc(left, func(row []float64) bool { return max(slices.Max(row), -slices.Min(row)) > rounding }) {
		return nil, m.impossible()
	}
	return loadings, nil
}

// nextPivot is the first of the large variances, and not the largest, so that markets which
// differ by a little have the same pivots and share their draws. It is -1 if none is left.
func nextPivot(left [][]float64) int {
	var largest float64
	for i, row := range left {
		largest = max(largest, row[i])
	}
	for i, row := range left {
		if row[i] > singular && row[i] > largest/math.E {
			return i
		}
	}
	return -1
}

func (m Market) impossible() error {
	n := len(m.Funds)
	at := func(row, column int) float64 {
		switch {
		case row < n:
			return m.Correlations[row][column]
		case column < n:
			return m.Funds[column].Correlation
		}
		return 1
	}
	what := "the correlations between funds are impossible together"
	least, vector, err := leastEigen(n, at)
	if least > -singular && err == nil {
		what = "the correlations between funds are impossible together with those with the sector"
		least, vector, err = leastEigen(n+1, at)
	}
	if err != nil {
		return err
	}
	most := 0
	for i := range n {
		if math.Abs(vector[i]) > math.Abs(vector[most]) {
			most = i
		}
	}
	return fmt.Errorf("%s: their matrix has the eigenvalue %.4g, most of all through fund %q; want none below 0", what, least, m.Funds[most].Name)
}

// AverageFund returns the volatility of a fund that holds all the funds in proportion to their
// assets, and each one's correlation with it. Those are 0 where either has no volatility.
// The market's matrix, if it has one, must be square.
func (m Market) AverageFund() (volatility float64, correlations []float64) {
	var assets, variance float64
	for _, f := range m.Funds {
		assets += f.Assets
	}
	common := SectorVolatility(m.Funds)
	for i, f := range m.Funds {
		share := float64(f.Assets / assets * f.Volatility)
		covariance := math.FMA(f.Correlation, math.FMA(-f.Correlation, share, common), share) // per unit of the fund's volatility
		if m.Correlations != nil {
			covariance = 0
			for j, other := range m.Funds {
				covariance = math.FMA(m.Correlations[i][j], other.Assets/assets*other.Volatility, covariance)
			}
		}
		correlations, variance = append(correlations, covariance), math.FMA(share, covariance, variance)
	}
	if !(variance > 1e-18) {
		return 0, make([]float64, len(m.Funds))
	}
	volatility = math.Sqrt(variance)
	for i, covariance := range correlations {
		correlations[i] = min(max(covariance/volatility, -1), 1)
	}
	return volatility, correlations
}
