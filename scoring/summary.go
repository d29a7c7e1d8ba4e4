package scoring

// A Summary averages scores. The zero value is empty.
type Summary struct {
	// N counts the forecasts that were scored, and Skipped those that lacked a required level.
	N, Skipped int
	// Sum holds the sums of their scores.
	Sum Score
}

// Add adds the score of one forecast.
func (s *Summary) Add(score Score) { s.Merge(Summary{N: 1, Sum: score}) }

// Merge adds all of another summary.
func (s *Summary) Merge(other Summary) {
	s.N, s.Skipped = s.N+other.N, s.Skipped+other.Skipped
	a, b := &s.Sum, other.Sum
	a.WIS += b.WIS
	a.Dispersion += b.Dispersion
	a.Overprediction += b.Overprediction
	a.Underprediction += b.Underprediction
	a.AEMedian += b.AEMedian
	a.Bias += b.Bias
	a.Coverage50 += b.Coverage50
	a.Coverage95 += b.Coverage95
}

// Mean returns the mean of each score: NaN if the summary is empty, or if that score does not apply to some forecast.
func (s *Summary) Mean() Score {
	n, sum := float64(s.N), s.Sum
	return Score{
		sum.WIS / n, sum.Dispersion / n, sum.Overprediction / n, sum.Underprediction / n,
		sum.AEMedian / n, sum.Bias / n, sum.Coverage50 / n, sum.Coverage95 / n,
	}
}

// Times returns the score that a forecast gets if it and the observation are multiplied by a positive factor.
func (s Score) Times(factor float64) Score {
	s.WIS, s.Dispersion, s.AEMedian = s.WIS*factor, s.Dispersion*factor, s.AEMedian*factor
	s.Overprediction, s.Underprediction = s.Overprediction*factor, s.Underprediction*factor
	return s
}
