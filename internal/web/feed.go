package web

import (
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

const (
	feedPath   = "/feed.atom"
	feedRounds = 30
)

// An atomFeed follows RFC 4287, in which a title or summary without a type is plain text.
type atomFeed struct {
	XMLName  xml.Name    `xml:"http://www.w3.org/2005/Atom feed"`
	Language string      `xml:"xml:lang,attr"`
	ID       string      `xml:"id"`
	Title    string      `xml:"title"`
	Author   string      `xml:"author>name"`
	Updated  time.Time   `xml:"updated"`
	Links    []atomLink  `xml:"link"`
	Entries  []atomEntry `xml:"entry"`
}

type atomLink struct {
	Rel  string `xml:"rel,attr"`
	Href string `xml:"href,attr"`
}

type atomEntry struct {
	ID      string    `xml:"id"`
	Title   string    `xml:"title"`
	Updated time.Time `xml:"updated"`
	Link    atomLink  `xml:"link"`
	Summary string    `xml:"summary"`
}

// feedPage has an entry for each recent round, with the front page's headline and key figures.
func feedPage(v *visit) (response, error) {
	stratum, _, err := v.chooseStratum()
	if err != nil {
		return response{}, err
	}
	// Without the hub's own address, links stay relative to the feed's.
	address := func(link string) string {
		if v.Hub.Settings.Site.URL == "" {
			return link
		}
		return v.absolute(link)
	}
	// Ids must outlast a change of address, and the source must not show.
	identity := sha256.Sum256([]byte(v.Status.Source + "\n" + stratumValue(stratum)))
	first, _ := v.dateRange()
	feed := atomFeed{
		Language: v.Code, ID: fmt.Sprintf("urn:nowcasthub:%x:%s", identity[:8], v.Code), Title: v.title() + ": " + v.stratumLabel(stratum), Author: v.title(),
		Updated: first.Start(time.UTC), Links: []atomLink{{"self", address(v.with())}, {"alternate", address(v.stratumLink("/", stratum))}},
	}
	for _, date := range slices.Backward(v.recentRounds(feedRounds)) {
		n, err := v.newestNowcast(date, stratum, v.preferred()...)
		if err != nil {
			return response{}, err
		}
		if !n.exists() || n.round != date {
			continue
		}
		entry := v.feedEntry(n)
		entry.ID, entry.Link = feed.ID+":"+date.String(), atomLink{"alternate", address(v.stratumLink("/", stratum, "date", date.String()))}
		if feed.Entries = append(feed.Entries, entry); entry.Updated.After(feed.Updated) {
			feed.Updated = entry.Updated
		}
	}
	content, err := xml.MarshalIndent(feed, "", " ")
	return response{fileName: feedPath[1:], file: append([]byte(xml.Header), content...)}, err
}

func (v *visit) feedEntry(n nowcast) atomEntry {
	page := front{date: n.round, stratum: n.stratum, nowcasts: []nowcast{n}, outlook: v.outlookOf(n, false)}
	page.measure = v.measureOf(n.stratum, false)
	entry := atomEntry{Title: v.headline(page), Updated: n.round.Start(time.UTC)}
	if output, verdict := n.published.Output, n.published.Verdict; output != nil {
		entry.Updated = output.Computed.UTC()
	} else if !verdict.Arrived.IsZero() {
		entry.Updated = verdict.Arrived.UTC()
	}
	var sentences []string
	for _, stat := range v.keyFigures(page) {
		sentences = append(sentences, stat.Label+": "+stat.Value+".")
	}
	sentences = append(sentences, ui.Plain(v.byline(n, false)), v.source(n.round))
	if v.Hub.Settings.Simulated {
		entry.Title = v.T("figure.simulated") + " " + entry.Title
	}
	entry.Summary = strings.Join(sentences, " ")
	return entry
}
