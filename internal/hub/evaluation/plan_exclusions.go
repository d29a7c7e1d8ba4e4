package evaluation

import (
	"fmt"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

func (p *plan) readExclusions() error {
	for _, placed := range p.Exclusions {
		e := placed.Value
		if !e.File.Given() {
			f, err := e.Where.filter(p.Hub.Spec, p.Hub.Spec.Columns())
			if err != nil {
				return err
			}
			p.filters = append(p.filters, f)
			p.result.Exclusions = append(p.result.Exclusions, Exclusion{Reason: e.Reason, Where: e.Where.String()})
			continue
		}
		content, pinned, err := p.readList(e)
		if err != nil {
			return err
		}
		listed := Exclusion{Reason: e.Reason, File: e.File.Value, SHA256: store.Hash(content), Pinned: pinned}
		p.attachments = append(p.attachments, File{listed.Copy(), content})
		list, err := definition.ReadExclusions(listed.File, p.Hub.Settings.Tables.Apply(listed.File, content), p.Hub.Spec)
		if err != nil {
			return err
		}
		listed.Rows = list.Len()
		p.lists, p.result.Exclusions = append(p.lists, list), append(p.result.Exclusions, listed)
	}
	return nil
}

// readList prefers the list that was committed with the protocol.
func (p *plan) readList(e exclusion) (content []byte, pinned bool, err error) {
	fits := func(content []byte) bool {
		return !e.SHA256.Given() || strings.EqualFold(e.SHA256.Value, store.Hash(content))
	}
	if content = p.listAt(p.version, e.File.Value); content != nil && fits(content) {
		return content, true, nil
	}
	if content, err = p.ReadList(e.File.Value); err != nil {
		return nil, false, e.File.Fault(err.Error())
	}
	if !fits(content) {
		return nil, false, e.SHA256.Fault(fmt.Sprintf("%s has changed: its SHA-256 is %s; restore it, or amend the protocol", e.File.Value, store.Hash(content)))
	}
	return content, e.SHA256.Given(), nil
}

// exclude applies the protocol's exclusions alone. The hub's own list can change after a registration.
func (p *plan) exclude(date calendar.Date, all []modelTables) (Round, error) {
	r := Round{Date: date}
	for _, m := range all {
		cases, err := round.Answers(p.Hub, p.lists, m.tables...)
		if err != nil {
			return r, err
		}
		for _, f := range p.filters {
			kept := cases[:0]
			for i := range cases {
				if !f.matches(&cases[i].Task) {
					kept = append(kept, cases[i])
				}
			}
			cases = kept
		}
		r.Entries = append(r.Entries, NewEntry(p.Hub, m.model, cases))
	}
	return r, nil
}
