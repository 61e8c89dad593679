package sheet

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/spelling"

	"priori/format/internal/header"
	"priori/model"
)

// describe completes the table's reading, and asks about the columns that look like rules and have no role.
func (t *table) describe() {
	t.askOfUnused()
	t.listColumns()
}

// listColumns puts in the table's reading what each column is taken for, and what else it could be.
func (t *table) listColumns() {
	reading := &t.Readings[t.reading]
	reading.Columns, reading.Option = nil, t.schema.option
	for _, c := range t.headers[:min(len(t.headers), mostGuessed)] {
		as := cmp.Or(c.role, asUnused)
		if t.isKept(c) {
			as = asMetadata
		}
		if c.Text != "" || c.role != "" || len(c.sample) > 0 {
			reading.Columns = append(reading.Columns, model.ColumnReading{Column: c.index + 1, Header: shortened(c.Text), As: as, Unit: c.unit, Samples: c.examples()})
		}
	}
	if t.schema.option != "" {
		roles := slices.AppendSeq(t.schema.offeredRoles(), maps.Keys(t.columns))
		slices.Sort(roles)
		reading.Roles = slices.Compact(roles)
	}
}

// examples returns the column's first few different values. They are copies, so that a reading does not keep the file in memory.
func (c *column) examples() []string {
	const shown = 3
	var examples []string
	for i := 0; i < len(c.sample) && len(examples) < shown; i++ {
		if example := shortened(c.sample[i]); !slices.Contains(examples, example) {
			examples = append(examples, strings.Clone(example))
		}
	}
	return examples
}

// asOption is an argument of a message: the column's header, as it would be written in an option.
func (c *column) asOption() message.Shown { return message.As(c.Text, shortened(c.Text)) }

func shortened(name string) string {
	const longest = 80
	if len(name) <= longest {
		return name
	}
	return strings.ToValidUTF8(name[:longest], "") + "…"
}

func (t *table) askOfUnused() {
	s, none := t.schema, asUnused
	if s.keepsOthers {
		none = asMetadata
	}
	for _, c := range t.headers {
		if c.role != "" || len(c.sample) == 0 || c.Text == "" {
			continue
		}
		if why := t.whyDoubtful(c); why.Code != "" {
			t.Ask(t.placeOf(c), s.option, "unused_column_looks_like_rule",
				"the column {header:short} looks like a rule, and no plan keeps to it: {reason}. Say what it is with {option}=ROLE:{header}, or that it is none with {option}={ignore_role}:{header}",
				c.Text, why, s.option, c.asOption(), s.option, none, c.asOption())
		}
	}
}

// whyDoubtful says why a column with no role may be a rule, or returns the zero message.
func (t *table) whyDoubtful(c *column) message.Message {
	const shortestMisspelt = 5
	s := t.schema
	free := slices.DeleteFunc(slices.Collect(maps.Keys(s.synonyms)), t.has)
	slices.Sort(free)
	switch suggestion := spelling.Nearest(c.key, free); {
	case s.ruleWords == nil || c.Has("remark") || c.Fits("credit max") || strings.EqualFold(c.Text, "tags"):
		return message.Message{}
	case c.failed != "" && !t.has(c.failed):
		return message.New("column_does_not_suit_role", "values such as {text:short} do not suit {role}", c.sample[0], c.failed)
	case c.Has(s.ruleWords...) && !c.Fits(addressParts...) && !c.Fits("party|place code|number|name|type / *"):
		return message.New("column_named_like_rule", "it has values such as {text:short}", c.sample[0])
	case c.Fits("date / delivery stop") && (!isDate(c.sample[0]) || slices.ContainsFunc(c.sample, func(cell string) bool { return withoutTime(cell) != withoutTime(c.sample[0]) })):
		return message.New("column_has_days", "it has days such as {text:short}, and a plan is for one day", c.sample[0])
	case !c.Known() && len(c.key) >= shortestMisspelt && suggestion != "" && c.bearsOut(rule{holds: isFigure}):
		return message.New("column_may_be_misspelt", "its name is not known, but is close to {suggestion:short}", suggestion)
	case c.bearsOut(rule{holds: isClockOrRange, needsValues: true}), c.hasDottedClocks():
		return message.New("column_has_times", "it has times such as {text:short}", c.sample[0])
	case c.Fits("weekday / delivery stop"):
		return message.New("column_has_weekdays", "it names a day of the week, and every row is planned for")
	case c.Fits("status|active|cancelled|count / party order vehicle flag") && slices.ContainsFunc(c.sample, c.rulesOut):
		return message.New("column_marks_inactive_rows", "a row that has {text:short} is planned like any other", c.sample[slices.IndexFunc(c.sample, c.rulesOut)])
	case c.Fits("type / stop order delivery service") && slices.ContainsFunc(c.sample, isPickup):
		return message.New("column_marks_pickups", "the amounts of a row that has {text:short} are delivered like any other, and a column pickup would take them back",
			c.sample[slices.IndexFunc(c.sample, isPickup)])
	case c.Fits("type / stop place") && slices.ContainsFunc(c.sample, func(cell string) bool { return strings.EqualFold(cell, "end") }):
		return message.New("column_marks_route_end", "the row of the end is served like a customer, and a sheet of vehicles can end routes there")
	case c.Fits("measure / quantity weight volume") && slices.ContainsFunc(c.sample, func(cell string) bool { return !sameName(cell, c.sample[0]) }):
		return message.New("column_has_several_units", "it has several units, and the amounts are added up as if they had one")
	case !s.keepsOthers && !c.Has("code", "number", "date") && c.bearsOut(rule{holds: isFigure, needsValues: true}):
		return message.New("column_has_numbers", "it has numbers such as {text:short}", c.sample[0])
	}
	return message.Message{}
}

// dottedClock matches 07.00 and 8.30-12.30.
var dottedClock = regexp.MustCompile(`^([01]?\d|2[0-3])\.(00|15|30|45)$|^\d\d?\.[0-5]\d ?[-–] ?\d\d?\.[0-5]\d$`)

// hasDottedClocks tells such times from prices by a leading zero or a dash.
func (c *column) hasDottedClocks() bool {
	return c.bearsOut(rule{holds: dottedClock.MatchString, needsValues: true}) &&
		slices.ContainsFunc(c.sample, func(cell string) bool {
			return len(cell) > len("0.00") && cell[0] == '0' || strings.ContainsAny(cell, "-–")
		})
}

func isPickup(cell string) bool { return header.Parse(cell).Fits("pickup / up") }

var outOfUse = regexp.MustCompile(`(?i)inactive|unavailable|off.?road|repair|maintenance|closed|blocked|on hold|gesperrt|werkstatt|defe[ck]t|baja|sospeso`)

// rulesOut reports whether a cell of a column such as "Status" or "Active" says that its row is not to be planned.
func (c *column) rulesOut(cell string) bool {
	yes, isFlag := flag(cell)
	if isFlag && !isBlank(cell) && !isDigits(cell) || isFlag && c.Has("active", "cancelled") {
		return yes == c.Has("cancelled")
	}
	return voidStatus.MatchString(cell) || outOfUse.MatchString(cell)
}
