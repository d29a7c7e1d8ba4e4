package web

func pandemicPage(v *visit) (response, error) {
	return response{title: v.T("section.pandemic"), body: setupView(v, "analyses.pandemic", "docs/pandemic.md")}, nil
}
