package search

import (
	"math/rand/v2"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Marks in annealer.slotOf for a customer that is on no route.
const (
	open    = -1 // waiting to be inserted
	outside = -2 // in another part of the plan
	skipped = -3 // left out, at its price
)

// slot is the place of one route in the plan. It has the route, which may be empty, and the copy for undoing a step.
type slot struct {
	*route.Route
	saved   *route.Route // as it was before this step, if touched
	touched bool
}

// annealer is the mutable plan of one thread. A step edits routes in place and
// logs those that it touches, so that undoing it costs no more than the step did.
type annealer struct {
	net    *network.Network
	source rand.PCG
	random *rand.Rand
	pricer route.Pricer
	fleet
	skips

	slots            []slot
	members          []int   // the task's customers
	seeds            []int   // those of them that moves start from
	slotOf, position []int32 // by customer
	vehicles, used   int     // the most routes, and those that have a customer
	cost             float64
	broken           [rules.Kinds]int // routes that break each kind of rule

	touched []int   // the slots that this step has edited
	change  float64 // what this step has added in cost and penalties
	removed []removal
	seen    slotSet  // the slots that a ruin or an insertion has looked at
	near    []int32  // scratch
	nodes   [2][]int // scratch
	check   func(error)

	auditPeriod int64
	// pause, if set, reports whether there is time to go on.
	pause func() bool
}

func newAnnealer(net *network.Network, check func(error)) *annealer {
	an := &annealer{net: net, fleet: newFleet(net), skips: newSkips(net), check: check, auditPeriod: auditPeriod(net)}
	an.slotOf, an.position = make([]int32, len(net.Customers)), make([]int32, len(net.Customers))
	an.random = rand.New(&an.source)
	an.pricer.Blink = an.random
	an.seen.grow(0)
	return an
}

// load starts from a task's routes, and inserts its missing customers.
func (an *annealer) load(t *task) {
	an.source.Seed(t.seed, 0x9e3779b97f4a7c15)
	an.pricer.Price, an.vehicles = t.price, t.vehicles
	an.spare = append(an.spare[:0], t.fleet...)
	an.slots, an.members, an.removed = an.slots[:0], an.members[:0], an.removed[:0]
	an.cost, an.used, an.broken = 0, 0, [rules.Kinds]int{}
	for c := range an.slotOf {
		an.slotOf[c] = outside
	}
	for _, r := range t.plan {
		s := an.addSlot(an.net.Fleet[r.Type], r.Nodes)
		an.locate(s, 1)
		an.count(an.slots[s].Route, 1)
		an.countVehicle(an.slots[s].Route, 1)
		an.members = append(an.members, an.net.Owners(r.Nodes)...)
	}
	for _, c := range t.missing {
		an.slotOf[c] = open
		an.members, an.removed = append(an.members, c), append(an.removed, removal{customer: c, slot: noSlot})
	}
	if len(t.missing) > 0 {
		an.forced = t.forced
		an.recreate(unlimited)
		an.commit()
	}
}

func (an *annealer) addSlot(vehicle *network.VehicleType, nodes []int) int {
	an.slots = append(an.slots, slot{Route: route.New(vehicle, nodes), saved: route.New(vehicle, nil)})
	an.seen.grow(len(an.slots))
	return len(an.slots) - 1
}

// emptySlot returns a slot with no route.
func (an *annealer) emptySlot() int {
	for s := range an.slots {
		if an.slots[s].Len() == 0 {
			return s
		}
	}
	return an.addSlot(an.net.Fleet[0], nil)
}

// locate records where a route's customers are, from a position on.
func (an *annealer) locate(s, from int) {
	stops, slotOf, position := an.slots[s].Stops, an.slotOf, an.position[:len(an.slotOf)]
	for i := from; i < len(stops)-1; i++ {
		c := stops[i].Customer
		slotOf[c], position[c] = int32(s), int32(i)
	}
}

// count adds a route to the totals (sign 1) or takes it out (sign −1).
func (an *annealer) count(r *route.Route, sign int) {
	an.cost += float64(sign) * r.Cost
	for kind, amount := range &r.Rules.Violation {
		if amount > 0 {
			an.broken[kind] += sign
		}
	}
}

// countVehicle counts a route's vehicle as in use (sign 1) or free (sign −1), unless the route is empty.
func (an *annealer) countVehicle(r *route.Route, sign int) {
	if r.Len() > 0 {
		an.used += sign
		an.spare[r.Vehicle.Type] -= sign
	}
}

func (an *annealer) feasible() bool { return an.broken == [rules.Kinds]int{} }

// edit logs a route for undoing, and returns it. Call done when the edits are made.
func (an *annealer) edit(s int) *route.Route {
	slot := &an.slots[s]
	if !slot.touched {
		slot.saved.CopyFrom(slot.Route)
		slot.touched, an.touched = true, append(an.touched, s)
	}
	an.change -= slot.Cost + slot.Penalty(&an.pricer.Price)
	an.countVehicle(slot.Route, -1)
	return slot.Route
}

// done ends the edits to a route. The stops before the position from must not have moved.
func (an *annealer) done(s, from int) {
	r := an.slots[s].Route
	r.Settle()
	an.change += r.Cost + r.Penalty(&an.pricer.Price)
	an.countVehicle(r, 1)
	an.locate(s, from)
}

// commit keeps the edits of this step.
func (an *annealer) commit() {
	for _, s := range an.touched {
		slot := &an.slots[s]
		slot.Refresh()
		an.count(slot.saved, -1)
		an.count(slot.Route, 1)
		slot.touched = false
	}
	an.cost += an.skipChange
	an.reopened, an.skipChange = an.reopened[:0], 0
	an.touched, an.change = an.touched[:0], 0
}

// undo drops the edits of this step.
func (an *annealer) undo() {
	for _, s := range an.touched {
		slot := &an.slots[s]
		an.countVehicle(slot.Route, -1)
		an.countVehicle(slot.saved, 1)
		slot.Route, slot.saved, slot.touched = slot.saved, slot.Route, false
		an.locate(s, 1)
	}
	for _, c := range an.reopened {
		an.slotOf[c] = skipped
	}
	an.reopened, an.skipChange = an.reopened[:0], 0
	an.touched, an.change = an.touched[:0], 0
}

// snapshot writes the plan into a solution, reusing its memory.
func (an *annealer) snapshot(into *solution) {
	plan := into.plan[:0]
	into.cost, into.violation = 0, rules.Violation{}
	for _, slot := range an.slots {
		if slot.Len() == 0 {
			continue
		}
		var nodes []int
		if len(plan) < cap(plan) {
			nodes = plan[:len(plan)+1][len(plan)].Nodes[:0]
		}
		plan = append(plan, network.Route{Type: slot.Vehicle.Type, Nodes: slot.AppendNodes(nodes)})
		into.add(slot.Cost, slot.Rules.Violation)
	}
	if plan == nil {
		plan = network.Plan{}
	}
	into.plan, into.cost = plan, into.cost+an.skippedCost()
}
