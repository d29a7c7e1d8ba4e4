package config

// Tables says how to read the tables that do not settle it themselves.
type Tables struct{}

// Prepare returns a file's content in a form that needs no further settings.
func (Tables) Prepare(_ string, content []byte) ([]byte, error) { return content, nil }
