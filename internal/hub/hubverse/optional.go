package hubverse

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// optionalChecks are those in validations.yml that we have versions of.
type optionalChecks []*optionalCheck

// An optionalCheck has the name that the hub gave it, and one of the kinds below.
type optionalCheck struct {
	name submissions.Check
	// round is the id of the one round that it is for, or empty. It then replaces the general check of its name.
	round      string
	gap        *gapCheck
	population *populationCheck
	mostModels int
}

// A gapCheck asks that two dates are a period apart, or the horizon times that period.
type gapCheck struct {
	from, to, horizon string
	days, months      int
}

// A populationCheck asks that values are below the population of their location.
type populationCheck struct {
	// targets, if there are any, select the rows: those that have one of the values in each column of some entry.
	targets                []map[string][]string
	file, column, location string
	people                 map[string]float64
}

func (o optionalChecks) horizonColumn() string {
	for _, check := range o {
		if check.gap != nil && check.gap.horizon != "" {
			return check.gap.horizon
		}
	}
	return ""
}

func (h *Hub) readValidations(file File) error {
	root, err := yamlfile.Tree(file.Path, file.Content, h.limits)
	if fault, is := errors.AsType[*table.Error](err); is {
		return &ConfigError{*fault}
	}
	for section, callers := range yamlfile.Pairs(root) {
		for _, checks := range yamlfile.Pairs(callers) {
			for name, config := range yamlfile.Pairs(checks) {
				check := &optionalCheck{name: submissions.Check(name.Value)}
				if section.Value != "default" {
					check.round = section.Value
				}
				if err := check.read(config); err != nil {
					h.NotRun = append(h.NotRun, fmt.Sprintf("%s (%s:%d): %v", name.Value, file.Path, config.Line, err))
				} else {
					h.optional = append(h.optional, check)
				}
			}
		}
	}
	return nil
}

func (c *optionalCheck) read(config *yaml.Node) (err error) {
	function, args := yamlfile.TextOf(config, "fn"), yamlfile.Child(config, "args")
	if yamlfile.TextOf(config, "pkg") != "hubValidations" {
		return fmt.Errorf("%s is the hub's own R code, which is never run", words.Quote(function))
	}
	switch function {
	case "opt_check_tbl_horizon_timediff":
		c.gap, err = readGap(args, cmp.Or(yamlfile.TextOf(args, "horizon_colname"), "horizon"), "weeks(1)")
	case "opt_check_tbl_col_timediff":
		c.gap, err = readGap(args, "", "weeks(2)")
	case "opt_check_tbl_counts_lt_popn":
		c.population = &populationCheck{
			file:   path.Clean(cmp.Or(yamlfile.TextOf(args, "popn_file_path"), LocationsFile)),
			column: cmp.Or(yamlfile.TextOf(args, "popn_col"), "population"), location: cmp.Or(yamlfile.TextOf(args, "location_col"), "location"),
		}
		c.population.targets, err = readTargets(yamlfile.Child(args, "targets"))
	case "opt_check_metadata_team_max_model_n":
		limit := cmp.Or(yamlfile.TextOf(args, "n_max"), "2")
		if c.mostModels, err = strconv.Atoi(strings.TrimSuffix(limit, "L")); err != nil {
			err = unreadArgument("n_max", limit, "2")
		}
	default:
		err = fmt.Errorf("nowcasthub has no version of %s", words.Quote(function))
	}
	return err
}

func unreadArgument(name, given, example string) error {
	return fmt.Errorf("its %s, %s, could only be had by running R; write it as in %s", name, words.Quote(given), example)
}

