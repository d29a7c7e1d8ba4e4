package stats

import "math"

// minimise finds the minimum of a function with one valley in [low, high] by golden-section search.
func minimise(f func(float64) float64, low, high, tolerance float64) float64 {
	const ratio = math.Phi - 1
	left, right := high-ratio*(high-low), low+ratio*(high-low)
	atLeft, atRight := f(left), f(right)
	for high-low > tolerance {
		if atLeft < atRight {
			high, right, atRight = right, left, atLeft
			left = high - ratio*(high-low)
			atLeft = f(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + ratio*(high-low)
			atRight = f(right)
		}
	}
	return (low + high) / 2
}
