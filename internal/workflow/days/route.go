package days

import (
	"math"
	"slices"

	"priori/internal/day"
	"priori/model"
)

// routeOf describes a van's day. It gives it times if the plan is timed, or if today's orders call for them.
func routeOf(today *day.Day, index int, orders []Order, timed bool) Route {
	van := &today.Vans[index]
	route := Route{
		Route: index, Name: van.Name, VehicleType: van.Vehicle.ID, Spare: van.Spare, Capacity: van.Vehicle.Capacity, Start: terminalAt(today.Problem, van.Vehicle.From),
		Distance: van.Distance, ReturnDistance: van.ReturnDistance, DepotReturns: van.Returns, Cost: van.Cost(), Load: van.Load, Lateness: van.Lateness,
	}
	if !van.Vehicle.Open {
		route.End = new(terminalAt(today.Problem, van.Vehicle.To))
	}
	for position := range van.Visits {
		route.add(stopOf(today, index, position, orders))
	}
	if !timed && !slices.ContainsFunc(route.Stops, func(stop Stop) bool { return stop.Windows != nil || stop.ServiceTime > 0 }) && van.Lateness == 0 {
		return route
	}
	route.Departure, route.Return, route.Duration, route.Break = &van.Departure, &van.Return, new(van.Duration()), van.Break
	for i, times := range van.Stops {
		stop := &route.Stops[i]
		stop.Arrival, stop.Wait, stop.LocationServiceTime, stop.Lateness = &times.Arrival, times.Wait, times.LocationService, times.Lateness
	}
	return route
}

func (r *Route) add(stop Stop) {
	r.Stops, r.Pickup = append(r.Stops, stop), r.Pickup+stop.Pickup
	for kind, amount := range stop.Loads {
		if r.Loads == nil {
			r.Loads = map[string]float64{}
		}
		r.Loads[kind] += amount
	}
}

func terminalAt(p *model.Problem, location int) Terminal {
	l := &p.Instance.Locations[location]
	return Terminal{l.ID, Place{l.Lat, l.Lon, l.X, l.Y, l.Metadata}}
}

// stopOf describes the stop at a position of a van's route, but for its times.
func stopOf(today *day.Day, van, position int, orders []Order) Stop {
	p, visit := today.Problem, today.Vans[van].Visits[position]
	c, given, at := &p.Instance.Customers[visit.Customer], &today.Stops[visit.Customer], terminalAt(p, visit.Location)
	stop := Stop{
		Stop: model.Stop{Customer: given.Customer, Location: at.Location}, Place: at.Place, Metadata: metadataOf(c.Metadata, orders, given.Orders),
		Demand: c.Demand, Loads: c.Loads, Pickup: c.Pickup, Estimated: given.Estimated, ServiceTime: c.ServiceTime,
		New: given.RegularVan == day.NoVan, ReloadBefore: today.Vans[van].Stops[position].Before, RoundTrips: today.Vans[van].Stops[position].RoundTrips,
	}
	stop.Address, stop.Unplaced = addressOf(c.Metadata, at.LocationMetadata, orders, given.Orders)
	if windows := p.Windows(visit.Customer, visit.Location); !math.IsInf(windows[0][1], 1) {
		stop.Windows = windows
	}
	if !stop.New && given.RegularVan != van {
		stop.MovedFrom = today.Name(given.RegularVan)
	}
	return stop
}
