package day

import (
	"cmp"
	"slices"

	"priori/internal/base/message"
	"priori/internal/base/numeric/tolerance"
	"priori/internal/day/drive"
	"priori/model"
)

// Totals are a day's figures, over all its vans.
type Totals struct {
	// Cost is that of the vans, and the skip cost of each stop that is left out.
	Cost float64
	// Distance includes the returns to reload, which add ReturnDistance.
	Distance, ReturnDistance float64
	// Duration is the time that the vans are out, and Load the demand that they deliver.
	Duration, Load float64
}

// Cost is what a van costs today. Its fixed cost is paid even if it stays in, as in a plan's
// expected cost. A spare is among a day's vans, and so is paid for, only if it goes out.
func (v *Van) Cost() float64 { return v.Vehicle.FixedCost + v.RunningCost }

// drive sets each van's figures, and the totals.
func (d *Day) drive() {
	for i := range d.Vans {
		van := &d.Vans[i]
		if len(van.Visits) > 0 {
			van.Figures = drive.Route(d.Problem, van.Vehicle.Tour(van.Visits), *cmp.Or(van.usualDeparture, &van.Vehicle.Day[0]))
		}
		d.Cost += van.Cost()
		d.Distance += van.Distance
		d.ReturnDistance += van.ReturnDistance
		d.Duration += van.Duration()
		d.Load += van.Load
	}
	for s, stop := range d.Stops {
		if price := d.skipCost(s); price != nil && stop.Van == NoVan {
			d.Cost += *price
		}
	}
}

// Violations lists the rules that a van's route breaks as it is driven.
func (d *Day) Violations(index int) (violations []model.Violation) {
	p, van := d.Problem, &d.Vans[index]
	// Those that no reload has a bearing on are as the model finds them.
	for _, v := range van.Vehicle.Tour(van.Visits).Violations(d.Label(index).Text, index) {
		if slices.Contains([]model.Rule{model.RuleCapacity, model.RuleSkills, model.RuleLocation}, v.Rule) {
			for i, id := range v.Customers {
				s, _ := p.Customer(id)
				v.Customers[i], v.Values = d.Stops[s].Customer, d.withCustomer(s, v.Values)
			}
			violations = append(violations, v)
		}
	}
	breaks := func(rule model.Rule, visits []model.Visit, code message.Code, template string, args ...any) {
		m := message.New(code, template, args...)
		violations = append(violations, model.Violation{
			Rule: rule, Route: &index, Customers: d.customersOf(visits), Message: "route " + d.Label(index).Text + ": " + m.Text, Code: string(code), Values: model.Values(m.Values),
		})
	}
	if limit := van.Vehicle.MaxDistance; van.Distance > tolerance.Limit(limit) {
		breaks(model.RuleMaxDistance, van.Visits, "route_too_long", "the day's distance of {distance} is over max_distance, which is {limit}", distance(p, van.Distance), distance(p, limit))
	}
	for i, stop := range van.Stops {
		if stop.Lateness > 0 {
			breaks(model.RuleWindow, van.Visits[i:i+1], "stop_late", "customer {customer:q} is reached {lateness} after its window closes", d.Stops[van.Visits[i].Customer].Customer, duration(p, stop.Lateness))
		}
	}
	if van.BreakLateness > 0 {
		breaks(model.RuleBreak, van.Visits, "break_late", "the break starts {lateness} after its window closes", duration(p, van.BreakLateness))
	}
	if van.PastShift > 0 {
		breaks(model.RuleWindow, van.Visits, "return_late", "the vehicle is back {lateness} after its shift ends", duration(p, van.PastShift))
	}
	if van.OverDuration > 0 {
		breaks(model.RuleMaxDuration, van.Visits, "route_takes_too_long", "it takes {duration} and max_duration is {limit}", duration(p, van.Duration()), duration(p, van.Vehicle.MaxDuration))
	}
	return violations
}

func (d *Day) customersOf(visits []model.Visit) []string {
	ids := make([]string, len(visits))
	for i, visit := range visits {
		ids[i] = d.Stops[visit.Customer].Customer
	}
	return ids
}
