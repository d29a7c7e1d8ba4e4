package web

// hasReports says whether the navigation lists the reports.
func (v *visit) hasReports() bool { return false }

func reportsPage(v *visit) (response, error) {
	return response{title: v.T("section.reports"), body: setupView(v, "protocols", "docs/scoring.md")}, nil
}

// reportPage serves /reports/{id}.
func reportPage(v *visit) (response, error) { return response{}, v.notFound("refusal.page") }
