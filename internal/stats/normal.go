package stats

import "math"

// The normal tail is tabulated up to tableEnd, at this many nodes for each unit.
const tableEnd, nodesPerUnit = 8, 128

// normalTable has, for each node, the tail and the Taylor coefficients of the density in the distance below the node:
// φ(z) Heₙ(z) / n!, with the Hermite polynomials He.
var normalTable = func() (table [tableEnd*nodesPerUnit + 1]struct{ tail, c0, c1, c2, c3, c4 float64 }) {
	for i := range table {
		z, at := float64(i)/nodesPerUnit, &table[i]
		at.tail, at.c0 = exactNormalTail(z)
		at.c1, at.c2, at.c3, at.c4 = at.c0*z, at.c0*(z*z-1)/2, at.c0*z*(z*z-3)/6, at.c0*(z*z*(z*z-6)+3)/24
	}
	return table
}()

func exactNormalTail(z float64) (tail, density float64) {
	return math.Erfc(z/math.Sqrt2) / 2, math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
}

// NormalTails sets P(Z > |z|) and the density for each z, to a relative 1e-9. It expands around the nearest node of
// a table, at a fraction of the cost of Erfc and Exp.
func NormalTails(z, tails, densities []float64) {
	tails, densities = tails[:len(z)], densities[:len(z)]
	for i, x := range z {
		x = math.Abs(x)
		if !(x < tableEnd) {
			tails[i], densities[i] = exactNormalTail(x)
			continue
		}
		node := int(x*nodesPerUnit + 0.5)
		at, d := &normalTable[node], float64(node)*(1.0/nodesPerUnit)-x
		square := d * d
		densities[i] = at.c0 + d*at.c1 + square*(at.c2+d*at.c3+square*at.c4)
		tails[i] = at.tail + d*(at.c0+d*at.c1*0.5+square*(at.c2*(1.0/3)+d*at.c3*0.25+square*at.c4*0.2))
	}
}
