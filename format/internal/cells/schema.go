package cells

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
)

// Schema describes a kind of sheet. A role is what a column can be taken for, such as "demand".
type Schema struct {
	// Kind is as in a [priori/model.Reading], and What is the same for a sentence.
	Kind, What string
	// Needs is for messages. Its value lists the sets of roles of which a sheet must have one.
	Needs message.Shown
	// Option is the one that names its columns, and Example a value for that.
	Option, Example string
	// SheetNames fit the name of a worksheet of this kind.
	SheetNames []header.Pattern

	// DocumentedWhen has sets of roles. A sheet that has one set under the documented names is "documented": its names are trusted, whatever
	// the values below. Synonyms and Fallbacks have those names, in lower case with only letters and digits. A fallback counts only if no synonym is there.
	DocumentedWhen      [][]string
	Synonyms, Fallbacks map[string][]string
	// Identities are the roles that give ids. A documented sheet has only those that it names.
	Identities []string

	// Rules find the other roles by their words, the surest first.
	Rules []Rule
	// IsEnough reports whether the roles that were found are enough.
	IsEnough func(*Layout) bool
	// RuleWords are meanings that make a column look like a rule. If it gets no role, it raises a question.
	RuleWords []string
	// KeepsOthers says that the columns with no role are kept as metadata.
	KeepsOthers bool
}

// Rule gives a role to the first column whose name fits a pattern and whose values suit it.
type Rule struct {
	// A role that ends in # has a column for each ordinal, and one that ends in a dot for each kind of load.
	Role     string
	Patterns []header.Pattern
	// Accepts reports whether a cell suits the role. If it is nil, any does.
	Accepts func(cell string) bool
	// needsValues keeps an empty column from the role.
	needsValues bool
	// Except, if set, rules out some names that fit.
	Except func(header.Header) bool
}

// NewRule returns a rule with a role, a test for its cells, and patterns for its name.
func NewRule(role string, holds func(string) bool, patterns ...header.Pattern) Rule {
	return Rule{Role: role, Patterns: patterns, Accepts: holds}
}

// WithValues returns the rule changed so that no empty column gets its role.
func (r Rule) WithValues() Rule {
	r.needsValues = true
	return r
}

// Unless returns the rule changed so that it passes over names with a word of this meaning.
func (r Rule) Unless(meaning string) Rule {
	r.Except = func(h header.Header) bool { return h.Has(meaning) }
	return r
}

// AsMetadata and asUnused are the roles of a column that is not read.
const AsMetadata, asUnused = "metadata", "unused"

// roles lists the names that the option may use.
func (s *Schema) roles() []string {
	all := map[string]bool{AsMetadata: true, asUnused: true}
	for role := range s.Synonyms {
		all[role] = true
	}
	for _, r := range s.Rules {
		all[strings.TrimSuffix(r.Role, "#")] = true
	}
	return slices.Sorted(maps.Keys(all))
}

// offeredRoles is roles with the usual kinds of load and a second window written out.
func (s *Schema) offeredRoles() []string {
	var roles []string
	for _, role := range s.roles() {
		switch {
		case strings.HasSuffix(role, "."):
			for _, kind := range LoadKinds {
				roles = append(roles, role+kind)
			}
		case s.hasRole(role + "_2"):
			roles = append(roles, role, role+"_2")
		default:
			roles = append(roles, role)
		}
	}
	return roles
}

var ordinalSuffix = regexp.MustCompile(`_[2-9]$`)

func (s *Schema) hasRole(role string) bool {
	if family, kind, ok := strings.Cut(role, "."); ok {
		return kind != "" && slices.Contains(s.roles(), family+".")
	}
	first := ordinalSuffix.ReplaceAllString(role, "#")
	return slices.Contains(s.roles(), role) || slices.ContainsFunc(s.Rules, func(r Rule) bool { return r.Role == first && first != role })
}

// hint is an argument of a message: the option that names the columns, if there is one.
func (s *Schema) hint() message.Shown {
	if s.Option == "" {
		return message.Shown{}
	}
	return message.As(s.Option, "; to say which column is which, set "+s.Option+", such as "+s.Example)
}

// choice is a role that the user gives to a column, which is named by its header or its number.
type choice struct{ role, column string }

// parseChoices reads an option such as "customer:Store Code,demand:Kg". A header may have commas in it.
func (s *Schema) parseChoices(text string) ([]choice, error) {
	var choices []choice
	for part := range strings.SplitSeq(text, ",") {
		role, name, paired := strings.Cut(part, ":")
		role = strings.TrimSpace(role)
		if family, kind, ok := strings.Cut(role, "."); ok {
			role = strings.ToLower(family) + "." + kind
		} else {
			role = strings.ToLower(role)
		}
		switch {
		case text == "":
		case !paired && choices != nil:
			choices[len(choices)-1].column += "," + part
		case !paired:
			return nil, fault.Parameter(s.Option, "not_a_role_and_header", "{text:short} is not a role and a header; write such as {example}", part, s.Example)
		case !s.hasRole(role):
			return nil, fault.Parameter(s.Option, "unknown_role", "{text:short} is not one of {choices}{suggestion}", role, s.roles(), spelling.Suggest(role, s.roles()))
		case len(choices) >= mostColumns:
			return nil, fault.Parameter(s.Option, "too_many_named_columns", "it names over {limit} columns", mostColumns)
		case !slices.Contains([]string{AsMetadata, asUnused, "address"}, role) && slices.ContainsFunc(choices, func(c choice) bool { return c.role == role }):
			return nil, fault.Parameter(s.Option, "role_given_twice", "{role:short} is given twice", role)
		default:
			choices = append(choices, choice{role, strings.TrimSpace(name)})
		}
	}
	return choices, nil
}

// IsDocumented reports whether a column's key is a role's own name or one of its synonyms.
func (s *Schema) IsDocumented(role, key string) bool {
	return key == strings.ReplaceAll(role, "_", "") || slices.Contains(s.Synonyms[role], key)
}

var unitSuffix = regexp.MustCompile(`(?i)\s*[(\[]([^)\]]*)[)\]]\s*$|\s*(%)\s*$|[\s_]+(?:in[\s_]+)?(percent|pct|minutes|mins?|hours|seconds|secs?|s|kg)\s*$`)

// keyAndUnit reduces a header's name to its letters and digits, and its unit.
func keyAndUnit(name string) (key, unit string) {
	const longest = 200
	name = strings.ToLower(name[:min(len(name), longest)])
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		name = strings.TrimSuffix(name, m[0])
		switch strings.TrimPrefix(m[1]+m[2]+m[3], "in ") {
		case "%", "percent", "pct":
			unit = "%"
		case "min", "mins", "minutes":
			unit = "min"
		case "h", "hours":
			unit = "h"
		}
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name), unit
}

// HasColumn reports whether a name is a role's own or one of its synonyms.
func (s *Schema) HasColumn(name string) bool {
	key, _ := keyAndUnit(name)
	return slices.ContainsFunc(slices.Collect(maps.Keys(s.Synonyms)), func(role string) bool { return s.IsDocumented(role, key) })
}
