package field

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Gaps are the missing cells of a grid, in blocks. Determinants and covariances leave out the elements of P_MM between
// blocks, so they are exact for one block. Conditional means are always exact.
type Gaps struct {
	cells  []gap
	blocks [][]gap
}

// A gap has its position in the grid, on each axis, and in its block.
type gap struct{ index, region, age, time, row int }

// NewGaps takes the NaNs of a grid. Up to jointly of them are one block; more are cut by region, and into even
// blocks of at most 100.
func NewGaps(grid []float64, ages, times, jointly int) (g Gaps) {
	for i, value := range grid {
		if math.IsNaN(value) {
			g.cells = append(g.cells, gap{index: i, region: i / (ages * times), age: i / times % ages, time: i % times})
		}
	}
	if len(g.cells) > jointly {
		for _, run := range runs(g.cells, regionOf) {
			parts := (len(run) + 99) / 100
			g.blocks = slices.AppendSeq(g.blocks, slices.Chunk(run, (len(run)+parts-1)/parts))
		}
	} else if len(g.cells) > 0 {
		g.blocks = [][]gap{g.cells}
	}
	for _, block := range g.blocks {
		for row := range block {
			block[row].row = row
		}
	}
	return g
}

// Len is the number of missing cells.
func (g Gaps) Len() int { return len(g.cells) }

func regionOf(g gap) int { return g.region }
func ageOf(g gap) int    { return g.age }

func runs(cells []gap, key func(gap) int) (all [][]gap) {
	for from, to := 0, 0; from < len(cells); from = to {
		for to < len(cells) && key(cells[to]) == key(cells[from]) {
			to++
		}
		all = append(all, cells[from:to])
	}
	return all
}

// A factor is the upper Cholesky factor U of a block of P_MM.
type factor struct{ upper blas64.Triangular }

// whiten multiplies by the inverse of U'.
func (c factor) whiten(m *mat.Dense) { blas64.Trsm(blas.Left, blas.Trans, 1, c.upper, m.RawMatrix()) }

func (f *Field) factorGaps() {
	for _, block := range f.gaps.blocks {
		upper, ok := lapack64.Potrf(f.precisionAmong(block))
		if !ok {
			f.logDet = math.NaN()
		}
		for i := range block {
			f.logDet += 2 * math.Log(upper.Data[i*upper.Stride+i])
		}
		f.factors = append(f.factors, factor{upper})
	}
}

// precisionAmong sums over one axis at a time, so that cells of the same regions and ages share the work.
func (f *Field) precisionAmong(block []gap) blas64.Symmetric {
	n := len(block)
	p := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)}
	plane, line, weighted := make([]float64, f.Age.Len()*f.Time.Len()), make([]float64, f.Time.Len()), make([]float64, f.Time.Len())
	pairs := func(rows, columns []gap, key func(gap) int, visit func(rows, columns []gap)) {
		columnRuns := runs(columns, key)
		for _, r := range runs(rows, key) {
			for _, c := range columnRuns {
				if c[0].row >= r[0].row {
					visit(r, c)
				}
			}
		}
	}
	pairs(block, block, regionOf, func(rows, columns []gap) {
		contract(plane, f.Precisions, f.Region.point(rows[0].region), f.Region.point(columns[0].region))
		pairs(rows, columns, ageOf, func(rows, columns []gap) {
			contract(line, plane, f.Age.point(rows[0].age), f.Age.point(columns[0].age))
			for _, r := range rows {
				floats.MulTo(weighted, line, f.Time.point(r.time))
				for _, c := range columns[max(r.row-columns[0].row, 0):] {
					p.Data[r.row*n+c.row] = floats.Dot(weighted, f.Time.point(c.time))
				}
			}
		})
	})
	return p
}

// Fill moves the missing cells of residuals from any finite values to their conditional means, by conjugate gradients
// with the blocks as preconditioner. It returns how far r'Pr fell, or NaN if it did not settle.
func (f *Field) Fill(residuals []float64) (fall float64) {
	m := len(f.gaps.cells)
	if m == 0 {
		return 0
	}
	precisionTimes := func(grid []float64) []float64 {
		product, atGaps := f.times(f.Precisions, grid), make([]float64, m)
		for i, cell := range f.gaps.cells {
			atGaps[i] = product[cell.index]
		}
		return atGaps
	}
	slope, direction, grid, previous := precisionTimes(residuals), make([]float64, m), make([]float64, len(residuals)), 1.0
	for range 2000 {
		step := f.solveBlocks(slope)
		size := floats.Dot(slope, step)
		if !(size > 1e-9) {
			return fall + size
		}
		floats.AddScaledTo(direction, step, size/previous, direction)
		for i, cell := range f.gaps.cells {
			grid[cell.index] = direction[i]
		}
		curved := precisionTimes(grid)
		length := size / floats.Dot(direction, curved)
		floats.AddScaled(residuals, -length, grid)
		floats.AddScaled(slope, -length, curved)
		fall, previous = fall+length*size, size
	}
	return math.NaN()
}

func (f *Field) solveBlocks(x []float64) []float64 {
	solution := slices.Clone(x)
	rest := solution
	for _, c := range f.factors {
		part := blas64.Vector{N: c.upper.N, Inc: 1, Data: rest[:c.upper.N]}
		blas64.Trsv(blas.Trans, c.upper, part)
		blas64.Trsv(blas.NoTrans, c.upper, part)
		rest = rest[c.upper.N:]
	}
	return solution
}
