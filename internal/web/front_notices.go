package web

import (
	"cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/truth"
)

// alertsOf returns the alerts on the stratum, and those on the whole report. The page of the total also names the other
// strata that have one.
func (v *visit) alertsOf(date calendar.Date, stratum truth.Stratum) (texts []string) {
	all := v.Status.Alerts
	if date != v.Status.Current {
		all = alerts.Find(v.Hub.Truth.AsOf(date), []truth.Stratum{stratum}, v.Hub.Holidays)
	}
	var others []string
	for _, alert := range all {
		if alert.Stratum == stratum || alert.Kind == alerts.ReportOverdue {
			texts = append(texts, v.alertText(alert))
		} else if stratum == v.Hub.Main[0] && v.Hub.HasTotal {
			others = append(others, v.stratumLabel(alert.Stratum))
		}
	}
	if len(others) > 0 {
		texts = append(texts, v.T("alert.elsewhere", "strata", v.List(others, 4)))
	}
	return texts
}

func (v *visit) alertText(a alerts.Alert) string {
	date := a.Date
	if a.Kind == alerts.ReportOverdue {
		date = v.Hub.Truth.Date()
	}
	return v.T("alert."+string(a.Kind), "date", v.Date(date), "size", v.Fixed(a.Size, 0), "usual", v.Fixed(a.Usual, 0), "steps", v.steps(int(a.Size)))
}

// operatorNotices are those that hold today, or on the date that the reader has gone back to.
func (v *visit) operatorNotices(date calendar.Date) (texts []string) {
	if date == v.Status.Current {
		date = v.today()
	}
	for _, notice := range v.Hub.Settings.Site.Notices {
		if notice.Holds(date) {
			texts = append(texts, cmp.Or(notice.Translations[config.Language(v.Code)], notice.Text))
		}
	}
	return texts
}
