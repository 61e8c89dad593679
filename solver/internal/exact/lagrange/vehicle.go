package lagrange

import (
	"context"
	"math"

	"priori/solver/internal/exact/levels"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// vehicle is a vehicle type and its drivers. Its costs are in the solver's unit.
//
// The tables have room to spare for a route that does not fill the vehicle. Such a route is
// put in the middle, so that it lies at the same levels when it is read backwards, or one higher.
type vehicle struct {
	*network.VehicleType
	layout *layout
	// top is the highest level. sizes are by lane, and are above it for a customer whom the type may not serve.
	top   int
	sizes []int
	// chances scale the heat and the steps, by lane. They are the probabilities, but not too near zero.
	chances []float32
	// perUnit turns the graph's distances into the solver's, and dearest caps them.
	perUnit, dearest, fixedCost float64
	// barred marks, by pair of lanes, the planned arcs that break a rule. It is nil if none can.
	barred []bool
	// sides has the drivers by direction, and then by type of day.
	sides [][]*table

	// routes has, by spare levels, a route's value and then the number of such routes.
	routes []float64
	starts []float32
}

const leastChance = 0.05

func newVehicle(ctx context.Context, t *network.VehicleType, l *layout, room levels.Levels, unit, dearest float64) *vehicle {
	v := &vehicle{
		VehicleType: t, layout: l, top: room.Tops[t.Type], sizes: make([]int, l.lanes), chances: make([]float32, l.lanes),
		perUnit: t.Scale / unit, dearest: dearest, fixedCost: t.Costs.Fixed / unit,
	}
	v.routes, v.starts = make([]float64, v.top), make([]float32, v.top+1)
	for lane, node := range l.nodeAt {
		v.chances[lane] = 1
		if node == vacant || lane == home {
			continue
		}
		c := t.Nodes[node].Customer
		v.chances[lane], v.sizes[lane] = float32(max(t.Nodes[node].P, leastChance)), min(room.Sizes[c], v.top+1)
		if !t.Vehicle.May(t.Customers[c].Index) {
			v.sizes[lane] = v.top + 1
		}
	}
	twoWay := v.findBarred(ctx) && t.Symmetric
	if twoWay {
		v.unbarOneWays()
	}
	v.hire(twoWay)
	return v
}

// hire makes a driver for each type of day and, unless one can stand for both, for each direction.
func (v *vehicle) hire(twoWay bool) {
	v.sides = make([][]*table, 2)
	if twoWay {
		v.sides = v.sides[:1]
	}
	for side := range v.sides {
		for day, dayType := range v.DayTypes {
			t := newTable(v, dayType.P, dayType.Share/float64(len(v.sides)), side == 1)
			v.sides[side] = append(v.sides[side], t)
			t.twin = v.sides[0][day]
			t.twin.twin = t
		}
	}
}

// findBarred reports whether few enough arcs are one-way that they are not worth a second driver. If ctx ends, it bars fewer.
func (v *vehicle) findBarred(ctx context.Context) (twoWay bool) {
	const mostOneWay = 0.25
	if !v.Rules.Ordered() {
		return true
	}
	l, oneWay := v.layout, 0
	v.barred = make([]bool, l.lanes*l.lanes)
	for from := width; from < l.end && ctx.Err() == nil; from++ {
		for to := width; to < from; to++ {
			a, b := l.nodeAt[from], l.nodeAt[to]
			there, back := !v.Rules.Drivable([]int{a, b}), !v.Rules.Drivable([]int{b, a})
			v.barred[from*l.lanes+to], v.barred[to*l.lanes+from] = there, back
			if there != back {
				oneWay += 2
			}
		}
	}
	return float64(oneWay) <= mostOneWay*float64(l.end*l.end)
}

func (v *vehicle) unbarOneWays() {
	n := v.layout.lanes
	for i := range v.barred {
		v.barred[i] = v.barred[i] && v.barred[i%n*n+i/n]
	}
}

// cost returns what a leg and a planned arc between two lanes cost.
func (v *vehicle) cost(from, to int) (leg, arc float64) {
	a, b := v.node(from), v.node(to)
	switch {
	case a == b && from == home:
		return 0, never // On a day with no stop the vehicle stays, but a route has a customer.
	case v.Nodes[a].Customer == v.Nodes[b].Customer:
		return never, never
	case v.barred != nil && v.barred[from*v.layout.lanes+to]:
		arc = never
	}
	return min(v.perUnit*v.Distance(a, b), v.dearest), arc
}

func (v *vehicle) node(lane int) int {
	if node := v.layout.nodeAt[lane]; node != graph.Depot {
		return node
	}
	return v.Terminal
}

// price reads the value of a route with each number of spare levels off the drivers' tables.
func (v *vehicle) price() {
	for spare := range v.routes {
		v.routes[spare] = v.fixedCost
		for day, dayType := range v.DayTypes {
			ahead := v.sides[0][day]
			v.routes[spare] += dayType.Share * (ahead.start(spare/2) + ahead.twin.start((spare+1)/2)) / 2
		}
	}
}

// choose turns the routes' values into their numbers, for so many vehicles that each take a soft minimum.
func (v *vehicle) choose(vehicles, heat float64, mayIdle bool) {
	idle := math.Inf(1)
	if mayIdle {
		idle = 0
	}
	least := idle
	for _, value := range v.routes {
		least = min(least, value)
	}
	sum := math.Exp2((least - idle) / heat)
	for spare, value := range v.routes {
		v.routes[spare] = math.Exp2((least - value) / heat)
		sum += v.routes[spare]
	}
	for spare := range v.routes {
		v.routes[spare] *= vehicles / sum
	}
}

// startsOf returns how many of a driver's routes set out at each level.
func (v *vehicle) startsOf(t *table) []float32 {
	clear(v.starts)
	for spare, routes := range v.routes {
		low, high := spare/2, (spare+1)/2
		if t.backward {
			low = high
		} else if t.twin != t {
			high = low
		}
		v.starts[low] += float32(routes / 2)
		v.starts[high] += float32(routes / 2)
	}
	return v.starts
}
