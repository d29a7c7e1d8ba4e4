package config

import "github.com/nowcasthub/nowcasthub/internal/yamlfile"

// Site has the settings that only the website reads.
type Site struct {
	About yamlfile.Path `yaml:"about"`
}

// Files returns the files that the website needs, by the names under which it finds them. A path may be empty.
func (s Site) Files() map[string]yamlfile.Path { return map[string]yamlfile.Path{"about.md": s.About} }
