package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// addCompletions lets a shell complete the values of flags, going by what their help calls them. File names are the shell's default.
func addCompletions(command *cobra.Command) {
	named := map[string][]string{
		"nowcast model": builtin.Names(), "pandemic profile": words.Names(pandemic.Profiles()), "pandemic vaccination": words.Names(pandemic.Vaccinations()),
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		value, _ := pflag.UnquoteUsage(flag)
		choices, directive := named[command.Name()+" "+flag.Name], cobra.ShellCompDirectiveNoFileComp
		switch {
		case strings.HasSuffix(value, "DIR"):
			directive = cobra.ShellCompDirectiveFilterDirs
		case strings.Contains(value, "|") && value == strings.ToLower(value):
			choices = strings.Split(value, "|")
		case choices == nil && value != "DATE" && value != "N" && value != "URL":
			return
		}
		_ = command.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(choices, directive)) // a flag's own function stays
	})
}
