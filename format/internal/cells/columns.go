package cells

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/header"
)

// Column is one column of a sheet: its name, its role and its first values.
type Column struct {
	header.Header
	Offset int    // from the first column, which is 0
	Key    string // its name, as keyAndUnit gives it
	Unit   string // of its plain numbers
	Role   string // or "" if it has none
	// Named says that the option gave it its role, and Documented that its documented name did.
	Named, Documented bool
	// Sample has its first values that are not empty.
	Sample []string
	// rejectedRole is a role that its name suggests and its values do not suit.
	rejectedRole string
}

// Layout has the columns and their roles, with one row taken for the header.
type Layout struct {
	Schema  *Schema
	choices []choice
	Columns []*Column
	ByRole  map[string]*Column // by role
	// Documented says that the sheet has the documented names. See [Schema.DocumentedWhen].
	Documented bool
	// unmatched are the columns that the option names and the row lacks.
	unmatched []string
}

// mostGuessed is how many columns are looked at word by word. It bounds the work on a file that is all header.
const mostGuessed = 200

func newLayout(s *Schema, choices []choice, names []string) Layout {
	l := Layout{Schema: s, choices: choices}
	for i, name := range names {
		c := &Column{Header: header.Header{Text: name}, Offset: i}
		if i < mostGuessed && PossibleMarks(name) == 0 {
			c.Header = header.Parse(name)
		}
		c.Key, _ = keyAndUnit(name)
		l.Columns = append(l.Columns, c)
	}
	return l
}

// Has reports whether some column has a role.
func (l *Layout) Has(role string) bool { return l.ByRole[role] != nil }

// HasAll reports whether each of the roles has a column.
func (l *Layout) HasAll(roles ...string) bool {
	return !slices.ContainsFunc(roles, func(role string) bool { return !l.Has(role) })
}

// IsComplete reports whether the layout has every column that the schema needs and that the option names.
func (l *Layout) IsComplete() bool { return l.unmatched == nil && l.Schema.IsEnough(l) }

// score ranks the rows that may be the header. If none is complete, the fullest that has no number is the likeliest.
func (l *Layout) score() int {
	score := len(l.ByRole) + len(l.Find(AddressParts...))
	switch names := l.names(); {
	case l.IsComplete():
		return score + 2*mostColumns
	case slices.ContainsFunc(names, IsFigure):
		return score / 2
	default:
		return score + max(0, len(names)-1)
	}
}

func (l *Layout) names() []string {
	var names []string
	for _, c := range l.Columns {
		if c.Text != "" {
			names = append(names, c.Text)
		}
	}
	return names
}

// Assign gives out the roles afresh: as the option says, then by the documented names if tryDocumented is set, then by the rules.
func (l *Layout) Assign(below []Row, tryDocumented bool) {
	l.ByRole, l.unmatched, l.Documented = map[string]*Column{}, nil, false
	for _, c := range l.Columns {
		*c = Column{Header: c.Header, Offset: c.Offset, Key: c.Key}
		for i := 0; i < len(below) && len(c.Sample) < SampleRows; i++ {
			if cell := below[i].Cell(c.Offset); cell != "" {
				c.Sample = append(c.Sample, cell)
			}
		}
	}
	for _, choice := range l.choices {
		if c := l.lookUp(choice.column); c != nil {
			l.SetRole(c, choice.role)
			c.Named = true
		} else {
			l.unmatched = append(l.unmatched, choice.column)
		}
	}
	if tryDocumented && !l.assignDocumented() {
		l.Assign(below, false)
		return
	}
	for _, byName := range []bool{true, false} {
		for _, r := range l.Schema.Rules {
			l.apply(r, byName)
		}
	}
}

// SetRole gives a column a role.
func (l *Layout) SetRole(c *Column, role string) {
	c.Role = role
	if role != AsMetadata && role != asUnused {
		l.ByRole[role] = c
	}
}

// ClearRole leaves a role's column with none.
func (l *Layout) ClearRole(role string) {
	if c := l.ByRole[role]; c != nil {
		c.Role = ""
		delete(l.ByRole, role)
	}
}

// lookUp finds the column that the option names.
func (l *Layout) lookUp(name string) *Column {
	key, _ := keyAndUnit(name)
	number, _ := strconv.Atoi(name)
	for _, matches := range []func(*Column) bool{
		func(c *Column) bool { return strings.EqualFold(c.Text, strings.TrimSpace(name)) },
		func(c *Column) bool { return c.Key == key && key != "" },
		func(c *Column) bool { return c.Offset+1 == number },
	} {
		if i := slices.IndexFunc(l.Columns, matches); i >= 0 {
			return l.Columns[i]
		}
	}
	return nil
}

