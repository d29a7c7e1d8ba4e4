// Package formula reads model formulas as R's users write them, such as ~ 1 + age_group + (1 | day_of_week) + rw(week),
// and turns them into the columns of a design matrix.
package formula

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Formula is a sum of terms.
type Formula struct {
	text      string
	Intercept bool
	terms     []term
}

// IsEmpty reports whether the formula has neither an intercept nor a term, as "~ 0".
func (f Formula) IsEmpty() bool { return !f.Intercept && len(f.terms) == 0 }

type termKind int

const (
	fixedTerm termKind = iota
	randomTerm
	walkTerm
)

type term struct {
	kind termKind
	// variables multiply in a fixed term and in a random slope. A walk has one: its time.
	variables []variable
	groups    []variable
	// sharedScale gives the walks of all groups one scale.
	sharedScale bool
	from, to    int // in the text
}

type variable struct {
	name     string
	asFactor bool
}

// An Error points at a part of a formula.
type Error struct {
	Formula  string
	From, To int
	Message  string
}

func (e *Error) Error() string {
	marks := strings.Repeat(" ", utf8.RuneCountInString(e.Formula[:e.From])) + strings.Repeat("^", max(utf8.RuneCountInString(e.Formula[e.From:e.To]), 1))
	return e.Message + "\n    " + e.Formula + "\n    " + marks
}

var tokenForm = regexp.MustCompile(`"[^"]*"|'[^']*'|[\pL\pN_.]+|\S`)

type parser struct {
	Formula
	tokens [][]int
	err    *Error
}

// These keep the expansion of a*b*c*… small.
const longestFormula, mostVariables = 1000, 5

// Parse reads a formula; the leading ~ is optional. Its error is an [*Error].
func Parse(text string) (Formula, error) {
	text = strings.Join(strings.Fields(text), " ")
	if len(text) > longestFormula {
		return Formula{}, &Error{Message: fmt.Sprintf("the formula has more than %d characters; shorten it", longestFormula)}
	}
	p := &parser{Formula: Formula{text: text, Intercept: true}, tokens: tokenForm.FindAllStringIndex(text, -1)}
	p.accept("~")
	p.parseSum(&p.Intercept, p.parseTerm)
	if len(p.tokens) > 0 {
		p.fail("%s is out of place; join terms with +", words.Quote(p.peek()))
	}
	if p.err != nil {
		return Formula{}, p.err
	}
	return p.Formula, nil
}

func (p *parser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.text[p.tokens[0][0]:p.tokens[0][1]]
}

func (p *parser) position() int {
	if len(p.tokens) == 0 {
		return len(p.text)
	}
	return p.tokens[0][0]
}

func (p *parser) accept(tokens ...string) bool {
	for i, token := range tokens {
		if i >= len(p.tokens) || p.text[p.tokens[i][0]:p.tokens[i][1]] != token {
			return false
		}
	}
	p.tokens = p.tokens[len(tokens):]
	return true
}

func (p *parser) expect(token, example string) {
	if !p.accept(token) {
		p.fail("%s is missing here; write it as in %s", token, example)
	}
}

// fail keeps the first error, at the next token, and drops the rest of the input so that parsing ends.
func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = &Error{p.text, p.position(), p.position() + len(p.peek()), fmt.Sprintf(format, args...)}
	}
	p.tokens = nil
}

func (p *parser) parseSum(intercept *bool, parseTerm func()) {
	for {
		switch {
		case p.accept("1"):
			*intercept = true
		case p.accept("0"), p.accept("-", "1"):
			*intercept = false
		case p.peek() == "-":
			p.fail("only the intercept can be removed; leave the term out")
		default:
			parseTerm()
		}
		if !p.accept("+") && p.peek() != "-" {
			return
		}
	}
}

