package day

import (
	"maps"
	"slices"

	"priori/internal/base/message"
	"priori/internal/day/drive"
	"priori/internal/text/fault"
	"priori/model"
)

// warnOfGuesses tells where the day does not follow the orders to the letter.
func (r *Dispatcher) warnOfGuesses(d *Day, orders []stopOrder) {
	var several, added, away, unplaced, noDemand, noService []string
	for i := range orders {
		o := &orders[i]
		if o.usual != nil && o.awayFromItsLocations(r.p) {
			away = append(away, o.Customer)
		}
		if o.Elsewhere && !o.hasPlace() {
			unplaced = append(unplaced, o.Customer)
		}
		if o.usual == nil && o.estimated() && r.hasDemands {
			noDemand = append(noDemand, o.Customer)
		}
		if o.usual == nil && o.ServiceTime == nil && r.newcomer.ServiceTime > 0 {
			noService = append(noService, o.Customer)
		}
		if o.withUsual && o.hasAmounts() {
			added = append(added, o.Customer)
		}
		if o.number == 2 {
			several = append(several, o.Customer)
		}
	}
	if several != nil {
		d.warn("several_stops", "the orders of {customers:some} are at different places, or have windows that do not meet, and get a stop each", several)
	}
	if added != nil {
		d.warn("usual_order_added", "an order with no amount counts as the usual one, on top of the other orders of {customers:some}; if it adds nothing, give it a demand of 0", added)
	}
	if away != nil {
		d.warn("order_coordinates_unused",
			"the orders of {customers:some} have coordinates that are not the customer's, and are served at the usual place; for another, give the order its address too", away)
	}
	if unplaced != nil {
		d.warn("order_address_unplaced",
			"the orders of {customers:some} have another address than the customer's, and no coordinates: the driver is sent there, but the route is planned to the usual place", unplaced)
	}
	if noDemand != nil {
		d.warn("new_customer_demand_guessed", "new and with no demand, so taken to order a typical {demand:.4g}: {customers:some}", d.Type.DemandFactor*r.newcomer.Demand, noDemand)
	}
	if noService != nil {
		d.warn("new_customer_service_time_guessed", "new and with no service_time, so taken to need a typical {service_time}: {customers:some}", duration(r.p, r.newcomer.ServiceTime), noService)
	}
}

// warnOfProblem passes on the warnings that today's orders cause. Those of the instance itself are not said again every morning.
func (d *Day) warnOfProblem(whole *model.Problem, places []newPlace) {
	for _, warning := range d.Problem.WarningDetails {
		values := warning.Values.Map()
		aboutNewPlace := slices.ContainsFunc(places, func(place newPlace) bool { return mentions(values, place.ID) })
		if aboutNewPlace || warning.Code == "unlimited_loads" && !slices.Contains(whole.WarningDetails, warning) {
			d.Warnings = append(d.Warnings, warning)
		}
	}
}

// mentions reports whether an id is anywhere in a message's values.
func mentions(value any, id string) bool {
	switch value := value.(type) {
	case map[string]any:
		return mentions(slices.Collect(maps.Values(value)), id)
	case []any:
		return slices.ContainsFunc(value, func(entry any) bool { return mentions(entry, id) })
	}
	return value == id
}

// duration and distance are arguments of messages.
func duration(p *model.Problem, seconds float64) message.Shown {
	return message.As(seconds, p.FormatDuration(seconds))
}

func distance(p *model.Problem, length float64) message.Shown {
	return message.As(length, p.FormatDistance(length))
}

// LoadWarnings tell of a van's returns to reload. whole is the problem that the day was made from.
func (d *Day) LoadWarnings(index int, whole *model.Problem) (warnings []model.Fault) {
	van, route := &d.Vans[index], d.Label(index)
	for i, stop := range van.Stops {
		customer := d.Stops[van.Visits[i].Customer].Customer
		if stop.Before {
			warnings = append(warnings, fault.New("reload", "route {route}: the load is over capacity today, so the vehicle returns to the depot before customer {customer:q}", route, customer))
		}
		if stop.RoundTrips > 0 {
			warnings = append(warnings, fault.New("order_takes_several_trips",
				"route {route}: customer {customer:q} needs more than a vehicle holds, which takes {trips} more trips from the depot", route, customer, stop.RoundTrips))
		}
	}
	// On a day of no known type, an estimated amount is only a mean.
	if heaviest := d.heaviestType(van, whole); d.Type.ID == "" && d.returnsAt(van, heaviest.DemandFactor) > van.Returns {
		warnings = append(warnings, fault.New("heavy_day_would_overload",
			"route {route}: the loads are mean amounts; on a day of type {day_type:q} they are {factor} times as much, which is over capacity", route, heaviest.ID, heaviest.DemandFactor))
	}
	return warnings
}

// heaviestType returns the type with the largest demand factor on which all of a van's customers can order.
func (d *Day) heaviestType(van *Van, whole *model.Problem) model.DayType {
	heaviest := model.DayType{DemandFactor: 1}
	for k, dayType := range whole.DayTypes() {
		never := func(visit model.Visit) bool {
			c, known := whole.Customer(d.Stops[visit.Customer].Customer)
			return known && whole.Probability(c, k) == 0
		}
		if dayType.DemandFactor > heaviest.DemandFactor && !slices.ContainsFunc(van.Visits, never) {
			heaviest = dayType
		}
	}
	return heaviest
}

// returnsAt counts the returns to reload that a van would make if its estimated amounts were so many times as large.
func (d *Day) returnsAt(van *Van, factor float64) int {
	v := drive.Start(d.Problem, van.Vehicle)
	for _, visit := range van.Visits {
		times := 1.0
		if d.Stops[visit.Customer].Estimated {
			times = factor
		}
		v.Serve(visit, times*d.Problem.Instance.Customers[visit.Customer].Demand, times)
	}
	return v.Returns
}
