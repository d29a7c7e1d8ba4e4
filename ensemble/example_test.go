package ensemble_test

import (
	"fmt"
	"log"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func Example() {
	member := func(model string, lower, upper float64) ensemble.Member {
		b := submissions.NewBuilder("location")
		task := b.Task("north")
		b.Add(task, submissions.QuantileAt(0.25), lower)
		b.Add(task, submissions.QuantileAt(0.75), upper)
		return ensemble.Member{Model: model, Table: b.Table()}
	}
	members := []ensemble.Member{member("a", 90, 110), member("b", 100, 130), member("outlier", 290, 360)}
	for _, method := range []ensemble.Method{ensemble.Mean, ensemble.Median} {
		table, err := ensemble.Combine(method, members)
		if err != nil {
			log.Fatal(err)
		}
		_, values := table.Forecast(0).Quantiles()
		fmt.Println(method, values)
	}
	// Output:
	// mean [160 200]
	// median [100 130]
}
