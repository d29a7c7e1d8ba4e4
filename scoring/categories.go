package scoring

import "math"

// LogScore is -ln p, for the probability p that a forecast gave to the category that came true. The outcome is 1 for that
// category and 0 for the others. A probability of 0 scores +Inf.
func LogScore(probabilities, outcome []float64) float64 {
	p := 0.0
	for i, probability := range probabilities {
		p += probability * outcome[i]
	}
	return math.Abs(math.Log(p))
}

// RankedProbability is the ranked probability score of Epstein (1969), Σ (F(k) - O(k))², for the cumulative probabilities F of
// ordered categories or thresholds, and O(k) = 1 from the outcome upwards. It is not divided by the number of categories.
func RankedProbability(cumulative, outcome []float64) (score float64) {
	for i, probability := range cumulative {
		score += (probability - outcome[i]) * (probability - outcome[i])
	}
	return score
}
