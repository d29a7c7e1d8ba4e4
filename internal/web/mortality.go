package web

func mortalityPage(v *visit) (response, error) {
	return response{title: v.T("section.mortality"), body: setupView(v, "analyses.mortality", "docs/mortality.md")}, nil
}
