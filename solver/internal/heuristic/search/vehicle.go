package search

import (
	"cmp"
	"math"
	"slices"

	"priori/model"
	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// fleet is the annealer's part for the types of vehicle.
type fleet struct {
	// spare counts the idle vehicles of each type.
	spare []int
	// blanks are always empty: they price a new route of each type.
	blanks []*route.Route
	// alone lists, by customer, the types in order of what it costs to serve it alone. It is filled in as needed.
	alone [][]int
	// kin lists, by type, the others that start and end at the same places.
	kin [][]*network.VehicleType
	// rates are what a typical leg costs each type.
	rates []float64
	// trial is a route under another vehicle, and kept the last such that the pricer took.
	trial, kept *route.Route
	// estimated means that some rule needs audits, and skilled that some type may not serve everyone.
	estimated, skilled bool
}

func newFleet(net *network.Network) fleet {
	f := fleet{kin: make([][]*network.VehicleType, len(net.Fleet)), trial: route.New(net.Fleet[0], nil), kept: route.New(net.Fleet[0], nil)}
	if net.Mixed() {
		f.alone, f.skilled = make([][]int, len(net.Customers)), skilled(net)
	}
	for k, t := range net.Fleet {
		f.blanks, f.estimated = append(f.blanks, route.New(t, nil)), f.estimated || t.Rules.Estimated() && !net.Approximate
		for _, other := range net.Fleet {
			if other != t && other.Vehicle.From == t.Vehicle.From && other.Vehicle.To == t.Vehicle.To {
				f.kin[k] = append(f.kin[k], other)
			}
		}
		rate := 0.0
		for i := 0; i < len(net.Customers) && net.Mixed(); i++ {
			rate += t.Scale * t.RoundTrip(net.Customers[i].First)
		}
		f.rates = append(f.rates, rate)
	}
	return f
}

// skilled reports whether some type may not serve everyone. A pin is a skill that one crew has.
func skilled(net *network.Network) bool {
	return slices.ContainsFunc(net.Problem.Instance.Customers, func(c model.Customer) bool { return len(c.Skills) > 0 || c.Pinned && net.HasTypePerRoute() })
}

// tryNewRoute prices a customer on the idle vehicle that serves it alone most cheaply. It reports whether that is the best place so far.
func (an *annealer) tryNewRoute(customer int) bool {
	blank := an.blanks[0]
	if an.net.Mixed() {
		if an.alone[customer] == nil {
			an.alone[customer] = an.rankAlone(customer)
		}
		k := slices.IndexFunc(an.alone[customer], func(k int) bool { return an.spare[k] > 0 })
		if k < 0 {
			return false
		}
		blank = an.blanks[an.alone[customer][k]]
	}
	c, vehicle := &an.net.Customers[customer], blank.Vehicle
	if c.End-c.First == 1 && c.P*vehicle.Scale*vehicle.RoundTrip(c.First) >= an.pricer.Best.Cost {
		return false
	}
	an.pricer.Try(blank)
	return an.pricer.Best.Route == blank
}

func (an *annealer) rankAlone(customer int) []int {
	types, costs := make([]int, len(an.blanks)), make([]float64, len(an.blanks))
	pricer := route.Pricer{Price: an.net.Rules.BasePenalties(max(slices.Max(an.rates), 1)).Scaled(repairPenalty)}
	for k, blank := range an.blanks {
		pricer.Reset(customer)
		pricer.Try(blank)
		types[k], costs[k] = k, pricer.Best.Cost
	}
	slices.SortStableFunc(types, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return types
}

// guess estimates a route's cost under one of its kin.
func (an *annealer) guess(r *route.Route, other *network.VehicleType) float64 {
	legs := r.Cost - r.Vehicle.Costs.Fixed
	if rate := an.rates[r.Vehicle.Type]; rate > 0 {
		legs *= an.rates[other.Type] / rate
	}
	return other.Costs.Fixed + legs
}

// mayDrive reports whether a type of vehicle may serve all who are on a route, or no fewer of them than its own.
func (an *annealer) mayDrive(t *network.VehicleType, r *route.Route) bool {
	if !an.skilled {
		return true
	}
	for _, stop := range r.Stops[1 : r.Len()+1] {
		if c := an.net.Customers[stop.Customer].Index; !t.Vehicle.May(c) && r.Vehicle.Vehicle.May(c) {
			return false
		}
	}
	return true
}

// as returns the trial route, with the stops of another and some vehicle.
func (an *annealer) as(r *route.Route, vehicle *network.VehicleType) *route.Route {
	an.nodes[0] = r.AppendNodes(an.nodes[0][:0])
	an.trial.Assign(vehicle, an.nodes[0])
	return an.trial
}

func (an *annealer) priced(r *route.Route) float64 { return r.Cost + r.Penalty(&an.pricer.Price) }

// tryLargerVehicle prices a customer who does not fit a route on the same route under
// the cheapest idle vehicle that promises room. It reports whether that is the best place so far.
func (an *annealer) tryLargerVehicle(customer int, r *route.Route) bool {
	if len(an.kin[r.Vehicle.Type]) == 0 || r.Len() == 0 || r.Rules.ExtraLoad(customer) <= 0 {
		return false
	}
	now, size := an.priced(r), r.Rules.Size()+r.Vehicle.Knapsack.Sizes[customer]
	// With one kind of load and no risk, the knapsack says all. Otherwise any vehicle that is not smaller may have what is lacking.
	var larger *network.VehicleType
	least := now + an.pricer.Best.Cost
	for _, t := range an.kin[r.Vehicle.Type] {
		if an.spare[t.Type] <= 0 || size > t.Knapsack.Capacity || t.Knapsack.Capacity < r.Vehicle.Knapsack.Capacity && r.Vehicle.Rules.Estimated() {
			continue
		}
		if cost := an.guess(r, t); cost < least && (t.Rules.Linear() || an.blanks[t.Type].Rules.ExtraLoad(customer) <= 0) && an.mayDrive(t, r) {
			larger, least = t, cost
		}
	}
	if larger == nil {
		return false
	}
	trial := an.as(r, larger)
	if an.pricer.Strict && !trial.Feasible() {
		return false
	}
	an.pricer.Surcharge = an.priced(trial) - now
	an.pricer.Try(trial)
	an.pricer.Surcharge = 0
	if an.pricer.Best.Route != trial {
		return false
	}
	an.trial, an.kept = an.kept, an.trial
	return true
}

// refit gives a route the idle vehicle, among its kin, on which it is cheapest.
func (an *annealer) refit(s int) {
	r := an.slots[s].Route
	for r.Len() > 0 {
		cheaper, saving := an.cheaperVehicle(r)
		if cheaper == nil || an.priced(an.as(r, cheaper)) > an.priced(r)-saving/2 {
			return
		}
		an.edit(s).CopyFrom(an.trial)
		an.done(s, len(r.Stops))
	}
}

// cheaperVehicle guesses the best idle vehicle for a route, if that is not its own, and what it would save.
func (an *annealer) cheaperVehicle(r *route.Route) (best *network.VehicleType, saving float64) {
	now := an.priced(r)
	for _, t := range an.kin[r.Vehicle.Type] {
		if an.spare[t.Type] > 0 {
			cost := an.guess(r, t) + t.Rules.Overload(r.Rules.Size())*an.pricer.Price[rules.Load]
			if now-cost > max(saving, 1e-9*now) && an.mayDrive(t, r) {
				best, saving = t, now-cost
			}
		}
	}
	return best, saving
}

// recreateFleet is recreate where the ruined routes may change their vehicles. Some
// of the time they do so first, which frees the large ones and makes room dear.
func (an *annealer) recreateFleet(allowance float64) bool {
	const refitFirst = 0.5
	early, hoped := an.random.Float64() < refitFirst, 0.0
	for _, s := range an.touched {
		if early {
			an.refit(s)
		} else if r := an.slots[s].Route; r.Len() > 0 {
			_, saving := an.cheaperVehicle(r)
			hoped += saving
		}
	}
	if !an.recreate(allowance + hoped) {
		return false
	}
	for _, s := range an.touched {
		an.refit(s)
	}
	return true
}

// exchangeVehicles tries a customer's route on another type of vehicle: an idle
// one, or that of another route, which gets this one's. It reports whether it made the move.
func (an *annealer) exchangeVehicles(customer int, allowance float64) bool {
	s := int(an.slotOf[customer])
	if s < 0 {
		return false
	}
	r := an.slots[s].Route
	mine, theirs, partner := r.Vehicle, an.net.Fleet[an.random.IntN(len(an.net.Fleet))], noSlot
	if an.spare[theirs.Type] <= 0 {
		partner = int(an.slotOf[an.members[an.random.IntN(len(an.members))]])
		if partner < 0 {
			return false
		}
		theirs = an.slots[partner].Vehicle
	}
	if theirs == mine || !an.mayDrive(theirs, r) || partner != noSlot && !an.mayDrive(mine, an.slots[partner].Route) {
		return false
	}
	if least := theirs.Rules.Overload(r.Rules.Size()) * an.pricer.Price[rules.Load]; least > an.priced(r)+allowance {
		return false
	}
	an.reassign(s, theirs)
	if partner != noSlot {
		an.reassign(partner, mine)
	}
	return true
}

// reassign gives a route a vehicle. From another depot, the round may be better entered at another of its gaps.
func (an *annealer) reassign(s int, vehicle *network.VehicleType) {
	r := an.edit(s)
	nodes := r.AppendNodes(an.nodes[0][:0])
	if vehicle.Vehicle.From != r.Vehicle.Vehicle.From && (!vehicle.Rules.Timed() || an.random.IntN(2) == 0) {
		first := cheapestEntry(vehicle, nodes)
		nodes = append(nodes, nodes[:first]...)[first:]
	}
	r.Assign(vehicle, nodes)
	an.done(s, 1)
}

// cheapestEntry returns the stop of a closed round to start at, with everyone present.
func cheapestEntry(t *network.VehicleType, nodes []int) (first int) {
	least, last := math.Inf(1), nodes[len(nodes)-1]
	for i, next := range nodes {
		if cost := t.Distance(last, t.Terminal) + t.Distance(t.Terminal, next) - t.Distance(last, next); cost < least {
			first, least = i, cost
		}
		last = next
	}
	return first
}

// assignVehicles returns as many of a plan's routes as the fleet has vehicles for. Those
// that have no type, or one that has run out, take the best that is left, fullest first.
func (s *searcher) assignVehicles(plan network.Plan) network.Plan {
	spare := s.wholeFleet()
	var assigned, waiting network.Plan
	for _, r := range plan {
		if r.Type != network.AnyType && spare[r.Type] > 0 {
			assigned, spare[r.Type] = append(assigned, r), spare[r.Type]-1
		} else {
			waiting = append(waiting, r)
		}
	}
	size := func(r network.Route) float64 { return s.net.Knapsack.Size(s.net.Owners(r.Nodes)) }
	slices.SortStableFunc(waiting, func(a, b network.Route) int { return cmp.Compare(size(b), size(a)) })
	for _, r := range waiting {
		var best *route.Route
		for _, t := range s.net.Fleet {
			if spare[t.Type] == 0 {
				continue
			}
			if trial := route.New(t, r.Nodes); best == nil || trial.Cost+trial.Penalty(&s.price) < best.Cost+best.Penalty(&s.price) {
				best = trial
			}
		}
		// A route that breaks a rule on every vehicle is better taken apart.
		if best != nil && best.Feasible() {
			assigned, spare[best.Vehicle.Type] = append(assigned, network.Route{Type: best.Vehicle.Type, Nodes: r.Nodes}), spare[best.Vehicle.Type]-1
		}
	}
	return assigned
}

func (s *searcher) wholeFleet() []int {
	counts := make([]int, len(s.net.Fleet))
	for k, t := range s.net.Fleet {
		counts[k] = t.Count
	}
	return counts
}
