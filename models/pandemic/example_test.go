package pandemic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

func Example() {
	scenario, err := pandemic.Preset{Profile: pandemic.Severe}.Scenario()
	if err != nil {
		log.Fatal(err)
	}
	scenario.Origins = []string{"Hong Kong"}
	results, err := pandemic.Simulate(context.Background(), pandemic.StandInNetwork(), scenario, 1, 10)
	if err != nil {
		log.Fatal(err)
	}
	summary := results.Summary()
	fmt.Printf("%.0f%% of the north is infected\n", 100*summary.AttackRate[pandemic.North].Median)
	fmt.Println(summary.Notes[0])
	// Output:
	// 85% of the north is infected
	// The network is a stand-in: its travel comes from a gravity model, not from passenger counts.
}
