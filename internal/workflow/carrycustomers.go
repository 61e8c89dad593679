package workflow

import (
	"cmp"
	"slices"
	"strings"

	"priori/format"
	"priori/internal/day"
	"priori/internal/text/fault"
	"priori/internal/text/spelling"
	"priori/model"
)

// customerField is something that a list of customers may say nothing of. It then carries over as a whole:
// an empty cell in a column that is there means that the customer has none.
type customerField struct {
	name string
	// roles start the roles of the columns that state it.
	roles []string
	has   func(*model.Customer) bool
	take  func(to, from *model.Customer)
}

var windows = customerField{
	"window", []string{"window", "earliest", "latest", "opens", "closes"}, func(c *model.Customer) bool { return c.Window != nil || c.Windows != nil },
	func(to, from *model.Customer) { to.Window, to.Windows = from.Window, from.Windows },
}

var customerFields = []customerField{
	windows,
	{"service_time", []string{"service_time"}, func(c *model.Customer) bool { return c.ServiceTime > 0 }, func(to, from *model.Customer) { to.ServiceTime = from.ServiceTime }},
	{"loads", []string{"loads."}, func(c *model.Customer) bool { return c.Loads != nil }, func(to, from *model.Customer) { to.Loads = from.Loads }},
	{"pickup", []string{"pickup"}, func(c *model.Customer) bool { return c.Pickup > 0 }, func(to, from *model.Customer) { to.Pickup = from.Pickup }},
	{"skills", []string{"skills"}, func(c *model.Customer) bool { return c.Skills != nil }, func(to, from *model.Customer) { to.Skills = from.Skills }},
	{"skip_cost", []string{"skip_cost"}, func(c *model.Customer) bool { return c.SkipCost != nil }, func(to, from *model.Customer) { to.SkipCost = from.SkipCost }},
}

var chances = customerField{
	"probability", []string{"probability"}, func(c *model.Customer) bool { return c.Probability != 1 || c.Probabilities != nil },
	func(to, from *model.Customer) {
		to.Probability, to.Probabilities = from.Probability, from.Probabilities
	},
}

func (f customerField) isIn(customers []model.Customer, readings []model.Reading) bool {
	states := func(column model.ColumnReading) bool {
		return slices.ContainsFunc(f.roles, func(role string) bool { return strings.HasPrefix(column.As, role) })
	}
	return slices.ContainsFunc(customers, func(c model.Customer) bool { return f.has(&c) }) ||
		slices.ContainsFunc(readings, func(r model.Reading) bool { return r.Kind == "customers" && slices.ContainsFunc(r.Columns, states) })
}

// carryCustomers gives those who were customers before what the new list does not state. refits says that a history will give the chances.
func carryCustomers(doc *format.Document, earlier *model.Instance, readings []model.Reading, refits bool) (warnings []model.Fault) {
	in, before := doc.Instance, earlierSelves(doc.Instance, earlier)
	var carried []string
	carry := func(f customerField) bool {
		if f.isIn(in.Customers, readings) || !f.isIn(earlier.Customers, nil) {
			return false
		}
		for i, old := range before {
			if old != nil {
				f.take(&in.Customers[i], old)
			}
		}
		carried = append(carried, f.name)
		return true
	}
	for _, f := range customerFields {
		carry(f)
	}
	if slices.Contains(carried, "service_time") {
		warnings = giveNewcomersAServiceTime(in, earlier, before)
	}
	if carryMetadata(in, before, readings) {
		carried = append(carried, "metadata")
	}
	if !windows.isIn(nil, readings) {
		carryLocations(in, earlier)
	}
	statesChances := chances.isIn(in.Customers, readings)
	hasChances := (!refits || earlier.FittedUntil == "") && carry(chances)
	// A fit can find that everyone always orders, and then has no chances to carry over.
	if !refits && (hasChances || !statesChances && earlier.FittedUntil != "") {
		in.DayTypes, in.DaySpread, in.FittedUntil, in.FittedWeekday = earlier.DayTypes, earlier.DaySpread, earlier.FittedUntil, earlier.FittedWeekday
	}
	hasDemands := carryDemands(doc, earlier, before)
	if hasDemands && !refits {
		carried = append(carried, "demand")
	}
	if carried != nil {
		warnings = append(warnings, fault.New("carried_over", "the new list does not have these, so each customer keeps its own: {fields:some}", carried))
	}
	if !refits && (hasChances || hasDemands) {
		warnings = append(warnings, makeNewcomersTypical(doc, earlier, before, hasChances)...)
	}
	return warnings
}

