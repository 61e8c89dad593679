package cells

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/spelling"
	"priori/model"
)

// FinishReading completes the table's reading, and asks about the columns that look like rules and have no role.
func (t *Table) FinishReading() {
	t.askAboutUnused()
	t.listColumns()
}

// listColumns puts in the table's reading what each column is taken for, and what else it could be.
func (t *Table) listColumns() {
	reading := &t.Readings[t.reading]
	reading.Columns, reading.Option = nil, t.Schema.Option
	for _, c := range t.Guessable() {
		as := cmp.Or(c.Role, asUnused)
		if t.IsKept(c) {
			as = AsMetadata
		}
		if c.Text != "" || c.Role != "" || len(c.Sample) > 0 {
			reading.Columns = append(reading.Columns, model.ColumnReading{Column: c.Offset + 1, Header: Shortened(c.Text), As: as, Unit: c.Unit, Samples: c.examples()})
		}
	}
	if t.Schema.Option != "" {
		roles := slices.AppendSeq(t.Schema.offeredRoles(), maps.Keys(t.ByRole))
		slices.Sort(roles)
		reading.Roles = slices.Compact(roles)
	}
}

// examples returns the column's first few different values. They are copies, so that a reading does not keep the file in memory.
func (c *Column) examples() []string {
	const shown = 3
	var examples []string
	for i := 0; i < len(c.Sample) && len(examples) < shown; i++ {
		if example := Shortened(c.Sample[i]); !slices.Contains(examples, example) {
			examples = append(examples, strings.Clone(example))
		}
	}
	return examples
}

// AsOption is an argument of a message: the column's header, as it would be written in an option.
func (c *Column) AsOption() message.Shown { return message.As(c.Text, Shortened(c.Text)) }

// Shortened cuts a long header or cell to a length that suits a reading.
func Shortened(name string) string {
	const longest = 80
	if len(name) <= longest {
		return name
	}
	return strings.ToValidUTF8(name[:longest], "") + "…"
}

func (t *Table) askAboutUnused() {
	s, none := t.Schema, asUnused
	if s.KeepsOthers {
		none = AsMetadata
	}
	for _, c := range t.Columns {
		if c.Role != "" || len(c.Sample) == 0 || c.Text == "" {
			continue
		}
		if why := t.whyDoubtful(c); why.Code != "" {
			t.Ask(t.PlaceOf(c), s.Option, "unused_column_looks_like_rule",
				"the column {header:short} looks like a rule, and no plan keeps to it: {reason}. Say what it is with {option}=ROLE:{header}, or that it is none with {option}={ignore_role}:{header}",
				c.Text, why, s.Option, c.AsOption(), s.Option, none, c.AsOption())
		}
	}
}

