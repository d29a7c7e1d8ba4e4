package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func printFindings(command *cobra.Command, format string, reports []offline.FileReport) error {
	switch format {
	case "json":
		return printJSON(command, struct {
			Files []offline.FileReport `json:"files"`
		}{reports})
	case "github":
		return printResult(command, annotations(reports))
	}
	return printResult(command, findingsText(reports))
}

func findingsText(reports []offline.FileReport) []byte {
	var text bytes.Buffer
	var invalid, warned int
	for _, report := range reports {
		for _, finding := range report.Findings {
			fmt.Fprintf(&text, "%s [%s: %s]\n", finding.In(report.Path), finding.Severity, finding.Check)
		}
		if !report.Valid {
			invalid++
		} else if slices.ContainsFunc(report.Findings, func(f submissions.Finding) bool { return f.Severity == submissions.Warning }) {
			warned++
		}
	}
	fmt.Fprintf(&text, "%s checked: %s valid", words.Count(len(reports), "file"), words.Integer(len(reports)-invalid))
	if warned > 0 {
		fmt.Fprintf(&text, " (%s with warnings)", words.Integer(warned))
	}
	if invalid > 0 {
		fmt.Fprintf(&text, ", %s invalid", words.Integer(invalid))
	}
	return append(text.Bytes(), '\n')
}

// The escapes of GitHub's workflow commands; they keep a file's text from starting a command of its own.
var (
	annotationText     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	annotationProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

func annotations(reports []offline.FileReport) []byte {
	var text bytes.Buffer
	for _, report := range reports {
		for _, finding := range report.Findings {
			level := string(finding.Severity)
			if finding.Severity == submissions.Note {
				level = "notice"
			}
			fmt.Fprintf(&text, "::%s file=%s,line=%d,title=%s::%s\n",
				level, annotationProperty.Replace(report.Path), max(finding.Line, 1), finding.Check, annotationText.Replace(finding.Message))
		}
	}
	return text.Bytes()
}