// assignDocumented gives out the documented names, and reports whether they are enough, and leave no doubt.
func (l *Layout) assignDocumented() bool {
	s := l.Schema
	for _, c := range l.Columns {
		for role := range s.Synonyms {
			if c.Role != "" || !s.IsDocumented(role, c.Key) || l.Has(role) && l.ByRole[role].Named {
				continue
			}
			if l.Has(role) {
				return false
			}
			l.SetRole(c, role)
			c.Documented = true
		}
	}
	for _, c := range l.Columns {
		for role, keys := range s.Fallbacks {
			if c.Role == "" && !l.Has(role) && slices.Contains(keys, c.Key) {
				l.SetRole(c, role)
				c.Documented = true
			}
		}
	}
	l.Documented = slices.ContainsFunc(s.DocumentedWhen, func(roles []string) bool { return l.HasAll(roles...) })
	return l.Documented
}

// apply gives out a rule's role: to a column that is called just that, or else to one that fits a pattern.
func (l *Layout) apply(r Rule, byName bool) {
	isIdentity := slices.Contains(l.Schema.Identities, r.Role)
	if isIdentity && (l.Documented || byName) {
		return
	}
	for _, c := range l.Guessable() {
		if c.Role != "" || !c.Known() {
			continue
		}
		role := r.roleOf(c)
		if role == "" || l.Has(role) || r.Except != nil && r.Except(c.Header) {
			continue
		}
		if byName && !strings.EqualFold(strings.ReplaceAll(c.Text, " ", "_"), role) || !byName && !c.Fits(r.Patterns...) {
			continue
		}
		if c.suits(r) {
			l.SetRole(c, role)
		} else if len(c.Sample) > 0 && !r.needsValues {
			c.rejectedRole = role
		}
	}
}

func (r Rule) roleOf(c *Column) string {
	role, numbered := strings.CutSuffix(r.Role, "#")
	switch {
	case numbered && c.Ordinal > 1:
		return fmt.Sprint(role, "_", c.Ordinal)
	case !strings.HasSuffix(role, "."):
		return role
	case KindOfLoad(c.Header) != "":
		return role + KindOfLoad(c.Header)
	}
	return ""
}

// suits reports whether at least half of the column's values suit a rule. The others are then mistakes, each with a fault.
func (c *Column) suits(r Rule) bool {
	suit, count := 0, 0
	for i := 0; i < len(c.Sample) && r.Accepts != nil; i++ {
		if r.Accepts(c.Sample[i]) {
			suit, count = suit+1, count+1
		} else if !IsBlank(c.Sample[i]) {
			count++
		}
		// Enough have been seen.
		if enough := 20; count >= enough && (suit == 0 || suit == count) {
			break
		}
	}
	return 2*suit >= count && (suit > 0 || !r.needsValues)
}

// AllDifferent reports whether no value of the column's sample is repeated.
func (c *Column) AllDifferent() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c.Sample)))) == len(c.Sample)
}

// Find returns the columns that have no role, and fit a pattern.
func (l *Layout) Find(patterns ...header.Pattern) []*Column {
	var found []*Column
	for _, c := range l.Columns {
		if c.Role == "" && c.Known() && c.Fits(patterns...) {
			found = append(found, c)
		}
	}
	return found
}

var (
	// LoadKinds are the kinds of load that many sheets have.
	LoadKinds  = []string{"weight", "volume", "pallets", "parcels", "crates", "cages"}
	kindOfUnit = map[string]string{"g": "weight", "t": "weight", "l": "volume"}
	ownKind    = regexp.MustCompile(`(?i)^(?:loads?|demand|capacity|capacities)[\s._:(]+(.+?)\)?$`)
)

// KindOfLoad returns what a column's amounts are of: a kind that many sheets have, or the user's own, as in load_frozen.
func KindOfLoad(h header.Header) string {
	if i := slices.IndexFunc(LoadKinds, func(kind string) bool { return h.Has(kind) }); i >= 0 {
		return LoadKinds[i]
	}
	if units := h.Units(); units != nil && kindOfUnit[units[0]] != "" && h.Index("unit "+units[0]) > 0 {
		return kindOfUnit[units[0]]
	}
	if m := ownKind.FindStringSubmatch(h.Text); m != nil && h.Without("quantity", "demand", "capacity", "max", "vehicle", "gross", "order", "delivery") != "" {
		return strings.ToLower(m[1])
	}
	return ""
}

// MostlyHas reports whether the column has values, and at least half of them pass a test.
func (c *Column) MostlyHas(test func(cell string) bool) bool {
	return c.suits(Rule{Accepts: test, needsValues: true})
}

// Guessable returns the columns whose role may be guessed.
func (l *Layout) Guessable() []*Column { return l.Columns[:min(len(l.Columns), mostGuessed)] }
