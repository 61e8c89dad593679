// Package drive follows one vehicle through one day. A given day, a simulated one and a replayed one all go by it.
package drive

import (
	"math"

	"priori/model"
)

// Vehicle drives one day's stops. The day's orders are known when it is loaded,
// so it goes back to its start just before the first stop that would not fit.
type Vehicle struct {
	Distance, Load float64
	// Returns counts the trips back to the start, and Detour is the part of the distance that they add.
	Returns int
	Detour  float64

	p    *model.Problem
	kind *model.Vehicle
	at   int // a location
	// Since it last left its start: the most that was on board, what it has
	// picked up, and what it has delivered of each further kind of load.
	peak, collected float64
	others          []float64
	served          bool
}

// Start returns a vehicle at its start.
func Start(p *model.Problem, kind *model.Vehicle) Vehicle {
	return Vehicle{p: p, kind: kind, at: kind.From, others: make([]float64, len(kind.Limits)-1)}
}

// Leg is how a vehicle came to a stop.
type Leg struct {
	// Reloaded means by way of its start, which took so much longer.
	Reloaded bool
	Delay    float64
	// Shuttles are the further round trips that an order larger than the vehicle took, in so much time.
	Shuttles    int
	ShuttleTime float64
}

// Serve goes on to a stop, whose order is of this amount. Its other loads and its pickup are in proportion.
func (v *Vehicle) Serve(stop model.Visit, amount, proportion float64) (leg Leg) {
	kind, home := v.kind, v.kind.From
	amounts, pickup := v.p.Amounts(stop.Customer)[1:], proportion*v.p.Instance.Customers[stop.Customer].Pickup
	direct, extra := kind.Distance(v.at, stop.Location), 0.0
	loaded := v.fullness() > 0
	v.take(amount, pickup, amounts, proportion)
	if loaded && v.fullness() > 1 {
		leg.Reloaded, leg.Delay = true, kind.Duration(v.at, home)+kind.Approach(home, stop.Location)-kind.Approach(v.at, stop.Location)
		extra = kind.Distance(v.at, home) + kind.Distance(home, stop.Location) - direct
		v.empty()
		v.take(amount, pickup, amounts, proportion)
		v.Returns++
	}
	if fullness := v.fullness(); fullness > 1 {
		leg.Shuttles = int(min(math.Ceil(fullness)-1, math.MaxInt32))
		trips := float64(leg.Shuttles)
		leg.ShuttleTime = trips * (kind.Duration(stop.Location, home) + kind.Duration(home, stop.Location))
		extra += trips * (kind.Distance(stop.Location, home) + kind.Distance(home, stop.Location))
		left := 1 - trips/fullness
		v.empty()
		v.take(left*amount, left*pickup, amounts, left*proportion)
		v.Returns += leg.Shuttles
	}
	v.at, v.served = stop.Location, true
	v.Load, v.Distance, v.Detour = v.Load+amount, v.Distance+direct+extra, v.Detour+extra
	return leg
}

// take counts one more stop, whose delivery has been on board all along.
func (v *Vehicle) take(amount, pickup float64, others []float64, proportion float64) {
	v.collected += pickup
	v.peak = max(v.peak+amount, v.collected)
	for kind, mean := range others {
		v.others[kind] += proportion * mean
	}
}

func (v *Vehicle) empty() {
	v.peak, v.collected = 0, 0
	clear(v.others)
}

// fullness returns the largest share of any capacity that is used.
func (v *Vehicle) fullness() float64 {
	fullness := v.peak / v.kind.Limits[0]
	for kind, load := range v.others {
		fullness = max(fullness, load/v.kind.Limits[kind+1])
	}
	return fullness
}

// Finish drives to the end, if the vehicle went out at all.
func (v *Vehicle) Finish() {
	if v.served {
		v.Distance += v.kind.Distance(v.at, v.kind.To)
	}
}
