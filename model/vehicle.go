package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"priori/internal/base/message"
	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/tolerance"
)

// Nowhere is the end of an open route. It is no distance from any location.
const Nowhere = -1

// Vehicle is a [VehicleType] by index, with its defaults filled in. An instance
// with no types has one, made of its fleet, whose ID is empty. Do not change it.
type Vehicle struct {
	VehicleType
	// From and To are the locations where its routes start and end.
	From, To int
	// Day is when it may be out: within its shift, after its start opens and before its end closes.
	Day Window
	// Limits has its capacity for each kind of load, as in [Problem.Amounts], with their tolerance. One may be infinite.
	Limits []float64
	// Route is the name of the initial plan's route that it drives, if it is one of the [Problem.Crews] that does.
	Route string

	p *Problem
	// origin is set for the crews alone: the index of that route, or noRoute.
	origin *int
	// risks has a calculator for each kind of load and, last, one for the pickups.
	risks []func() *overload.Calculator
	// largerRisk is for the larger of each customer's demand and pickup.
	largerRisk func() *overload.Calculator
}

// fleet is an instance's vehicles and loads, by index.
type fleet struct {
	vehicles []*Vehicle
	// kinds names the further kinds of load that some vehicle limits.
	kinds []string
	// amounts has, by customer, its demand and then its load of each kind.
	amounts    []float64
	hasPickups bool
	sample     func() *overload.Sample
	// obstacles says, by customer, why no vehicle can serve it, if none can.
	obstacles func() []Faults
}

func (p *Problem) indexFleet() {
	in := p.Instance
	types := in.VehicleTypes
	if len(types) == 0 {
		f := in.Fleet
		types = []VehicleType{{Count: f.Vehicles, Capacity: f.Capacity, MaxDuration: f.MaxDuration, MaxDistance: f.MaxDistance}}
	}
	p.kinds = kindsOf(types)
	p.amounts = make([]float64, 0, len(in.Customers)*(1+len(p.kinds)))
	for _, c := range in.Customers {
		p.amounts, p.hasPickups = append(p.amounts, c.Demand), p.hasPickups || c.Pickup > 0
		for _, kind := range p.kinds {
			p.amounts = append(p.amounts, c.Loads[kind])
		}
	}
	// Types that are alike in a kind's limit share its calculator.
	type kindLimit struct {
		kind  int
		limit float64
	}
	calculators := map[kindLimit]func() *overload.Calculator{}
	calculator := func(kind int, limit float64) func() *overload.Calculator {
		key := kindLimit{kind, limit}
		if calculators[key] == nil {
			calculators[key] = sync.OnceValue(func() *overload.Calculator { return overload.NewCalculator(p.ordersOf(kind), limit, len(calculators)) })
		}
		return calculators[key]
	}
	for _, t := range types {
		v := p.newVehicle(t)
		for kind, limit := range append(slices.Clip(v.Limits), v.Limits[0]) {
			v.risks = append(v.risks, calculator(kind, limit))
		}
		if p.hasPickups {
			v.largerRisk = calculator(p.pickupKind()+1, v.Limits[0])
		}
		p.vehicles = append(p.vehicles, v)
	}
	p.sample = sync.OnceValue(func() *overload.Sample {
		return overload.NewSample(p.orders, func(c int) string { return in.Customers[c].ID })
	})
	p.obstacles = sync.OnceValue(p.findObstacles)
}

func kindsOf(types []VehicleType) []string {
	kinds := map[string]bool{}
	for _, t := range types {
		for kind := range t.Capacities {
			kinds[kind] = true
		}
	}
	return slices.Sorted(maps.Keys(kinds))
}

// pickupKind is the kind after the last, which stands for the pickups.
func (p *Problem) pickupKind() int { return 1 + len(p.kinds) }

// amountOf returns a customer's mean amount of a kind. After the pickups comes the larger of demand and pickup.
func (p *Problem) amountOf(customer, kind int) float64 {
	switch c := &p.Instance.Customers[customer]; {
	case kind < p.pickupKind():
		return p.Amounts(customer)[kind]
	case kind == p.pickupKind():
		return c.Pickup
	default:
		return max(c.Demand, c.Pickup)
	}
}

// ordersOf returns the model of one kind of load, as in amountOf.
func (p *Problem) ordersOf(kind int) overload.Model {
	m := p.orders
	if kind == 0 {
		return m
	}
	m.Amounts = slices.Clone(m.Amounts)
	for c := range m.Amounts {
		m.Amounts[c].Mean = p.amountOf(c, kind)
	}
	return m
}

