package calendar_test

import (
	"fmt"
	"log"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func Example() {
	date, err := calendar.Parse("2022-03-02")
	if err != nil {
		log.Fatal(err)
	}
	sunday := calendar.New(2022, time.January, 2)
	weekEnd := calendar.Weekly.Floor(date, sunday)
	fmt.Println(date.Weekday(), date, "follows the week that ended on", weekEnd)
	fmt.Println(calendar.Weekly.Between(sunday, date), "whole weeks, or", int(date-sunday), "days")
	// Output:
	// Wednesday 2022-03-02 follows the week that ended on 2022-02-27
	// 8 whole weeks, or 59 days
}
