package hubverse

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// CheckOpen finds a fault if a round's window has not begun by a time, which must be in the hub's zone.
func (h *Hub) CheckOpen(date calendar.Date, now time.Time, rules submissions.Rules) submissions.Findings {
	found := submissions.Faults{Strict: true}
	if opens, _, _ := h.Window(date); calendar.Of(now) < opens {
		found.Addf("submission_time", 0, "the round takes files only from %s on, and it is %s; submit it then, or correct the round",
			opens, now.Format("2006-01-02 15:04:05 MST"))
	}
	return found.Findings(rules, date)
}

// CheckConfig checks what [Open] has left for later in one of the [ConfigFiles].
func (h *Hub) CheckConfig(file string) submissions.Findings {
	found := submissions.Faults{Strict: true}
	if _, err := h.schema(); err != nil && file == SchemaFile {
		found.Addf("valid_config", 0, "%v", err)
	}
	return found.Findings(nil, 0)
}

// CheckTargetData checks that a file of the time series or the oracle output can be read. Any other file passes.
func (h *Hub) CheckTargetData(file File) submissions.Findings {
	strata, err := h.Strata()
	if _, isSeries := h.SeriesFiles([]string{file.Path}); isSeries && err == nil {
		err = h.NewSeries(strata).Add(file)
	} else if len(OracleFiles([]string{file.Path})) > 0 && err == nil {
		err = h.NewOracle(strata).Add(file)
	}
	found := submissions.Faults{Strict: true}
	if err != nil {
		found.AddError("target_file_read", err)
	}
	return found.Findings(nil, 0)
}

// CheckRound refuses a date that is no round's.
func (h *Hub) CheckRound(date calendar.Date) error {
	if h.byDate[date] == nil {
		return h.noRoundError(date)
	}
	return nil
}

func (h *Hub) noRoundError(date calendar.Date) error {
	return fmt.Errorf("%s is not one of the hub's rounds; %s", date, h.suggestRound(date.String()))
}

// CheckAlone finds a fault if another of the hub's files is of the same model and round.
func (h *Hub) CheckAlone(file string, others []string) submissions.Findings {
	found := submissions.Faults{Strict: true}
	if parts := fileName.FindStringSubmatch(path.Base(file)); parts != nil {
		stem := path.Join(path.Dir(file), parts[1]+"-"+parts[2]) + "."
		if i := slices.IndexFunc(others, func(other string) bool { return other != file && strings.HasPrefix(other, stem) }); i >= 0 {
			found.Addf("file_n", 0, "the model already has %s for this round; keep one of the two files", path.Base(others[i]))
		}
	}
	return found.Findings(nil, 0)
}