func (p *Problem) newVehicle(t VehicleType) *Vehicle {
	in := p.Instance
	t.Start = cmp.Or(t.Start, in.Depot)
	t.Speed, t.DistanceCost = cmp.Or(t.Speed, p.speed), cmp.Or(t.DistanceCost, new(1.0))
	v := &Vehicle{VehicleType: t, p: p, From: p.locations[t.Start], To: Nowhere, Limits: []float64{tolerance.Limit(t.Capacity)}}
	for _, kind := range p.kinds {
		v.Limits = append(v.Limits, tolerance.Limit(t.Capacities[kind]))
	}
	opening := in.Locations[v.From].Window
	v.Day = *cmp.Or(t.Shift, opening, &Window{0, math.Inf(1)})
	if opening != nil {
		v.Day[0] = max(v.Day[0], opening[0])
	}
	if !t.Open {
		v.End = cmp.Or(t.End, t.Start)
		v.To = p.locations[v.End]
		if closing := in.Locations[v.To].Window; closing != nil {
			v.Day[1] = min(v.Day[1], closing[1])
		}
	}
	return v
}

// Vehicles returns the vehicle types, in the instance's order. There is at least one.
func (p *Problem) Vehicles() []*Vehicle { return p.vehicles }

// Vehicle returns the index of the vehicle type with this id. If there is only one, it needs no id.
func (p *Problem) Vehicle(id string) (index int, ok bool) {
	index = slices.IndexFunc(p.vehicles, func(v *Vehicle) bool { return v.ID == id || id == "" && len(p.vehicles) == 1 })
	return max(index, 0), index >= 0
}

// Amounts returns a customer's demand, and then its load of each further kind that some vehicle limits. Do not change them.
func (p *Problem) Amounts(customer int) []float64 {
	width := 1 + len(p.kinds)
	return p.amounts[customer*width:][:width]
}

// Distance is [Problem.Distance], where to may be [Nowhere].
func (v *Vehicle) Distance(from, to int) float64 {
	if to == Nowhere {
		return 0
	}
	return v.p.Distance(from, to)
}

// Duration returns the vehicle's driving time between two locations, where to may be [Nowhere].
func (v *Vehicle) Duration(from, to int) float64 {
	switch {
	case from == to || to == Nowhere:
		return 0
	case v.p.Instance.Durations != nil:
		return v.p.durations.leg(from, to)
	}
	return v.p.Distance(from, to) / v.Speed
}

// Approach returns the time from leaving one location until a customer can be
// served at another: the drive, and the location's own service time.
func (v *Vehicle) Approach(from, to int) float64 {
	if from == to {
		return 0
	}
	return v.Duration(from, to) + v.p.Instance.Locations[to].ServiceTime
}

// lacks returns a skill that a customer needs and the vehicle does not have, if there is one.
func (v *Vehicle) lacks(customer int) (skill string, lacking bool) {
	for _, skill := range v.p.Instance.Customers[customer].Skills {
		if !slices.Contains(v.Skills, skill) {
			return skill, true
		}
	}
	return "", false
}

// May reports whether the vehicle has a customer's skills and a road to it, and the customer
// is neither pinned to another crew nor one whom no vehicle can serve.
func (v *Vehicle) May(customer int) bool {
	_, lacking := v.lacks(customer)
	return !lacking && v.hasRoadTo(customer) && v.honoursPin(customer) && (!v.p.optional(customer) || v.p.obstacles()[customer] == nil)
}

// hasRoadTo looks at one of a customer's locations, since a vehicle with its skills reaches all of them or none.
func (v *Vehicle) hasRoadTo(customer int) bool {
	return v.reaches(v.p.locations[v.p.Instance.Customers[customer].Locations[0]])
}

// optional reports whether a plan may leave a customer out.
func (p *Problem) optional(customer int) bool {
	return p.Instance.Partial || p.SkipCost(customer) != nil
}

// SkipCost returns a customer's skip cost, unless a pin holds it to its route.
func (p *Problem) SkipCost(customer int) *float64 {
	if p.pinnedTo(customer) != noRoute {
		return nil
	}
	return p.Instance.Customers[customer].SkipCost
}

// ofType names the vehicle type in a message, after a noun, if the instance has types.
func (v *Vehicle) ofType() message.Shown {
	if v.ID == "" {
		return message.Shown{}
	}
	return message.As(v.ID, fmt.Sprintf(" of type %q", v.ID))
}

// closing says what ends the vehicle's day, and when.
func (v *Vehicle) closing() message.Message {
	end := v.p.asTime(v.Day[1])
	switch locations := v.p.Instance.Locations; {
	case v.Shift != nil && v.Shift[1] == v.Day[1]:
		return message.New("shift_ends", "the shift ends at {time}", end)
	case v.From == v.To:
		return message.New("depot_closes", "the depot's window closes at {time}", end)
	case !v.Open && locations[v.To].Window != nil && locations[v.To].Window[1] == v.Day[1]:
		return message.New("end_closes", "its end, {location:q}, closes at {time}", v.End, end)
	}
	return message.New("start_closes", "its shift, which by default is the window of its start {location:q}, ends at {time}", v.Start, end)
}

// capacityOf describes a limit on a kind of load.
func (v *Vehicle) capacityOf(kind int) message.Message {
	if kind == 0 {
		return message.New("capacity", "the capacity of {capacity}", v.Capacity)
	}
	name := v.p.kinds[kind-1]
	return message.New("capacity_for_kind", "the capacity of {capacity} for {kind:q}", v.Capacities[name], name)
}