// earlierSelves returns each customer as it was before, or nil for someone new.
func earlierSelves(in, earlier *model.Instance) []*model.Customer {
	ids, byID := spelling.Customers(earlier), make(map[string]*model.Customer, len(earlier.Customers))
	for i, c := range earlier.Customers {
		byID[c.ID] = &earlier.Customers[i]
	}
	before := make([]*model.Customer, len(in.Customers))
	for i, c := range in.Customers {
		before[i] = byID[ids.Usual(c.ID)]
	}
	return before
}

// carryLocations keeps the hours of the places themselves, if no place in the new list has any. The depot's have been seen to.
func carryLocations(in, earlier *model.Instance) {
	if slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.ID != in.Depot && (l.Window != nil || l.Windows != nil) }) {
		return
	}
	byID := make(map[string]model.Location, len(earlier.Locations))
	for _, l := range earlier.Locations {
		byID[l.ID] = l
	}
	for i, l := range in.Locations {
		if old := byID[l.ID]; l.ID != in.Depot {
			in.Locations[i].Window, in.Locations[i].Windows, in.Locations[i].ServiceTime = old.Window, old.Windows, cmp.Or(l.ServiceTime, old.ServiceTime)
		}
	}
}

func setOf(ids []string) map[string]bool {
	set := make(map[string]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// carryDemands gives those with no demand their earlier one, and reports whether there was any. One that was fitted stays open to a newer history.
func carryDemands(doc *format.Document, earlier *model.Instance, before []*model.Customer) (carried bool) {
	in, lacks, fitted := doc.Instance, setOf(doc.NoDemand), setOf(earlier.FittedDemands)
	for i, old := range before {
		c := &in.Customers[i]
		if old == nil {
			continue
		}
		c.DemandSpread = cmp.Or(c.DemandSpread, old.DemandSpread)
		if !lacks[c.ID] || old.Demand == 1 {
			continue
		}
		c.Demand, carried = old.Demand, true
		// A fitted instance of store format 1 or 2 has no list of them. The new list states no demand, so a history may give it.
		if lacks[c.ID] = fitted[old.ID] || earlier.FittedUntil != "" && earlier.FittedDemands == nil; lacks[c.ID] {
			in.FittedDemands = append(in.FittedDemands, c.ID)
		}
	}
	doc.NoDemand = slices.DeleteFunc(slices.Clone(doc.NoDemand), func(id string) bool { return !lacks[id] })
	return carried
}

// makeNewcomersTypical gives someone new, of whom nothing is known, the median demand and the median chance. A default of 1 would mean nothing beside those.
func makeNewcomersTypical(doc *format.Document, earlier *model.Instance, before []*model.Customer, withChance bool) []model.Fault {
	byChance := day.MedianCustomer(earlier, func(c *model.Customer) float64 { return c.Probability })
	byDemand := day.MedianCustomer(earlier, func(c *model.Customer) float64 { return c.Demand })
	in, lacks := doc.Instance, setOf(doc.NoDemand)
	var newcomers []string
	for i := range in.Customers {
		c := &in.Customers[i]
		if before[i] != nil || !withChance && !lacks[c.ID] {
			continue
		}
		if newcomers = append(newcomers, c.ID); withChance {
			c.Probability = byChance.Probability
		}
		if lacks[c.ID] {
			c.Demand, c.DemandSpread, in.FittedDemands = byDemand.Demand, byDemand.DemandSpread, append(in.FittedDemands, c.ID)
		}
	}
	if newcomers == nil {
		return nil
	}
	return []model.Fault{fault.New("newcomers_taken_as_typical", "new and with no history, so taken to order as a typical customer does: {customers:some}", newcomers)}
}

// giveNewcomersAServiceTime is for a list with no service times, in which everyone else has kept theirs.
func giveNewcomersAServiceTime(in, earlier *model.Instance, before []*model.Customer) []model.Fault {
	typical := day.TypicalCustomer(earlier).ServiceTime
	var newcomers []string
	for i, old := range before {
		if old == nil && typical > 0 {
			in.Customers[i].ServiceTime, newcomers = typical, append(newcomers, in.Customers[i].ID)
		}
	}
	if newcomers == nil {
		return nil
	}
	return []model.Fault{fault.New("newcomers_service_time_guessed", "new, so their stops are taken to last a typical {service_time} s: {customers:some}", typical, newcomers)}
}
