package demo

import "github.com/nowcasthub/nowcasthub/calendar"

func protocolExample(calendar.Date) example { return example{} }
