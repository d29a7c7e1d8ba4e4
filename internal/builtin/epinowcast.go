package builtin

import (
	"fmt"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
)

var weekdays = []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}

func newEpinowcast(s Settings) (models.Nowcaster, error) {
	var m epinowcast.Model
	distributions := []string{string(epinowcast.Lognormal), string(epinowcast.Gamma), string(epinowcast.LogLogistic), string(epinowcast.NoDistribution)}
	p := &m.Priors
	err := s.apply(setters{
		"max_delay": count(&m.MaxDelay), "history": count(&m.History),
		"distribution": choice(func(i int) { m.Distribution = epinowcast.Distribution(distributions[i]) }, distributions...),
		"family":       either(&m.Poisson, "negbin", "poisson"),
		"expectation":  verbatim(&m.Expectation), "observation": verbatim(&m.Observation), "reference": verbatim(&m.Reference),
		"hazard": verbatim(&m.Hazard), "report": verbatim(&m.Report), "missing": verbatim(&m.Missing),
		"week_start":      choice(func(i int) { m.WeekStart = new(time.Weekday(i)) }, weekdays...),
		"no_reports":      each(choice(func(i int) { m.NoReports = append(m.NoReports, time.Weekday(i)) }, weekdays...)),
		"impute":          either(&m.Impute, "false", "true"),
		"generation_time": weights(&m.GenerationTime, 1), "latent_delay": weights(&m.LatentDelay, 0),
		"pooling": either(&m.Joint, "independent", "joint"), "inference": either(&m.NUTS, "laplace", "nuts"),
		"draws": count(&m.Draws), "chains": count(&m.Chains), "warmup": count(&m.Warmup),

		"prior.meanlog": prior(&p.Meanlog), "prior.sdlog": prior(&p.Sdlog), "prior.expectation": prior(&p.Expectation),
		"prior.log_rt": prior(&p.LogRt), "prior.hazard": prior(&p.Hazard), "prior.missing": prior(&p.Missing), "prior.effect": prior(&p.Effect),
		"prior.expectation_sd": prior(&p.ExpectationSD), "prior.effect_sd": prior(&p.EffectSD), "prior.inverse_sqrt_phi": prior(&p.Dispersion),
	})
	if err != nil {
		return nil, err
	}
	return m, m.Check()
}

// each applies a setter to every item of a list with commas.
func each(set setter) setter {
	return func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			if err := set(strings.TrimSpace(item)); err != nil {
				return err
			}
		}
		return nil
	}
}

func prior(field *epinowcast.Prior) setter {
	return func(text string) error {
		name, arguments, valid := call(text)
		if !valid || name != "" && name != "normal" || len(arguments) != 2 || arguments[1] < 1e-6 {
			return fmt.Errorf("%s is not a prior; write normal(mean, sd), with a positive sd", words.Quote(text))
		}
		*field = epinowcast.Prior{Mean: arguments[0], SD: arguments[1]}
		return nil
	}
}

// weights reads a list that starts at a lag, or gamma(mean, sd), which is rounded to whole steps and cut at its 99% quantile.
func weights(field *[]float64, firstLag float64) setter {
	const longest = 200
	return func(text string) error {
		name, arguments, valid := call(text)
		switch {
		case valid && (name == "" || name == "c") && len(arguments) <= longest:
			*field = arguments
			return nil
		case !valid || name != "gamma" || len(arguments) != 2 || min(arguments[0], arguments[1]) < 0.01 || arguments[0]+5*arguments[1] > longest:
			return fmt.Errorf("%s is not a distribution; write gamma(mean, sd) in steps, or the weights from lag %v on, as in 0.2,0.5,0.3",
				words.Quote(text), firstLag)
		}
		rate := arguments[0] / (arguments[1] * arguments[1])
		gamma := distuv.Gamma{Alpha: arguments[0] * rate, Beta: rate}
		for lag, below := firstLag, 0.0; below < 0.99; lag++ {
			next := gamma.CDF(lag + 0.5)
			*field, below = append(*field, next-below), next
		}
		return nil
	}
}
