package main

import (
	"bytes"
	"encoding/json"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

func printResult(command *cobra.Command, result []byte) error {
	_, err := command.OutOrStdout().Write(result)
	return err
}

func printJSON[T any](command *cobra.Command, result T) error {
	encoder := json.NewEncoder(command.OutOrStdout())
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

func printNotes(command *cobra.Command, notes []string) {
	for _, note := range notes {
		command.PrintErrln(note)
	}
}

// aligned returns what write writes, with its tab-separated cells in columns.
func aligned(write func(w io.Writer)) []byte {
	var text bytes.Buffer
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	write(w)
	_ = w.Flush() // a buffer does not fail
	return text.Bytes()
}