// The R expressions that are read, as text: a period, and lists of texts.
var (
	period    = regexp.MustCompile(`^(?:lubridate::)?(day|week|month|year)s\(\s*(?:x\s*=\s*)?(?:(-?\d{1,4})L?)?\s*\)$`)
	rText     = regexp.MustCompile(`'([^'\\]*)'|"([^"\\]*)"`)
	rEntry    = regexp.MustCompile(`["']?([\w.]+)["']?\s*=\s*(` + rText.String() + `|c\((?:\s*(?:` + rText.String() + `)\s*,?)+\s*\))`)
	rList     = regexp.MustCompile(`list\((?:\s*` + rEntry.String() + `\s*,?)+\s*\)`)
	rLeftOver = regexp.MustCompile(`^\s*(list\([\s,]*\))?\s*$`)
)

func readGap(args *yaml.Node, horizon, usual string) (*gapCheck, error) {
	gap := &gapCheck{from: yamlfile.TextOf(args, "t0_colname"), to: yamlfile.TextOf(args, "t1_colname"), horizon: horizon}
	if gap.from == "" || gap.to == "" {
		return nil, errors.New("it lacks t0_colname or t1_colname; name both date columns in its args")
	}
	given := strings.TrimSpace(cmp.Or(yamlfile.TextOf(args, "timediff"), usual))
	parts := period.FindStringSubmatch(given)
	if parts == nil {
		return nil, unreadArgument("timediff", given, "lubridate::weeks(1)")
	}
	n, _ := strconv.Atoi(cmp.Or(parts[2], "1"))
	gap.days, gap.months = n*map[string]int{"day": 1, "week": 7}[parts[1]], n*map[string]int{"month": 1, "year": 12}[parts[1]]
	return gap, nil
}

func readTargets(node *yaml.Node) (targets []map[string][]string, err error) {
	switch {
	case node == nil || node.ShortTag() == "!!null":
	case node.Kind == yaml.SequenceNode:
		for _, item := range node.Content {
			more, err := readTargets(item)
			if targets = append(targets, more...); err != nil {
				return nil, err
			}
		}
	case node.Kind == yaml.MappingNode:
		target := map[string][]string{}
		for column, values := range yamlfile.Pairs(node) {
			for _, value := range append([]*yaml.Node{values}, values.Content...) {
				target[column.Value] = append(target[column.Value], value.Value)
			}
		}
		targets = append(targets, target)
	case !rList.MatchString(node.Value) || !rLeftOver.MatchString(rList.ReplaceAllString(node.Value, "")):
		return nil, unreadArgument("targets", node.Value, "list(target = 'wk inc flu hosp')")
	default:
		for _, list := range rList.FindAllString(node.Value, -1) {
			target := map[string][]string{}
			for _, entry := range rEntry.FindAllStringSubmatch(list, -1) {
				for _, text := range rText.FindAllStringSubmatch(entry[2], -1) {
					target[entry[1]] = append(target[entry[1]], text[1]+text[2])
				}
			}
			targets = append(targets, target)
		}
	}
	return targets, nil
}

// ReadPopulations gives the checks the tables that they name. A check whose table cannot be used is not run.
func (h *Hub) ReadPopulations(use func(path string, parse func(content []byte) error) error) {
	h.optional = slices.DeleteFunc(h.optional, func(check *optionalCheck) bool {
		p := check.population
		if p == nil {
			return false
		}
		err := use(p.file, func(content []byte) error {
			location, column := strings.ToLower(p.location), strings.ToLower(p.column)
			t, err := columnar.Read(p.file, content, h.limits, columnar.Layout{Texts: []string{location}, Numbers: []string{column}})
			if err != nil {
				return err
			}
			if t.Column(location) == nil || t.Column(column) == nil {
				return fmt.Errorf("%s lacks the column %s or %s; add it", p.file, p.location, p.column)
			}
			p.people = map[string]float64{}
			for row, people := range t.Column(column).Numbers {
				p.people[t.Column(location).Text(row)] = people
			}
			return nil
		})
		if err != nil {
			h.NotRun = append(h.NotRun, fmt.Sprintf("%s: %v", check.name, err))
		}
		return err != nil
	})
}
