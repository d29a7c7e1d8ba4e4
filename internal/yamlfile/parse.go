package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Parse reads a file's syntax within the default limits, and puts the values that its aliases stand for in their place.
func Parse(file string, content []byte) (Node, error) {
	root, err := parser{file: file, most: limits.Input{}.OrDefault(), fixed: true}.parse(content)
	return Node{file: file, syntax: root}, err
}

// ParseWithin is [Parse] within the operator's limits.
func ParseWithin(file string, content []byte, most limits.Input) (Node, error) {
	root, err := parser{file: file, most: most.OrDefault()}.parse(content)
	return Node{file: file, syntax: root}, err
}

// Tree is [ParseWithin] for files in others' formats, which have no struct. It passes over all documents but the first, and
// gives an empty mapping for an empty file. Its error is a [*table.Error].
func Tree(file string, content []byte, most limits.Input) (*yaml.Node, error) {
	root, err := parser{file: file, most: most.OrDefault(), firstOnly: true}.parse(content)
	if root == nil && err == nil {
		root = &yaml.Node{Kind: yaml.MappingNode}
	}
	return root, err
}

const largestFile = 1 << 20

// A parser reads one file. Its library is a port of libyaml, so it takes the files that a hubverse hub has taken under R.
type parser struct {
	file string
	most limits.Input
	// fixed is set if the operator's limits do not apply to the file, so that a refusal must not point to them.
	fixed     bool
	firstOnly bool
}

func (p parser) errorf(line int, format string, args ...any) error {
	return &table.Error{File: p.file, Line: line, Message: fmt.Sprintf(format, args...)}
}

func (p parser) exceeded(line int, subject string, limit int, unit, remedy, key string) error {
	if p.fixed {
		return p.errorf(line, "%v", limits.ExceededFixed(subject, limit, unit, remedy))
	}
	return p.errorf(line, "%v", limits.Exceeded(subject, limit, unit, remedy, key))
}

func (p parser) tooDeep(line int) error {
	return p.exceeded(line, "it is nested", p.most.YAMLDepth, "levels deep", "flatten it", "yaml_depth")
}

func (p parser) unknownAnchor(line int, name string) error {
	return p.errorf(line, "%s names no anchor above it; put quotes around text that starts with *", words.Quote("*"+name))
}

// The library refuses to be told of version 1.2, though it reads it.
var versionDirective = regexp.MustCompile(`(?m)^%YAML 1\.2\b`)

// parse returns nil for a file without a document.
func (p parser) parse(content []byte) (*yaml.Node, error) {
	text, err := table.Text(content)
	if err != nil {
		return nil, p.errorf(0, "%v", err)
	}
	if len(text) > largestFile {
		return nil, p.errorf(0, "it is larger than 1 MiB, which no settings or metadata need; shorten it")
	}
	text = versionDirective.ReplaceAllString(text, "%YAML 1.1")
	roots, err := p.documents(text)
	switch {
	case err != nil:
		return nil, p.syntaxError(text, err)
	case len(roots) == 0:
		return nil, nil //nolint:nilnil // an empty file is no fault
	case len(roots) > 1:
		return nil, p.errorf(roots[1].Line, "a second document begins; remove the --- above it")
	}
	r := resolver{parser: p, anchored: map[*yaml.Node]extent{}}
	_, err = r.resolve(roots[0], 0)
	return roots[0], err
}

// documents returns the roots of the first two that are not empty, or of the first alone.
func (p parser) documents(text string) (roots []*yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(roots) == 0 || len(roots) == 1 && !p.firstOnly {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if !isNull(document.Content[0]) {
			roots = append(roots, document.Content[0])
		}
	}
	return roots, nil
}

var (
	libraryError = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	anchorError  = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
)

// largestSearched bounds the work of parsing a faulty file several times.
const largestSearched = 64 << 10

// syntaxError finds the first line by which the file has its fault. The library names only where the enclosing section begins.
func (p parser) syntaxError(text string, fault error) error {
	parts, lines := libraryError.FindStringSubmatch(fault.Error()), strings.SplitAfter(text, "\n")
	line, _ := strconv.Atoi(parts[1])
	if len(text) <= largestSearched {
		line = sort.Search(len(lines), func(n int) bool {
			_, err := p.documents(strings.Join(lines[:n], ""))
			return err != nil && err.Error() == fault.Error()
		})
	}
	line = min(max(line, 1), len(lines))
	if anchor := anchorError.FindStringSubmatch(parts[2]); anchor != nil {
		return p.unknownAnchor(line, anchor[1])
	}
	if strings.HasPrefix(parts[2], "exceeded max depth") {
		return p.tooDeep(line)
	}
	return p.errorf(line, "%s is not YAML (%s); indent with spaces, and put quotes around text that has a colon or starts with *",
		words.Quote(strings.TrimSpace(lines[line-1])), parts[2])
}
