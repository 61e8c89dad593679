package sheet

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"

	"priori/format/internal/header"
)

// schema describes a kind of sheet. A role is what a column can be taken for, such as "demand".
type schema struct {
	// kind is as in a [priori/model.Reading], and what is the same for a sentence.
	kind, what string
	// needs is for messages. Its value lists the sets of roles of which a sheet must have one.
	needs message.Shown
	// option is the one that names its columns, and example a value for that.
	option, example string
	// sheetNames fit the name of a worksheet of this kind.
	sheetNames []header.Pattern

	// A sheet that has one of the sets of roles in pinWhen, under their documented names, is pinned: those
	// names are not doubted. synonyms and fallbacks have them, as squash gives them. A fallback yields to a synonym.
	pinWhen             [][]string
	synonyms, fallbacks map[string][]string
	// identities are the roles that give ids. A pinned sheet has only those that it names.
	identities []string

	// rules find the other roles by their words, the surest first.
	rules []rule
	// suffices reports whether the roles that were found are enough.
	suffices func(*layout) bool
	// ruleWords are meanings that make a column look like a rule. If it gets no role, it raises a question.
	ruleWords []string
	// keepsOthers says that the columns with no role are kept as metadata.
	keepsOthers bool
}

// rule gives a role to the first column whose name fits a pattern and whose values bear it out.
type rule struct {
	// A role that ends in # has a column for each ordinal, and one that ends in a dot for each kind of load.
	role     string
	patterns []header.Pattern
	// holds reports whether a cell suits the role. If it is nil, any does.
	holds func(cell string) bool
	// needsValues keeps an empty column from the role.
	needsValues bool
	// except, if set, rules out some names that fit.
	except func(header.Header) bool
}

func newRule(role string, holds func(string) bool, patterns ...header.Pattern) rule {
	return rule{role: role, patterns: patterns, holds: holds}
}

func (r rule) withValues() rule {
	r.needsValues = true
	return r
}

func (r rule) unless(meaning string) rule {
	r.except = func(h header.Header) bool { return h.Has(meaning) }
	return r
}

// The roles of a column that is not read.
const asMetadata, asUnused = "metadata", "unused"

// roles lists the names that the option may use.
func (s *schema) roles() []string {
	all := map[string]bool{asMetadata: true, asUnused: true}
	for role := range s.synonyms {
		all[role] = true
	}
	for _, r := range s.rules {
		all[strings.TrimSuffix(r.role, "#")] = true
	}
	return slices.Sorted(maps.Keys(all))
}

// offeredRoles is roles with the usual kinds of load and a second window written out.
func (s *schema) offeredRoles() []string {
	var roles []string
	for _, role := range s.roles() {
		switch {
		case strings.HasSuffix(role, "."):
			for _, kind := range loadKinds {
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

func (s *schema) hasRole(role string) bool {
	if family, kind, ok := strings.Cut(role, "."); ok {
		return kind != "" && slices.Contains(s.roles(), family+".")
	}
	first := ordinalSuffix.ReplaceAllString(role, "#")
	return slices.Contains(s.roles(), role) || slices.ContainsFunc(s.rules, func(r rule) bool { return r.role == first && first != role })
}

// hint is an argument of a message: the option that names the columns, if there is one.
func (s *schema) hint() message.Shown {
	if s.option == "" {
		return message.Shown{}
	}
	return message.As(s.option, "; to say which column is which, set "+s.option+", such as "+s.example)
}

// choice is the user's word on one column, which it names by its header or its number.
type choice struct{ role, column string }

// parseChoices reads an option such as "customer:Store Code,demand:Kg". A header may have commas in it.
func (s *schema) parseChoices(text string) ([]choice, error) {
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
			return nil, fault.Parameter(s.option, "not_a_role_and_header", "{text:short} is not a role and a header; write such as {example}", part, s.example)
		case !s.hasRole(role):
			return nil, fault.Parameter(s.option, "unknown_role", "{text:short} is not one of {choices}{suggestion}", role, s.roles(), spelling.Suggest(role, s.roles()))
		case len(choices) >= widest:
			return nil, fault.Parameter(s.option, "too_many_named_columns", "it names over {limit} columns", widest)
		case !slices.Contains([]string{asMetadata, asUnused, "address"}, role) && slices.ContainsFunc(choices, func(c choice) bool { return c.role == role }):
			return nil, fault.Parameter(s.option, "role_given_twice", "{role:short} is given twice", role)
		default:
			choices = append(choices, choice{role, strings.TrimSpace(name)})
		}
	}
	return choices, nil
}

// documented reports whether a column's key is a role's own name or one of its synonyms.
func (s *schema) documented(role, key string) bool {
	return key == strings.ReplaceAll(role, "_", "") || slices.Contains(s.synonyms[role], key)
}

var unitSuffix = regexp.MustCompile(`(?i)\s*[(\[]([^)\]]*)[)\]]\s*$|\s*(%)\s*$|[\s_]+(?:in[\s_]+)?(percent|pct|minutes|mins?|hours|seconds|secs?|s|kg)\s*$`)

// squash reduces a header's name to its letters and digits, and its unit.
func squash(name string) (key, unit string) {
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
