package lagrange

import (
	"context"
	"math"

	"priori/solver/internal/exact/levels"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// vehicle is a vehicle type and its tables. Its costs are in the solver's unit.
//
// A route that does not fill the vehicle leaves some levels unused. Half of them are put before the route and half
// after it. The route then starts at the same level when it is read backwards, or at one level higher.
type vehicle struct {
	*network.VehicleType
	layout *layout
	// capacity is the highest load level. sizes are by lane. A customer whom the type may not serve gets a size
	// above the capacity.
	capacity int
	sizes    []int
	// stepScales scale the temperature and the step sizes, by lane. They are the probabilities, but at least
	// leastStepScale.
	stepScales []float32
	// perUnit converts a distance of the graph to cost units. legCap is the most that a leg may cost.
	perUnit, legCap, fixedCost float64
	// barred marks, by pair of lanes, the planned arcs that break a rule. It is nil if no rule depends on the
	// order of the stops.
	barred []bool
	// directions has the tables by direction, and then by type of day.
	directions [][]*table

	// routes is indexed by the number of levels that a route leaves unused. priceRoutes writes the value of the
	// best such route there, and chooseRoutes replaces it by the number of such routes.
	routes []float64
	starts []float32
}

const leastStepScale = 0.05

func newVehicle(ctx context.Context, t *network.VehicleType, l *layout, loadLevels levels.Levels, unit, legCap float64) *vehicle {
	v := &vehicle{
		VehicleType: t, layout: l, capacity: loadLevels.Capacities[t.Type], sizes: make([]int, l.lanes), stepScales: make([]float32, l.lanes),
		perUnit: t.Scale / unit, legCap: legCap, fixedCost: t.Costs.Fixed / unit,
	}
	v.routes, v.starts = make([]float64, v.capacity), make([]float32, v.capacity+1)
	for lane, node := range l.nodeAt {
		v.stepScales[lane] = 1
		if node == noNode || lane == depotLane {
			continue
		}
		c := t.Nodes[node].Customer
		v.stepScales[lane], v.sizes[lane] = float32(max(t.Nodes[node].P, leastStepScale)), min(loadLevels.Sizes[c], v.capacity+1)
		if !t.Vehicle.May(t.Customers[c].Index) {
			v.sizes[lane] = v.capacity + 1
		}
	}
	reversible := v.findBarred(ctx) && t.Symmetric
	if reversible {
		v.unbarOneWays()
	}
	v.makeTables(reversible)
	return v
}

// makeTables makes a table for each type of day and, unless one table can serve for both, for each direction.
func (v *vehicle) makeTables(reversible bool) {
	v.directions = make([][]*table, 2)
	if reversible {
		v.directions = v.directions[:1]
	}
	for direction := range v.directions {
		for day, dayType := range v.DayTypes {
			t := newTable(v, dayType.P, dayType.Share/float64(len(v.directions)), direction == 1)
			v.directions[direction] = append(v.directions[direction], t)
			t.opposite = v.directions[0][day]
			t.opposite.opposite = t
		}
	}
}

// findBarred marks the planned arcs that break a rule. It reports whether so few are barred in only one direction
// that a table for each direction is not worth its time. If ctx ends it marks fewer, which keeps the bound valid.
func (v *vehicle) findBarred(ctx context.Context) (reversible bool) {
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

// unbarOneWays allows each arc whose reverse is allowed, so that both directions have the same costs.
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
	case a == b && from == depotLane:
		return 0, barredCost // The empty leg, on a day with no one present, is free. But no route is planned empty.
	case v.Nodes[a].Customer == v.Nodes[b].Customer:
		return barredCost, barredCost
	case v.barred != nil && v.barred[from*v.layout.lanes+to]:
		arc = barredCost
	}
	return min(v.perUnit*v.Distance(a, b), v.legCap), arc
}

// node returns a lane's node. The depot's lane stands for the vehicle type's own terminal.
func (v *vehicle) node(lane int) int {
	if node := v.layout.nodeAt[lane]; node != graph.Depot {
		return node
	}
	return v.Terminal
}

// priceRoutes reads from the tables the value of the best route for each number of unused levels. It is the fixed
// cost plus the mean over the types of day and the two directions.
func (v *vehicle) priceRoutes() {
	for unused := range v.routes {
		v.routes[unused] = v.fixedCost
		for day, dayType := range v.DayTypes {
			forward := v.directions[0][day]
			v.routes[unused] += dayType.Share * (forward.startValue(unused/2) + forward.opposite.startValue((unused+1)/2)) / 2
		}
	}
}

// chooseRoutes divides a number of vehicles among the routes, by the weights of a soft minimum over their values.
// If mayIdle, a vehicle may also stay at the depot, at a value of zero.
func (v *vehicle) chooseRoutes(vehicles, temperature float64, mayIdle bool) {
	idle := math.Inf(1)
	if mayIdle {
		idle = 0
	}
	least := idle
	for _, value := range v.routes {
		least = min(least, value)
	}
	sum := math.Exp2((least - idle) / temperature)
	for unused, value := range v.routes {
		v.routes[unused] = math.Exp2((least - value) / temperature)
		sum += v.routes[unused]
	}
	for unused := range v.routes {
		v.routes[unused] *= vehicles / sum
	}
}

// startsOf returns how many routes leave the depot at each level of a table.
func (v *vehicle) startsOf(t *table) []float32 {
	clear(v.starts)
	for unused, routes := range v.routes {
		low, high := unused/2, (unused+1)/2
		if t.backward {
			low = high
		} else if t.opposite != t {
			high = low
		}
		v.starts[low] += float32(routes / 2)
		v.starts[high] += float32(routes / 2)
	}
	return v.starts
}
