// Package drive follows one vehicle through one day.
//
// [Route] gives all the figures of a known day. It is built on [Vehicle], which has the
// distance and the reloads alone, and is quick enough for thousands of simulated days.
package drive

import (
	"math"

	"priori/internal/base/segment"
	"priori/model"
)

// Vehicle drives one day's stops. The day's orders are known when it is loaded,
// so it goes back to its start just before the first stop that would not fit.
type Vehicle struct {
	Distance, Load float64
	// Returns counts the trips back to the start, and ReturnDistance is the part of the distance that they add.
	Returns        int
	ReturnDistance float64

	p    *model.Problem
	kind *model.Vehicle
	at   int // a location
	trip trip
	// served says that it has gone out.
	served bool
}

// trip is the load of the stops since the vehicle last left its start.
type trip struct {
	segment.Load
	// further has the total of each further kind of load.
	further []float64
}

// cargo is one stop's order. Its further loads are means, times proportion.
type cargo struct {
	delivery, pickup float64
	further          []float64
	proportion       float64
}

func (t *trip) add(c cargo) {
	t.Load = t.Merge(segment.StopLoad(c.delivery, c.pickup))
	for kind, mean := range c.further {
		t.further[kind] += c.proportion * mean
	}
}

// restart begins a new trip, with a share of one order on board.
func (t *trip) restart(c cargo, share float64) {
	t.Load = segment.Load{}
	clear(t.further)
	t.add(cargo{share * c.delivery, share * c.pickup, c.further, share * c.proportion})
}

// fullness returns the largest share that the trip takes of any of a vehicle's capacities.
func (t *trip) fullness(v *model.Vehicle) float64 {
	fullness := t.Peak / v.Limits[0]
	for kind, load := range t.further {
		fullness = max(fullness, load/v.Limits[kind+1])
	}
	return fullness
}

// Start returns a vehicle at its start.
func Start(p *model.Problem, kind *model.Vehicle) Vehicle {
	return Vehicle{p: p, kind: kind, at: kind.From, trip: trip{further: make([]float64, len(kind.Limits)-1)}}
}

// Reloads are the returns to its start that a vehicle makes for one stop.
type Reloads struct {
	// Before means that it comes to the stop by way of its start, which takes TimeBefore longer.
	Before     bool
	TimeBefore float64
	// RoundTrips are those that follow, in TimeAfter, for an order that is larger than the vehicle.
	RoundTrips int
	TimeAfter  float64
}

// Serve goes on to a stop, whose order is of this amount. Its further loads and its pickup are the customer's, times proportion.
func (v *Vehicle) Serve(stop model.Visit, amount, proportion float64) (reloads Reloads) {
	kind, start, to := v.kind, v.kind.From, stop.Location
	order := cargo{amount, proportion * v.p.Instance.Customers[stop.Customer].Pickup, v.p.Amounts(stop.Customer)[1:], proportion}
	direct, extra := kind.Distance(v.at, to), 0.0
	loaded := v.trip.fullness(kind) > 0
	v.trip.add(order)
	if loaded && v.trip.fullness(kind) > 1 {
		reloads.Before, reloads.TimeBefore = true, kind.Duration(v.at, start)+kind.Approach(start, to)-kind.Approach(v.at, to)
		extra = kind.Distance(v.at, start) + kind.Distance(start, to) - direct
		v.trip.restart(order, 1)
		v.Returns++
	}
	if fullness := v.trip.fullness(kind); fullness > 1 {
		reloads.RoundTrips = int(min(math.Ceil(fullness)-1, math.MaxInt32))
		trips := float64(reloads.RoundTrips)
		reloads.TimeAfter = trips * (kind.Duration(to, start) + kind.Approach(start, to))
		extra += trips * (kind.Distance(to, start) + kind.Distance(start, to))
		v.trip.restart(order, 1-trips/fullness)
		v.Returns += reloads.RoundTrips
	}
	v.at, v.served = to, true
	v.Load, v.Distance, v.ReturnDistance = v.Load+amount, v.Distance+direct+extra, v.ReturnDistance+extra
	return reloads
}

// Finish drives to the end, if the vehicle went out at all.
func (v *Vehicle) Finish() {
	if v.served {
		v.Distance += v.kind.Distance(v.at, v.kind.To)
	}
}
