package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Method combines the members' forecasts of one task.
type Method string

const (
	// Mean is the quantile-wise mean.
	Mean Method = "mean"
	// Median is the quantile-wise median; of an even number of members, the mean of the middle two.
	Median Method = "median"
	// WeightedMean is the quantile-wise mean by the members' weights, rescaled over those that give the value.
	WeightedMean Method = "weighted-mean"
	// WeightedMedian is the first value at which the weights reach half; if exactly half, midway between it and the next.
	WeightedMedian Method = "weighted-median"
	// LinearPool is the weighted mixture of the members' distributions, which is wider than the mean of their quantiles.
	LinearPool Method = "linear-pool"
	// Trained is a weighted mean, widened, that needs a [Training].
	Trained Method = "trained"
)

// ParseMethod reads the name of a method.
func ParseMethod(text string) (Method, error) {
	if err := words.OneOf(Method(text), "an ensemble method", Mean, Median, WeightedMean, WeightedMedian, LinearPool, Trained); err != nil {
		return "", err
	}
	return Method(text), nil
}

type weighted struct{ value, weight float64 }

// value sorts the members' values, so that the result does not depend on their order.
func (m Method) value(voices []voice, output submissions.Output) float64 {
	if m == LinearPool && output.Type == submissions.Quantile {
		return poolQuantile(voices, output.Level)
	}
	if m == LinearPool && output.Type == submissions.Median && !slices.ContainsFunc(voices, voice.lacksQuantiles) {
		return poolQuantile(voices, 0.5)
	}
	values := make([]weighted, 0, 16)
	for _, v := range voices {
		if value, has := v.Value(output); has && (m == Mean || m == Median) {
			values = append(values, weighted{value, 1})
		} else if has {
			values = append(values, weighted{value, v.weight})
		}
	}
	slices.SortFunc(values, func(a, b weighted) int { return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.weight, b.weight)) })
	var sum, total float64
	for _, v := range values {
		sum, total = sum+v.weight*v.value, total+v.weight
	}
	if m != Median && m != WeightedMedian {
		return sum / total
	}
	reached := 0.0
	for i, v := range values[:len(values)-1] {
		switch reached += v.weight / total; {
		case math.Abs(reached-0.5) < 1e-12:
			return (v.value + values[i+1].value) / 2
		case reached > 0.5:
			return v.value
		}
	}
	return values[len(values)-1].value
}
