package stats

import "math"

const logTableBits = 7

// logTable has, for the middle of each interval of mantissas, its reciprocal and its logarithm.
var logTable = func() (table [1 << logTableBits][2]float64) {
	for i := range table {
		middle := 1 + (float64(i)+0.5)/float64(len(table))
		table[i] = [2]float64{1 / middle, math.Log(middle)}
	}
	return table
}()

// Log is the natural logarithm to an absolute 1e-13, for a positive, normal, finite x, and nonsense for any other. It is several
// times as fast as math.Log, which is a quarter of the time of a likelihood of counts.
func Log(x float64) float64 {
	const mantissaBits, one = 52, 1023
	bits := math.Float64bits(x)
	at := &logTable[bits>>(mantissaBits-logTableBits)%(1<<logTableBits)]
	r := math.Float64frombits(bits&(1<<mantissaBits-1)|one<<mantissaBits)*at[0] - 1
	return float64(int(bits>>mantissaBits)-one)*math.Ln2 + at[1] + r*(1+r*(-0.5+r*(1.0/3+r*(-0.25+r*0.2))))
}
