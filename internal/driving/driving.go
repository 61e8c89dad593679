// Package driving follows one vehicle through one day. A given day, a simulated one and a replayed one all go by it.
package driving

import (
	"math"

	"priori/internal/numeric/tolerance"
	"priori/model"
)

// Visits returns the stops of a priced route by index.
func Visits(p *model.Problem, route model.Route) []model.Visit {
	visits := make([]model.Visit, len(route.Stops))
	for i, stop := range route.Stops {
		visits[i].Customer, _ = p.Customer(stop.Customer)
		visits[i].Location, _ = p.Location(stop.Location)
	}
	return visits
}

// Vehicle drives one day's stops. The day's orders are known when it is loaded,
// so it goes back to the depot just before the first stop that would not fit.
type Vehicle struct {
	// At is the location where it stands.
	At             int
	Distance, Load float64
	// Returns counts the trips back to the depot, and Detour is the part of the distance that they add.
	Returns int
	Detour  float64

	p    *model.Problem
	used float64 // of the capacity, since it was last at the depot
}

// Start returns a vehicle at the depot.
func Start(p *model.Problem) Vehicle { return Vehicle{p: p, At: p.Depot()} }

// Serve goes on to a location. It reports whether that was by way of the depot, and
// how many more round trips an amount larger than the vehicle took.
func (v *Vehicle) Serve(location int, amount float64) (reloaded bool, shuttles int) {
	p := v.p
	capacity, depot := tolerance.Limit(p.Instance.Fleet.Capacity), p.Depot()
	direct, extra := p.Distance(v.At, location), 0.0
	reloaded = v.used > 0 && v.used+amount > capacity
	if reloaded {
		extra, v.used = p.Distance(v.At, depot)+p.Distance(depot, location)-direct, 0
		v.Returns++
	}
	v.used += amount
	if v.used > capacity {
		shuttles = int(min(math.Ceil(amount/capacity)-1, math.MaxInt32))
		extra += float64(shuttles) * (p.Distance(location, depot) + p.Distance(depot, location))
		v.used, v.Returns = amount-float64(shuttles)*p.Instance.Fleet.Capacity, v.Returns+shuttles
	}
	v.At, v.Load, v.Distance, v.Detour = location, v.Load+amount, v.Distance+direct+extra, v.Detour+extra
	return reloaded, shuttles
}

// Finish drives home.
func (v *Vehicle) Finish() { v.Distance += v.p.Distance(v.At, v.p.Depot()) }
