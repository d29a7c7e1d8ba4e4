package config

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/table"
)

// An Editor changes some keys of a settings file, and keeps the others with their comments.
type Editor struct {
	root *yaml.Node
	err  error
}

// Edit opens the content of a settings file that has been read without fault.
func Edit(content []byte) (*Editor, error) {
	text, err := table.Text(content)
	var document yaml.Node
	if err == nil {
		err = yaml.Unmarshal([]byte(text), &document)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", SettingsFile, err)
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return &Editor{root: &yaml.Node{Kind: yaml.MappingNode}}, nil
	}
	return &Editor{root: document.Content[0]}, nil
}

// find returns the mapping that holds a key such as "tasks.window", and the key's position in it, or -1.
func (e *Editor) find(key string, create bool) (parent *yaml.Node, at int) {
	parent = e.root
	for names := strings.Split(key, "."); ; names = names[1:] {
		at = -1
		for i := 0; i < len(parent.Content); i += 2 {
			if parent.Content[i].Value == names[0] {
				at = i
			}
		}
		if at < 0 && create {
			at = len(parent.Content)
			parent.Content = append(parent.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: names[0]}, &yaml.Node{})
		}
		if at < 0 || len(names) == 1 {
			return parent, at
		}
		if parent = parent.Content[at+1]; parent.Kind != yaml.MappingNode {
			*parent = yaml.Node{Kind: yaml.MappingNode}
		}
	}
}

// Set gives a key a value. An empty text or map removes it.
func (e *Editor) Set(key string, value any) {
	if v := reflect.ValueOf(value); (v.Kind() == reflect.String || v.Kind() == reflect.Map) && v.Len() == 0 {
		e.Remove(key)
		return
	}
	parent, at := e.find(key, true)
	e.err = errors.Join(e.err, parent.Content[at+1].Encode(value))
}

// Remove removes a key, if it is there.
func (e *Editor) Remove(key string) {
	if parent, at := e.find(key, false); at >= 0 {
		parent.Content = slices.Delete(parent.Content, at, at+2)
	}
}

// Marshal returns the file.
func (e *Editor) Marshal() ([]byte, error) {
	var file bytes.Buffer
	encoder := yaml.NewEncoder(&file)
	encoder.SetIndent(2)
	err := errors.Join(e.err, encoder.Encode(e.root), encoder.Close())
	return file.Bytes(), err
}
