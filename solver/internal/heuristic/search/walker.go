package search

import (
	"math/rand/v2"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// Marks in walker.slotOf for a customer that is on no route.
const (
	open    = -1 // waiting to be inserted
	outside = -2 // in another part of the plan
)

// slot is a vehicle: a route that may be empty, and its entry in the undo log.
type slot struct {
	*route.Route
	saved   *route.Route // as it was before this step, if touched
	touched bool
	seen    int // the walker's stamp when it was last priced
}

// walker is the mutable plan of one thread. A step edits routes in place and
// logs those that it touches, so that undoing it costs no more than the step did.
type walker struct {
	net    *network.Network
	source rand.PCG
	random *rand.Rand
	pricer route.Pricer
	blank  *route.Route // always empty: it prices a new route

	slots            []slot
	members          []int // the customers in this part of the plan
	centres          []int // those that moves start from
	slotOf, position []int32
	vehicles, used   int
	cost             float64
	broken           [kinds]int // routes that break each kind of rule

	touched []int   // slots, in this step
	change  float64 // in cost and penalties, in this step
	removed []removal
	stamp   int
	nodes   [2][]int // scratch
	check   func(error)
}

func newWalker(net *network.Network, check func(error)) *walker {
	w := &walker{net: net, blank: route.New(net, nil), check: check}
	w.slotOf, w.position = make([]int32, len(net.Customers)), make([]int32, len(net.Customers))
	w.random = rand.New(&w.source)
	w.pricer.Blink = w.random
	return w
}

// load starts from a task's routes, and inserts its missing customers.
func (w *walker) load(t *task) {
	w.source.Seed(t.seed, 0x9e3779b97f4a7c15)
	w.pricer.Price, w.vehicles = t.price, t.vehicles
	w.slots, w.members, w.removed = w.slots[:0], w.members[:0], w.removed[:0]
	w.cost, w.used, w.broken = 0, 0, [kinds]int{}
	for c := range w.slotOf {
		w.slotOf[c] = outside
	}
	for _, nodes := range t.plan {
		s := w.addSlot(nodes)
		w.locate(s, 1)
		w.count(w.slots[s].Route, 1)
		w.used++
		w.members = append(w.members, w.net.Owners(nodes)...)
	}
	for _, c := range t.missing {
		w.slotOf[c] = open
		w.members, w.removed = append(w.members, c), append(w.removed, removal{customer: c})
	}
	if len(t.missing) > 0 {
		w.recreate(unlimited)
		w.commit()
	}
}

func (w *walker) addSlot(nodes []int) int {
	w.slots = append(w.slots, slot{Route: route.New(w.net, nodes), saved: &route.Route{}})
	return len(w.slots) - 1
}

// emptySlot returns an unused vehicle.
func (w *walker) emptySlot() int {
	for s := range w.slots {
		if w.slots[s].Len() == 0 {
			return s
		}
	}
	return w.addSlot(nil)
}

// locate records where a route's customers are, from a position on.
func (w *walker) locate(s, from int) {
	stops := w.slots[s].Stops
	for i := from; i < len(stops)-1; i++ {
		w.slotOf[stops[i].Customer], w.position[stops[i].Customer] = int32(s), int32(i)
	}
}

// count adds a route to the totals (sign 1) or takes it out (sign −1).
func (w *walker) count(r *route.Route, sign int) {
	w.cost += float64(sign) * r.Cost
	for kind, excess := range byKind(&r.Excess) {
		if *excess > 0 {
			w.broken[kind] += sign
		}
	}
}

func (w *walker) feasible() bool { return w.broken == [kinds]int{} }

// edit logs a route for undoing, and returns it. Call done when the edits are made.
func (w *walker) edit(s int) *route.Route {
	slot := &w.slots[s]
	if !slot.touched {
		slot.saved.CopyFrom(slot.Route)
		slot.touched, w.touched = true, append(w.touched, s)
	}
	w.change -= slot.Cost + slot.Excess.Times(w.pricer.Price)
	w.used -= min(slot.Len(), 1)
	return slot.Route
}

// done ends the edits to a route, which left the stops before a position in place.
func (w *walker) done(s, from int) {
	r := w.slots[s].Route
	r.Settle()
	w.change += r.Cost + r.Excess.Times(w.pricer.Price)
	w.used += min(r.Len(), 1)
	w.locate(s, from)
}

func (w *walker) commit() {
	for _, s := range w.touched {
		slot := &w.slots[s]
		slot.Refresh()
		w.count(slot.saved, -1)
		w.count(slot.Route, 1)
		slot.touched = false
	}
	w.touched, w.change = w.touched[:0], 0
}

func (w *walker) undo() {
	for _, s := range w.touched {
		slot := &w.slots[s]
		w.used += min(slot.saved.Len(), 1) - min(slot.Len(), 1)
		slot.Route, slot.saved, slot.touched = slot.saved, slot.Route, false
		w.locate(s, 1)
	}
	w.touched, w.change = w.touched[:0], 0
}

// snapshot writes the plan into a solution, reusing its memory.
func (w *walker) snapshot(into *solution) {
	plan := into.plan[:0]
	into.cost, into.excess = 0, route.Excess{}
	for _, slot := range w.slots {
		if slot.Len() == 0 {
			continue
		}
		var nodes []int
		if len(plan) < cap(plan) {
			nodes = plan[:len(plan)+1][len(plan)][:0]
		}
		plan = append(plan, slot.AppendNodes(nodes))
		into.add(slot.Cost, slot.Excess)
	}
	into.plan = plan
}
