package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/header"
)

// column is one that the header has.
type column struct {
	header.Header
	index int
	key   string // its name, as squash gives it
	unit  string // of its plain numbers
	role  string // or "" if it has none
	// named says that the option gave it its role, and pinned that its documented name did.
	named, pinned bool
	// sample has its first values that are not empty.
	sample []string
	// failed is a role that its name suggests and its values do not bear out.
	failed string
}

// layout is what a row, taken for the header, makes of the columns.
type layout struct {
	schema  *schema
	choices []choice
	headers []*column
	columns map[string]*column // by role
	pinned  bool
	// unmatched are the columns that the option names and the row lacks.
	unmatched []string
}

// mostGuessed is how many columns are looked at word by word. It bounds the work on a file that is all header.
const mostGuessed = 200

func newLayout(s *schema, choices []choice, names []string) layout {
	l := layout{schema: s, choices: choices}
	for i, name := range names {
		c := &column{Header: header.Header{Text: name}, index: i}
		if i < mostGuessed && readings(name) == 0 {
			c.Header = header.Parse(name)
		}
		c.key, _ = squash(name)
		l.headers = append(l.headers, c)
	}
	return l
}

func (l *layout) has(role string) bool { return l.columns[role] != nil }

func (l *layout) hasAll(roles ...string) bool {
	return !slices.ContainsFunc(roles, func(role string) bool { return !l.has(role) })
}

func (l *layout) complete() bool { return l.unmatched == nil && l.schema.suffices(l) }

// score ranks the rows that may be the header. If none is complete, the fullest that has no number is the likeliest.
func (l *layout) score() int {
	score := len(l.columns) + len(l.find(addressParts...))
	switch names := l.names(); {
	case l.complete():
		return score + 2*widest
	case slices.ContainsFunc(names, isFigure):
		return score / 2
	default:
		return score + max(0, len(names)-1)
	}
}

func (l *layout) names() []string {
	var names []string
	for _, c := range l.headers {
		if c.Text != "" {
			names = append(names, c.Text)
		}
	}
	return names
}

// assign gives out the roles afresh: as the option says, then by the documented names if the sheet may be pinned, then by the rules.
func (l *layout) assign(below []record, mayPin bool) {
	l.columns, l.unmatched, l.pinned = map[string]*column{}, nil, false
	for _, c := range l.headers {
		*c = column{Header: c.Header, index: c.index, key: c.key}
		for i := 0; i < len(below) && len(c.sample) < sampleRows; i++ {
			if cell := below[i].cell(c.index); cell != "" {
				c.sample = append(c.sample, cell)
			}
		}
	}
	for _, choice := range l.choices {
		if c := l.lookUp(choice.column); c != nil {
			l.give(c, choice.role)
			c.named = true
		} else {
			l.unmatched = append(l.unmatched, choice.column)
		}
	}
	if mayPin && !l.pin() {
		l.assign(below, false)
		return
	}
	for _, byName := range []bool{true, false} {
		for _, r := range l.schema.rules {
			l.apply(r, byName)
		}
	}
}

func (l *layout) give(c *column, role string) {
	c.role = role
	if role != asMetadata && role != asUnused {
		l.columns[role] = c
	}
}

// takeBack leaves a role's column with none.
func (l *layout) takeBack(role string) {
	if c := l.columns[role]; c != nil {
		c.role = ""
		delete(l.columns, role)
	}
}

// lookUp finds the column that the option names.
func (l *layout) lookUp(name string) *column {
	key, _ := squash(name)
	number, _ := strconv.Atoi(name)
	for _, matches := range []func(*column) bool{
		func(c *column) bool { return strings.EqualFold(c.Text, strings.TrimSpace(name)) },
		func(c *column) bool { return c.key == key && key != "" },
		func(c *column) bool { return c.index+1 == number },
	} {
		if i := slices.IndexFunc(l.headers, matches); i >= 0 {
			return l.headers[i]
		}
	}
	return nil
}

