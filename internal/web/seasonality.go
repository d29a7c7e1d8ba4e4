package web

func seasonalityPage(v *visit) (response, error) {
	return response{title: v.T("section.seasonality"), body: setupView(v, "analyses.seasonality", "docs/seasonality.md")}, nil
}
