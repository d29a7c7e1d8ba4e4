// Package field does the algebra of a Gaussian field on a grid of regions, ages and years that is seen with noise:
// Σ = noise² I + scale² K_region ⊗ K_age ⊗ K_time. Σ is diagonal in the product of the three factors' eigenvectors, so no
// matrix of the grid's size is formed. Values on the grid are ordered by region, then age, then time.
package field

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// An Axis is one factor K, by its eigenvectors (modes) and their variances.
type Axis struct {
	Variances []float64
	// byPoint has a row for each point of the axis and a column for each mode; byMode is its transpose.
	byPoint, byMode []float64
}

// decompose leaves the matrix's eigenvalues in Variances. They are NaN if it cannot be decomposed.
func decompose(m *mat.SymDense) Axis {
	n := m.SymmetricDim()
	axis := Axis{slices.Repeat([]float64{math.NaN()}, n), make([]float64, n*n), make([]float64, n*n)}
	var eigen mat.EigenSym
	if eigen.Factorize(m, true) {
		eigen.Values(axis.Variances)
		vectors := mat.NewDense(n, n, axis.byPoint)
		eigen.VectorsTo(vectors)
		mat.NewDense(n, n, axis.byMode).Copy(vectors.T())
	}
	return axis
}

// AR1 is a stationary autoregression with unit innovations, seen at ascending whole steps. Without gaps its precision
// has the diagonal 1, 1+ρ², …, 1+ρ², 1 and -ρ beside it.
func AR1(steps []int, rho float64) Axis {
	precision := mat.NewSymDense(len(steps), nil)
	precision.SetSym(0, 0, 1-rho*rho)
	for i := 1; i < len(steps); i++ {
		r := math.Pow(rho, float64(steps[i]-steps[i-1]))
		weight := (1 - rho*rho) / (1 - r*r)
		precision.SetSym(i-1, i-1, precision.At(i-1, i-1)+r*r*weight)
		precision.SetSym(i-1, i, -r*weight)
		precision.SetSym(i, i, weight)
	}
	axis := decompose(precision)
	for i, value := range axis.Variances {
		axis.Variances[i] = 1 / value
	}
	return axis
}

// A Graph is a 0/1 adjacency matrix W, decomposed once for every ρ.
type Graph struct {
	spectrum Axis
	// MostNeighbours is the largest sum of a row of W.
	MostNeighbours int
}

// NewGraph takes the pairs of neighbours among n points. A pair may be repeated.
func NewGraph(n int, pairs [][2]int) Graph {
	w, degree := mat.NewSymDense(n, nil), make([]int, n)
	for _, pair := range pairs {
		if w.At(pair[0], pair[1]) == 0 {
			w.SetSym(pair[0], pair[1], 1)
			degree[pair[0]]++
			degree[pair[1]]++
		}
	}
	return Graph{decompose(w), slices.Max(degree)}
}

// CAR has the precision I - ρW.
func (g Graph) CAR(rho float64) Axis {
	axis := g.spectrum
	axis.Variances = make([]float64, axis.Len())
	for i, value := range g.spectrum.Variances {
		axis.Variances[i] = 1 / (1 - rho*value)
	}
	return axis
}

// Len is the number of points.
func (a Axis) Len() int { return len(a.Variances) }

func (a Axis) point(i int) []float64 { return a.byPoint[i*a.Len():][:a.Len()] }

// Covariance is an element of K.
func (a Axis) Covariance(i, j int) float64 { return weightedDot(a.Variances, a.point(i), a.point(j)) }

// ToModes writes values at the points in the basis of the modes.
func (a Axis) ToModes(x []float64) []float64 {
	return turn(make([]float64, len(x)), x, a.byMode, a.Len())
}

func weightedDot(w, u, v []float64) (sum float64) {
	u, v = u[:len(w)], v[:len(w)]
	for i := range w {
		sum += w[i] * u[i] * v[i]
	}
	return sum
}

// turn multiplies the last axis of x by an n × n matrix and makes it the first, so three turns restore a grid's order.
// Taking four rows at a time keeps the processor busy on rows too short for BLAS.
func turn(dst, x, matrix []float64, n int) []float64 {
	rows, i := len(x)/n, 0
	for ; i+4 <= rows; i += 4 {
		x0, x1, x2, x3 := x[i*n:][:n], x[(i+1)*n:][:n], x[(i+2)*n:][:n], x[(i+3)*n:][:n]
		for j := range n {
			var s0, s1, s2, s3 float64
			for k, m := range matrix[j*n:][:n] {
				s0, s1, s2, s3 = s0+m*x0[k], s1+m*x1[k], s2+m*x2[k], s3+m*x3[k]
			}
			out := dst[j*rows+i:][:4]
			out[0], out[1], out[2], out[3] = s0, s1, s2, s3
		}
	}
	for ; i < rows; i++ {
		row := x[i*n:][:n]
		for j := range n {
			sum := 0.0
			for k, m := range matrix[j*n:][:n] {
				sum += m * row[k]
			}
			dst[j*rows+i] = sum
		}
	}
	return dst
}
