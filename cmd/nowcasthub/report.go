package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/web/findings"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

type reportFlags struct {
	sourceFlags
	commit, record, out, verify string
}

func reportCommand() *cobra.Command {
	f := &reportFlags{}
	command := &cobra.Command{
		Use:   "report (--source DIR PROTOCOL | --verify DIR) [--out DIR]",
		Short: "Evaluate the models by a protocol, or recompute such a report",
		Long: "Evaluate the models by the rules in a protocol, and print the findings. PROTOCOL is a YAML file, or the name of one in\n" +
			"the source's folder protocols. --out writes the whole report: one HTML page, its tables as CSV, and its manifest.\n" +
			"--verify recomputes a report from the source that its manifest names, and lists every number that differs.",
		Example: "  nowcasthub report --source my-hub winter --out winter-report\n" +
			"  nowcasthub report --verify winter-report\n" +
			"  nowcasthub report --verify state/record/reports/winter --source my-hub",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			switch {
			case f.verify != "" && len(args) == 0:
				return f.recompute(command)
			case f.verify != "":
				return usagef("--verify takes the protocol from the report; remove %s", words.Quote(args[0]))
			case f.source == "" || len(args) == 0:
				return usagef("name the hub with --source, and then a protocol")
			}
			return f.evaluate(command, args[0])
		},
	}
	flags := command.Flags()
	f.add(command)
	flags.StringVar(&f.commit, "commit", "", "read the source at this full commit `HASH` (default: its last)")
	flags.StringVar(&f.record, "record", "", "a hub's record `DIR`, so that its ensembles and built-in models take part")
	flags.StringVar(&f.out, "out", "", "the `DIR` to write the report to")
	flags.StringVar(&f.verify, "verify", "", "the `DIR` of a report to recompute")
	return command
}

func (f *reportFlags) openAtCommit(command *cobra.Command) (*offline.Source, error) {
	return f.open(command, func(dir string, operator config.Config) (*offline.Source, error) {
		operator.Git.Branch = cmp.Or(f.commit, operator.Git.Branch)
		return offline.Open(dir, operator)
	})
}

func (f *reportFlags) evaluate(command *cobra.Command, protocol string) error {
	source, err := f.openAtCommit(command)
	if err != nil {
		return err
	}
	defer source.Close()
	report, err := source.Report(command.Context(), offline.ReportRequest{Protocol: protocol, Record: f.record, Config: f.config, CommittedOnly: f.commit != ""})
	if printNotes(command, source.Notes); err != nil {
		return err
	}
	if err := f.write(command, report); err != nil {
		return err
	}
	_, err = fmt.Fprint(command.OutOrStdout(), findings.NewReport(report, locale.English).Text())
	return err
}

func (f *reportFlags) write(command *cobra.Command, report *evaluation.Report) error {
	if f.out == "" {
		return nil
	}
	if err := offline.WriteReport(f.out, report, findings.Document); err != nil {
		return err
	}
	command.PrintErrf("Wrote %s, with its tables beside it.\n", filepath.Join(f.out, evaluation.PageFile))
	return nil
}

func (f *reportFlags) recompute(command *cobra.Command) error {
	stated, err := offline.ReadReport(f.verify)
	if err != nil {
		return err
	}
	if out, err := os.Stat(f.out); err == nil {
		if in, err := os.Stat(f.verify); err == nil && os.SameFile(in, out) {
			return usagef("--out would replace the report that is being verified; name another folder")
		}
	}
	if f.source == "" {
		if f.source, err = stated.Source(); err != nil {
			return err
		}
	}
	f.config, f.commit = cmp.Or(f.config, stated.Manifest.Config), cmp.Or(f.commit, stated.Manifest.SourceCommit)
	source, err := f.openAtCommit(command)
	if err != nil {
		return err
	}
	defer source.Close()
	report, err := source.Recompute(command.Context(), stated, cmp.Or(f.record, stated.Record()))
	if printNotes(command, source.Notes); err != nil {
		return err
	}
	differences, compared, err := stated.Differences(report, findings.Document)
	if err == nil {
		err = f.write(command, report)
	}
	if err != nil {
		return err
	}
	for _, difference := range differences {
		fmt.Fprintln(command.OutOrStdout(), difference)
	}
	if len(differences) > 0 {
		return fmt.Errorf("%s does not hold: %s", f.verify, words.Count(len(differences), "difference"))
	}
	verdict := fmt.Sprintf("Verified: every number in %s of %s is as recomputed.", words.Count(compared, "file"), f.verify)
	if report.Manifest.Version != stated.Manifest.Version {
		verdict += fmt.Sprintf(" %s was NOT checked, since another version drew it: read the one that --out writes.", evaluation.PageFile)
	}
	_, err = fmt.Fprintln(command.OutOrStdout(), verdict)
	return err
}
