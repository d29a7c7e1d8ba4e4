package latent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An arrow is a symmetric matrix whose parts meet only in the shared rows, which all their triangles have in common.
// Once factored, it holds the lower triangular L with LᵀL equal to the matrix. That order of the factors makes each
// coefficient depend on earlier ones only, and fills in nothing between parts.
type arrow struct {
	blocks []placed
	parts  []Triangle
}

func newArrow(layout Layout, blocks []placed) *arrow {
	grow := func(t Triangle, blocks []Block) Triangle {
		for _, block := range blocks {
			for range block.Size {
				t = append(t, make([]float64, len(t)+1))
			}
		}
		return t
	}
	a, shared := &arrow{blocks: blocks}, grow(nil, layout.Shared)
	for _, own := range layout.Parts {
		a.parts = append(a.parts, grow(slices.Clone(shared), own))
	}
	return a
}

func (a *arrow) rows(b placed) Triangle { return a.parts[b.part][b.row : b.row+b.Size] }

func (a *arrow) clear() {
	for _, b := range a.blocks {
		for _, row := range a.rows(b) {
			clear(row)
		}
	}
}

// factor returns false if the matrix is not positive definite.
func (a *arrow) factor() bool {
	for _, b := range slices.Backward(a.blocks) {
		for _, row := range slices.Backward(a.rows(b)) {
			i := len(row) - 1
			if !(row[i] > 0) || math.IsInf(row[i], 1) {
				return false
			}
			floats.Scale(1/math.Sqrt(row[i]), row)
			for j, earlier := range a.parts[b.part][:i] {
				if row[j] != 0 {
					floats.AddScaled(earlier, -row[j], row[:j+1])
				}
			}
		}
	}
	return true
}

// dotEarlier multiplies a row that starts at the first column of b's triangle with the same entries of a whole vector.
func (b placed) dotEarlier(row, vector []float64) float64 {
	return floats.Dot(row[:b.shared], vector[:b.shared]) + floats.Dot(row[b.shared:], vector[b.own:][:len(row)-b.shared])
}

// addEarlier is the transpose of dotEarlier.
func (b placed) addEarlier(vector []float64, weight float64, row []float64) {
	floats.AddScaled(vector[:b.shared], weight, row[:b.shared])
	floats.AddScaled(vector[b.own:][:len(row)-b.shared], weight, row[b.shared:])
}

// colour replaces v by L⁻¹v, which turns standard normals into a draw with the matrix as its precision.
func (a *arrow) colour(v []float64) {
	for _, b := range a.blocks {
		for k, row := range a.rows(b) {
			last := len(row) - 1
			v[b.start+k] = (v[b.start+k] - b.dotEarlier(row[:last], v)) / row[last]
		}
	}
}

// solve replaces v by the matrix's inverse times v.
func (a *arrow) solve(v []float64) {
	for _, b := range slices.Backward(a.blocks) {
		for k, row := range slices.Backward(a.rows(b)) {
			last := len(row) - 1
			v[b.start+k] /= row[last]
			b.addEarlier(v, -v[b.start+k], row[:last])
		}
	}
	a.colour(v)
}

// invert returns the inverse of a factored triangle. The dot product of two of its rows is their covariance.
func invert(factor Triangle) Triangle {
	inverse := make(Triangle, len(factor))
	for i, row := range factor {
		inverse[i] = make([]float64, i+1)
		inverse[i][i] = 1
		for j, weight := range row[:i] {
			floats.AddScaled(inverse[i][:j+1], -weight, inverse[j])
		}
		floats.Scale(1/row[i], inverse[i])
	}
	return inverse
}
