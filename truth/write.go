package truth

import (
	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// MarshalLong writes the changes that are known as of the as-of date, in the long form.
func (c *Counts) MarshalLong() []byte {
	file := table.AppendExactRow([]byte("reference_date,report_date,"), append(c.Columns(), "count")...)
	for _, stratum := range c.strata {
		values := table.AppendFields(nil, stratum.Values()...)
		write := func(reference string, reported calendar.Date, amount float64) {
			if reported <= c.cutoff && amount != 0 {
				file = append(file, reference+","+reported.String()+","+string(values)+table.FormatNumber(amount)+"\n"...)
			}
		}
		s := c.series[stratum]
		for i := range len(s.start) - 1 {
			versions, reference, before := s.versions[s.start[i]:s.start[i+1]], c.step.Add(s.first, i).String(), 0.0
			for k, v := range versions {
				if k+1 == len(versions) || versions[k+1].reported != v.reported {
					write(reference, v.reported, v.total-before)
					before = v.total
				}
			}
		}
		for _, change := range s.undated {
			write("NA", change.reported, change.amount)
		}
	}
	return file
}