// whyDoubtful says why a column with no role may be a rule, or returns the zero message.
func (t *Table) whyDoubtful(c *Column) message.Message {
	const shortestMisspelt = 5
	s := t.Schema
	free := slices.DeleteFunc(slices.Collect(maps.Keys(s.Synonyms)), t.Has)
	slices.Sort(free)
	switch suggestion := spelling.Nearest(c.Key, free); {
	case s.RuleWords == nil || c.Has("remark") || c.Fits("credit max") || strings.EqualFold(c.Text, "tags"):
		return message.Message{}
	case c.rejectedRole != "" && !t.Has(c.rejectedRole):
		return message.New("column_does_not_suit_role", "values such as {text:short} do not suit {role}", c.Sample[0], c.rejectedRole)
	case c.Has(s.RuleWords...) && !c.Fits(AddressParts...) && !c.Fits("party|place code|number|name|type / *"):
		return message.New("column_named_like_rule", "it has values such as {text:short}", c.Sample[0])
	case c.Fits("date / delivery stop") && (!IsDate(c.Sample[0]) || slices.ContainsFunc(c.Sample, func(cell string) bool { return WithoutTime(cell) != WithoutTime(c.Sample[0]) })):
		return message.New("column_has_days", "it has days such as {text:short}, and a plan is for one day", c.Sample[0])
	case !c.Known() && len(c.Key) >= shortestMisspelt && suggestion != "" && c.suits(Rule{Accepts: IsFigure}):
		return message.New("column_may_be_misspelt", "its name is not known, but is close to {suggestion:short}", suggestion)
	case slices.Contains(c.Units(), "min") && c.Without() == "" && c.MostlyHas(IsFigure):
		return message.New("column_has_minutes", "it has minutes, such as {text:short}, which may be the time at the stop", c.Sample[0])
	case c.MostlyHas(isClockOrRange), c.hasDottedClocks():
		return message.New("column_has_times", "it has times such as {text:short}", c.Sample[0])
	case c.Fits("weekday / delivery stop"):
		return message.New("column_has_weekdays", "it names a day of the week, and every row is planned for")
	case c.Fits("status|active|cancelled|count / party order vehicle flag") && slices.ContainsFunc(c.Sample, c.marksInactive):
		return message.New("column_marks_inactive_rows", "a row that has {text:short} is planned like any other", c.Sample[slices.IndexFunc(c.Sample, c.marksInactive)])
	case c.Fits("type / stop order delivery service") && slices.ContainsFunc(c.Sample, isPickup):
		return message.New("column_marks_pickups", "the amounts of a row that has {text:short} are delivered like any other, and a column pickup would take them back",
			c.Sample[slices.IndexFunc(c.Sample, isPickup)])
	case c.Fits("type / stop place") && slices.ContainsFunc(c.Sample, func(cell string) bool { return strings.EqualFold(cell, "end") }):
		return message.New("column_marks_route_end", "the row of the end is served like a customer, and a sheet of vehicles can end routes there")
	case c.Fits("measure / quantity weight volume") && slices.ContainsFunc(c.Sample, func(cell string) bool { return !SameName(cell, c.Sample[0]) }):
		return message.New("column_has_several_units", "it has several units, and the amounts are added up as if they had one")
	case !s.KeepsOthers && !c.Has("code", "number", "date") && c.MostlyHas(IsFigure):
		return message.New("column_has_numbers", "it has numbers such as {text:short}", c.Sample[0])
	}
	return message.Message{}
}

// dottedClock matches 07.00 and 8.30-12.30.
var dottedClock = regexp.MustCompile(`^([01]?\d|2[0-3])\.(00|15|30|45)$|^\d\d?\.[0-5]\d ?[-–] ?\d\d?\.[0-5]\d$`)

// hasDottedClocks tells such times from prices by a leading zero or a dash.
func (c *Column) hasDottedClocks() bool {
	return c.MostlyHas(dottedClock.MatchString) &&
		slices.ContainsFunc(c.Sample, func(cell string) bool {
			return len(cell) > len("0.00") && cell[0] == '0' || strings.ContainsAny(cell, "-–")
		})
}

func isPickup(cell string) bool { return header.Parse(cell).Fits("pickup / up") }

var outOfUse = regexp.MustCompile(`(?i)inactive|unavailable|off.?road|repair|maintenance|closed|blocked|on hold|gesperrt|werkstatt|defe[ck]t|baja|sospeso`)

// marksInactive reports whether a cell of a column such as "Status" or "Active" says that its row is not to be planned.
func (c *Column) marksInactive(cell string) bool {
	yes, isFlag := ParseFlag(cell)
	if isFlag && !IsBlank(cell) && !IsDigits(cell) || isFlag && c.Has("active", "cancelled") {
		return yes == c.Has("cancelled")
	}
	return VoidStatus.MatchString(cell) || outOfUse.MatchString(cell)
}

// mostKept is how many of a sheet's first columns can be kept as metadata.
const mostKept = 100

// IsKept reports whether a column becomes metadata. An address does, besides being looked up.
func (t *Table) IsKept(c *Column) bool {
	return t.Schema.KeepsOthers && c.Text != "" && c.Offset < mostKept && (c.Role == "" || c.Role == AsMetadata)
}
