package chart

// A Part is a piece of a [Bar].
type Part struct {
	Class string
	Size  float64
}

func before(parts []Part, i int) (sum float64) {
	for _, part := range parts[:i] {
		sum += max(part.Size, 0)
	}
	return sum
}
