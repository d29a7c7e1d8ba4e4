package truth_test

import (
	"fmt"
	"log"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

func Example() {
	counts, err := truth.Read("cases.csv", []byte(`reference_date,report_date,location,count
2022-03-01,2022-03-01,north,5
2022-03-01,2022-03-02,north,3
2022-03-01,2022-03-04,north,1
`))
	if err != nil {
		log.Fatal(err)
	}
	north, first := truth.NewStratum("north"), calendar.New(2022, time.March, 1)
	fmt.Println("on the day:", counts.AsOf(first).Sum(north, first, 1))
	fmt.Println("by now:", counts.Sum(north, first, 1))
	for _, rule := range []truth.Rule{truth.MaturityRule(2), truth.MaturityRule(7)} {
		observed, known := counts.Observed(rule, north, first, 1)
		fmt.Println(rule, observed, known)
	}
	// Output:
	// on the day: 5
	// by now: 9
	// maturity:2 8 true
	// maturity:7 0 false
}