func (p *parser) parseTerm() {
	from := p.position()
	var terms []term
	switch {
	case p.accept("("):
		terms = p.parseRandom()
	case p.accept("rw", "("):
		terms = []term{p.parseWalk()}
	default:
		terms = p.parseProduct()
	}
	for _, t := range terms {
		t.from, t.to = from, max(len(strings.TrimRight(p.text[:p.position()], " ")), from)
		if !slices.ContainsFunc(p.terms, func(other term) bool { return other.key() == t.key() }) {
			p.terms = append(p.terms, t)
		}
	}
}

// parseProduct expands a*b into a, b and a:b.
func (p *parser) parseProduct() (terms []term) {
	for {
		next := p.parseInteraction()
		for _, t := range append([]term{{}}, terms...) {
			if len(t.variables)+len(next) > mostVariables {
				p.fail("an interaction can have at most %d variables; use fewer", mostVariables)
			}
			terms = append(terms, term{variables: slices.Concat(t.variables, next)})
		}
		if !p.accept("*") {
			return terms
		}
	}
}

func (p *parser) parseInteraction() []variable {
	variables := []variable{p.parseVariable()}
	for p.accept(":") {
		variables = append(variables, p.parseVariable())
	}
	return variables
}

var nameForm = regexp.MustCompile(`^[\pL.][\pL\pN_.]*$`)

func (p *parser) parseVariable() variable {
	v := variable{asFactor: p.accept("factor", "(") || p.accept("as.factor", "(")}
	switch v.name = p.peek(); {
	case !nameForm.MatchString(v.name):
		p.fail("a variable is missing here; write one such as day_of_week")
	case len(p.tokens) > 1 && p.text[p.tokens[1][0]] == '(':
		p.fail("%s() cannot be used here; the functions are rw(), as a term of its own, and factor()", v.name)
	default:
		p.accept(v.name)
	}
	if v.asFactor {
		p.expect(")", "factor(week)")
	}
	return v
}

func (p *parser) parseRandom() (terms []term) {
	const example = "(1 | day_of_week)"
	intercept := true
	p.parseSum(&intercept, func() { terms = append(terms, p.parseProduct()...) })
	if intercept {
		terms = slices.Insert(terms, 0, term{})
	}
	p.expect("|", example)
	p.accept("|") // effects are independent with one bar or two
	groups := p.parseInteraction()
	p.expect(")", example)
	for i := range terms {
		terms[i].kind, terms[i].groups = randomTerm, groups
	}
	return terms
}

func (p *parser) parseWalk() term {
	p.accept("time", "=")
	t := term{kind: walkTerm, variables: []variable{p.parseVariable()}}
	for p.accept(",") {
		if !p.accept("type", "=") && strings.Trim(p.peek(), `"'`) == p.peek() {
			p.accept("by", "=")
			t.groups = p.parseInteraction()
			continue
		}
		kind := strings.Trim(p.peek(), `"'`)
		if t.sharedScale = kind == "dependent"; !t.sharedScale && kind != "independent" {
			p.fail(`%s is not a type of walk; write "independent" or "dependent"`, words.Quote(kind))
		}
		p.accept(p.peek())
	}
	p.expect(")", "rw(week, by = age_group)")
	return t
}

// A termKey is equal for terms that are the same. Their names are no guide: delay:week and delay_week share one, and a:b and b:a do not.
type termKey struct {
	kind              termKind
	variables, groups string
}

func (t term) key() termKey {
	sorted := func(variables []variable) string {
		var all []string
		for _, v := range variables {
			all = append(all, fmt.Sprint(v))
		}
		slices.Sort(all)
		return strings.Join(all, ":")
	}
	return termKey{t.kind, sorted(t.variables), sorted(t.groups)}
}

// name is the term's variables and then its groups, as in "week_age_group".
func (t term) name() string {
	var names []string
	for _, v := range slices.Concat(t.variables, t.groups) {
		names = append(names, strings.TrimPrefix(v.name, "."))
	}
	return strings.Join(names, "_")
}
