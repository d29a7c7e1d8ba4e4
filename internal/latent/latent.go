// Package latent fits hierarchical models in which groups of coefficients are Normal(0, s), each with an unknown scale s.
//
// It finds a Gaussian approximation of the coefficients, and from it how they depend on the scales. That gives a map from
// nearly independent standard normals to the posterior. Feeding it such normals is the Laplace fit, with the scales
// integrated out. Running NUTS through it is exact, and has neither the funnels of a centred model nor the poor
// conditioning of a non-centred one.
package latent

// A Model is a likelihood, with the priors of the coefficients that have no scale. It need not be safe for concurrent use.
type Model interface {
	// LogDensity writes the gradient too.
	LogDensity(coefficients, gradient []float64) float64
	// AddCurvature adds a positive semi-definite stand-in for minus the Hessian, such as the Fisher information. Each part has
	// the lower triangle over the shared coefficients and then its own.
	AddCurvature(coefficients []float64, parts []Triangle)
}

// A Triangle is the lower half of a symmetric matrix: row i has i+1 entries.
type Triangle [][]float64

// NoScale marks a block whose priors are the model's business.
const NoScale = -1

// A Block is a run of coefficients with the same scale.
type Block struct{ Size, Scale int }

// A Normal is a prior. For a scale, it is cut off at zero.
type Normal struct{ Mean, SD float64 }

// LogDensity returns the logarithm of the density up to a constant, and its derivative.
func (n Normal) LogDensity(x float64) (value, slope float64) {
	z := (x - n.Mean) / n.SD
	return -z * z / 2, -z / n.SD
}

// A Layout orders the coefficients: the shared ones, then those of each part. No observation may depend on the
// coefficients of two parts; that keeps the cost linear in their number. Blocks with a scale should precede those without.
type Layout struct {
	Shared []Block
	// Parts has at least one entry.
	Parts  [][]Block
	Scales []Normal
}

// A Draw is one point of the posterior.
type Draw struct{ Coefficients, Scales []float64 }

// A placed block knows where it is, among all coefficients and within its part's triangle.
type placed struct {
	Block
	start, part, row int
	// The coefficients before it in its triangle are the first shared of all, and those from own up to start.
	shared, own int
}

func (l Layout) place() (blocks []placed, size int) {
	for _, block := range l.Shared {
		blocks, size = append(blocks, placed{Block: block, start: size, row: size}), size+block.Size
	}
	shared := size
	for part, own := range l.Parts {
		first := size
		for _, block := range own {
			blocks, size = append(blocks, placed{block, size, part, shared + size - first, shared, first}), size+block.Size
		}
	}
	return blocks, size
}

func (b placed) of(values []float64) []float64 { return values[b.start : b.start+b.Size] }
