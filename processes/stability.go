package processes

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"
)

// singular is the size below which an eigenvalue or a pivot is rounding.
const singular = 1e-12

func (a Autoregression) names(series []int) string {
	var names []string
	for _, i := range series {
		names = append(names, a.Equations[i].Name)
	}
	return strings.Join(names, ", ")
}

// checkCorrelations takes the matrix's lower triangle, and names the series that
// make it impossible.
func (a Autoregression) checkCorrelations(lower [][]float64) error {
	if len(a.Correlations) == 0 {
		return nil
	}
	least, vector, err := leastEigen(len(lower), func(row, column int) float64 { return lower[row][column] })
	if err != nil || least >= -singular {
		return err
	}
	var involved []int
	for i := range lower {
		if math.Abs(vector[i]) > 1e-6 {
			involved = append(involved, i)
		}
	}
	return fmt.Errorf("the correlations of %s are impossible together: their matrix has the eigenvalue %.4g; want none below 0", a.names(involved), least)
}

// checkRoots looks at each group of series that feed back into each other, so as
// to name the one that explodes. A random walk, with a root of 1, is allowed.
func (a Autoregression) checkRoots() error {
	feeds := simple.NewDirectedGraph()
	for i := range a.Equations {
		feeds.AddNode(simple.Node(i))
	}
	for i, e := range a.Equations {
		for _, t := range e.Terms {
			if t.Series != i && t.Coefficient != 0 {
				feeds.SetEdge(simple.Edge{F: simple.Node(t.Series), T: simple.Node(i)})
			}
		}
	}
	var groups [][]int
	for _, component := range topo.TarjanSCC(feeds) {
		var group []int
		for _, n := range component {
			group = append(group, int(n.ID()))
		}
		slices.Sort(group)
		groups = append(groups, group)
	}
	slices.SortFunc(groups, slices.Compare)
	for _, group := range groups {
		// A repeated root of 1 is computed only to about 1e-8.
		if root := a.largestRoot(group); !(root <= 1+1e-6) {
			return fmt.Errorf("the equation of %s is explosive: its largest root has modulus %.6g; want at most 1", a.names(group), root)
		}
	}
	return nil
}

// largestRoot is the spectral radius of a group's companion matrix.
func (a Autoregression) largestRoot(group []int) float64 {
	n := len(group)
	size := n * max(a.longestLag(), 1)
	companion := mat.NewDense(size, size, nil)
	for row, series := range group {
		for _, t := range a.Equations[series].Terms {
			switch column := slices.Index(group, t.Series); {
			case column < 0:
			case t.Lag > 0:
				companion.RawRowView(row)[(t.Lag-1)*n+column] += t.Coefficient
			default: // substitute the earlier equation
				for j, c := range companion.RawRowView(column) {
					companion.RawRowView(row)[j] += float64(t.Coefficient * c)
				}
			}
		}
	}
	for row := n; row < size; row++ {
		companion.Set(row, row-n, 1)
	}
	var eigen mat.Eigen
	if math.IsNaN(mat.Sum(companion)*0) || !eigen.Factorize(companion, mat.EigenNone) {
		return math.Inf(1)
	}
	var largest float64
	for _, root := range eigen.Values(nil) {
		largest = max(largest, cmplx.Abs(root))
	}
	return largest
}

func (a Autoregression) longestLag() (longest int) {
	for _, e := range a.Equations {
		longest = max(longest, len(e.MovingAverage))
		for _, t := range e.Terms {
			longest = max(longest, t.Lag)
		}
	}
	return longest
}
