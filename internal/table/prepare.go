package table

import "github.com/nowcasthub/nowcasthub/internal/limits"

// Prepare returns content that [Open] and [Text] read under these options and limits.
func Prepare(content []byte, _ Options, _ limits.Input) []byte { return content }