// pin gives out the documented names, and reports whether they are enough, and leave no doubt.
func (l *layout) pin() bool {
	s := l.schema
	for _, c := range l.headers {
		for role := range s.synonyms {
			if c.role != "" || !s.documented(role, c.key) || l.has(role) && l.columns[role].named {
				continue
			}
			if l.has(role) {
				return false
			}
			l.give(c, role)
			c.pinned = true
		}
	}
	for _, c := range l.headers {
		for role, keys := range s.fallbacks {
			if c.role == "" && !l.has(role) && slices.Contains(keys, c.key) {
				l.give(c, role)
				c.pinned = true
			}
		}
	}
	l.pinned = slices.ContainsFunc(s.pinWhen, func(roles []string) bool { return l.hasAll(roles...) })
	return l.pinned
}

// apply gives out a rule's role: to a column that is called just that, or else to one that fits a pattern.
func (l *layout) apply(r rule, byName bool) {
	isIdentity := slices.Contains(l.schema.identities, r.role)
	if isIdentity && (l.pinned || byName) {
		return
	}
	for _, c := range l.headers[:min(len(l.headers), mostGuessed)] {
		if c.role != "" || !c.Known() {
			continue
		}
		role := r.roleOf(c)
		if role == "" || l.has(role) || r.except != nil && r.except(c.Header) {
			continue
		}
		if byName && !strings.EqualFold(strings.ReplaceAll(c.Text, " ", "_"), role) || !byName && !c.Fits(r.patterns...) {
			continue
		}
		if c.bearsOut(r) {
			l.give(c, role)
		} else if len(c.sample) > 0 && !r.needsValues {
			c.failed = role
		}
	}
}

func (r rule) roleOf(c *column) string {
	role, numbered := strings.CutSuffix(r.role, "#")
	switch {
	case numbered && c.Ordinal > 1:
		return fmt.Sprint(role, "_", c.Ordinal)
	case !strings.HasSuffix(role, "."):
		return role
	case kindOfLoad(c.Header) != "":
		return role + kindOfLoad(c.Header)
	}
	return ""
}

// bearsOut reports whether at least half of the column's values suit a rule. The others are then slips, each with a fault.
func (c *column) bearsOut(r rule) bool {
	suit, count := 0, 0
	for i := 0; i < len(c.sample) && r.holds != nil; i++ {
		if r.holds(c.sample[i]) {
			suit, count = suit+1, count+1
		} else if !isBlank(c.sample[i]) {
			count++
		}
		// Enough have been seen.
		if enough := 20; count >= enough && (suit == 0 || suit == count) {
			break
		}
	}
	return 2*suit >= count && (suit > 0 || !r.needsValues)
}

func (c *column) allDifferent() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c.sample)))) == len(c.sample)
}

// find returns the columns that have no role, and fit a pattern.
func (l *layout) find(patterns ...header.Pattern) []*column {
	var found []*column
	for _, c := range l.headers {
		if c.role == "" && c.Known() && c.Fits(patterns...) {
			found = append(found, c)
		}
	}
	return found
}

var (
	loadKinds  = []string{"weight", "volume", "pallets", "parcels", "crates", "cages"}
	kindOfUnit = map[string]string{"g": "weight", "t": "weight", "l": "volume"}
	ownKind    = regexp.MustCompile(`(?i)^(?:loads?|demand|capacity|capacities)[\s._:(]+(.+?)\)?$`)
)

// kindOfLoad returns what a column's amounts are of: a kind that many sheets have, or the user's own, as in load_frozen.
func kindOfLoad(h header.Header) string {
	if i := slices.IndexFunc(loadKinds, func(kind string) bool { return h.Has(kind) }); i >= 0 {
		return loadKinds[i]
	}
	if units := h.Units(); units != nil && kindOfUnit[units[0]] != "" && h.Index("unit "+units[0]) > 0 {
		return kindOfUnit[units[0]]
	}
	if m := ownKind.FindStringSubmatch(h.Text); m != nil && h.Without("quantity", "demand", "capacity", "max", "vehicle", "gross", "order", "delivery") != "" {
		return strings.ToLower(m[1])
	}
	return ""
}
