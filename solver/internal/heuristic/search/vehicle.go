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

// fleet is the annealer's state for the vehicle types.
type fleet struct {
	// spare counts the idle vehicles of each type.
	spare []int
	// emptyRoutes has an empty route of each type, for pricing a new route.
	emptyRoutes []*route.Route
	// typesByCost lists, by customer, the types in order of what it costs to serve only that customer. It is filled in
	// as needed.
	typesByCost [][]int
	// sameDepot lists, by type, the others that start and end at the same places.
	sameDepot [][]*network.VehicleType
	// rates has, by type, the cost of a round trip to every customer. Their ratios estimate a route's legs on another
	// type.
	rates []float64
	// trial is a copy of a route on another vehicle type. kept holds the last trial that the pricer took as its best,
	// so that the next trial does not overwrite it.
	trial, kept *route.Route
	// estimated means that some risk is estimated and needs audits. hasSkills means that some type may not serve
	// everyone.
	estimated, hasSkills bool
}

func newFleet(net *network.Network) fleet {
	f := fleet{sameDepot: make([][]*network.VehicleType, len(net.Fleet)), trial: route.New(net.Fleet[0], nil), kept: route.New(net.Fleet[0], nil)}
	if net.Mixed() {
		f.typesByCost, f.hasSkills = make([][]int, len(net.Customers)), hasSkills(net)
	}
	for k, t := range net.Fleet {
		f.emptyRoutes, f.estimated = append(f.emptyRoutes, route.New(t, nil)), f.estimated || t.Rules.Estimated() && !net.Approximate
		for _, other := range net.Fleet {
			if other != t && other.Vehicle.From == t.Vehicle.From && other.Vehicle.To == t.Vehicle.To {
				f.sameDepot[k] = append(f.sameDepot[k], other)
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

// hasSkills reports whether some type may not serve everyone. A pin acts as a skill that only one route's vehicle has.
func hasSkills(net *network.Network) bool {
	return slices.ContainsFunc(net.Problem.Instance.Customers, func(c model.Customer) bool { return len(c.Skills) > 0 || c.Pinned && net.HasTypePerRoute() })
}

// tryNewRoute prices a customer on the idle vehicle that serves it alone most cheaply. It reports whether that is the best place so far.
func (an *annealer) tryNewRoute(customer int) bool {
	empty := an.emptyRoutes[0]
	if an.net.Mixed() {
		if an.typesByCost[customer] == nil {
			an.typesByCost[customer] = an.rankTypesFor(customer)
		}
		k := slices.IndexFunc(an.typesByCost[customer], func(k int) bool { return an.spare[k] > 0 })
		if k < 0 {
			return false
		}
		empty = an.emptyRoutes[an.typesByCost[customer][k]]
	}
	c, vehicle := &an.net.Customers[customer], empty.Vehicle
	if c.End-c.First == 1 && c.P*vehicle.Scale*vehicle.RoundTrip(c.First) >= an.pricer.Best.Cost {
		return false
	}
	an.pricer.Try(empty)
	return an.pricer.Best.Route == empty
}

// rankTypesFor sorts the vehicle types by what a route to only this customer costs, with a high penalty for a broken
// rule.
func (an *annealer) rankTypesFor(customer int) []int {
	types, costs := make([]int, len(an.emptyRoutes)), make([]float64, len(an.emptyRoutes))
	pricer := route.Pricer{Price: an.net.Rules.BasePenalties(max(slices.Max(an.rates), 1)).Scaled(repairPenalty)}
	for k, empty := range an.emptyRoutes {
		pricer.Reset(customer)
		pricer.Try(empty)
		types[k], costs[k] = k, pricer.Best.Cost
	}
	slices.SortStableFunc(types, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return types
}

// estimateCost estimates, in constant time, a route's cost on another type with the same start and end. It changes the
// fixed cost, and scales all the rest as if it were legs. It only picks a candidate, which is then priced in full.
func (an *annealer) estimateCost(r *route.Route, other *network.VehicleType) float64 {
	legs := r.Cost - r.Vehicle.Costs.Fixed
	if rate := an.rates[r.Vehicle.Type]; rate > 0 {
		legs *= an.rates[other.Type] / rate
	}
	return other.Costs.Fixed + legs
}

// mayServeRoute reports whether a vehicle type may serve every customer of a route that the route's own type may.
func (an *annealer) mayServeRoute(t *network.VehicleType, r *route.Route) bool {
	if !an.hasSkills {
		return true
	}
	for _, stop := range r.Stops[1 : r.Len()+1] {
		if c := an.net.Customers[stop.Customer].Index; !t.Vehicle.May(c) && r.Vehicle.Vehicle.May(c) {
			return false
		}
	}
	return true
}

// trialOn sets the trial route to the stops of r on another vehicle type, and returns it.
func (an *annealer) trialOn(r *route.Route, vehicle *network.VehicleType) *route.Route {
	an.nodes[0] = r.AppendNodes(an.nodes[0][:0])
	an.trial.Assign(vehicle, an.nodes[0])
	return an.trial
}

func (an *annealer) penalisedCost(r *route.Route) float64 {
	return r.Cost + r.Penalty(&an.pricer.Price)
}

// tryLargerVehicle prices a customer who does not fit a route on that route with another vehicle: the cheapest idle one
// that seems to have room. It reports whether that is the best place so far.
func (an *annealer) tryLargerVehicle(customer int, r *route.Route) bool {
	if len(an.sameDepot[r.Vehicle.Type]) == 0 || r.Len() == 0 || r.Rules.ExtraLoad(customer) <= 0 {
		return false
	}
	now, size := an.penalisedCost(r), r.Rules.Size()+r.Vehicle.Knapsack.Sizes[customer]
	// With one kind of load and no risk, the knapsack decides whether there is room. Otherwise any vehicle that is not
	// smaller may have it.
	var larger *network.VehicleType
	least := now + an.pricer.Best.Cost
	for _, t := range an.sameDepot[r.Vehicle.Type] {
		if an.spare[t.Type] <= 0 || size > t.Knapsack.Capacity || t.Knapsack.Capacity < r.Vehicle.Knapsack.Capacity && r.Vehicle.Rules.Estimated() {
			continue
		}
		if cost := an.estimateCost(r, t); cost < least && (t.Rules.Linear() || an.emptyRoutes[t.Type].Rules.ExtraLoad(customer) <= 0) && an.mayServeRoute(t, r) {
			larger, least = t, cost
		}
	}
	if larger == nil {
		return false
	}
	trial := an.trialOn(r, larger)
	if an.pricer.Strict && !trial.Feasible() {
		return false
	}
	an.pricer.Surcharge = an.penalisedCost(trial) - now
	an.pricer.Try(trial)
	an.pricer.Surcharge = 0
	if an.pricer.Best.Route != trial {
		return false
	}
	an.trial, an.kept = an.kept, an.trial
	return true
}

// switchToCheaperVehicle gives a route the idle vehicle with the same start and end on which it costs least. A switch
// must save at least half of what was estimated.
func (an *annealer) switchToCheaperVehicle(s int) {
	r := an.slots[s].Route
	for r.Len() > 0 {
		cheaper, saving := an.cheaperVehicle(r)
		if cheaper == nil || an.penalisedCost(an.trialOn(r, cheaper)) > an.penalisedCost(r)-saving/2 {
			return
		}
		an.edit(s).CopyFrom(an.trial)
		an.done(s, len(r.Stops))
	}
}

// cheaperVehicle returns the idle vehicle type that is estimated to save most on a route, and the saving. It returns
// nil if none saves anything.
func (an *annealer) cheaperVehicle(r *route.Route) (best *network.VehicleType, saving float64) {
	now := an.penalisedCost(r)
	for _, t := range an.sameDepot[r.Vehicle.Type] {
		if an.spare[t.Type] > 0 {
			cost := an.estimateCost(r, t) + t.Rules.Overload(r.Rules.Size())*an.pricer.Price[rules.Load]
			if now-cost > max(saving, 1e-9*now) && an.mayServeRoute(t, r) {
				best, saving = t, now-cost
			}
		}
	}
	return best, saving
}

// recreateFleet is recreate for a mixed fleet: each changed route then switches to a cheaper vehicle if there is one.
// Half of the time the ruined routes also switch first. That frees the large vehicles, and makes an insertion pay for
// any larger one that it needs.
func (an *annealer) recreateFleet(allowance float64) bool {
	const switchFirstRate = 0.5
	early, expectedSaving := an.random.Float64() < switchFirstRate, 0.0
	for _, s := range an.touched {
		if early {
			an.switchToCheaperVehicle(s)
		} else if r := an.slots[s].Route; r.Len() > 0 {
			_, saving := an.cheaperVehicle(r)
			expectedSaving += saving
		}
	}
	if !an.recreate(allowance + expectedSaving) {
		return false
	}
	for _, s := range an.touched {
		an.switchToCheaperVehicle(s)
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
	if theirs == mine || !an.mayServeRoute(theirs, r) || partner != noSlot && !an.mayServeRoute(mine, an.slots[partner].Route) {
		return false
	}
	if least := theirs.Rules.Overload(r.Rules.Size()) * an.pricer.Price[rules.Load]; least > an.penalisedCost(r)+allowance {
		return false
	}
	an.reassign(s, theirs)
	if partner != noSlot {
		an.reassign(partner, mine)
	}
	return true
}

// reassign gives a route another vehicle type. If that starts at another depot, the route is rotated to start where the
// new depot fits in best. With rules on time that is done only half of the time.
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

// cheapestEntry treats some nodes as a cycle, and returns the one before which the terminal adds least, with everyone
// present.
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

// wholeFleet returns the number of vehicles of each type.
func (s *searcher) wholeFleet() []int {
	counts := make([]int, len(s.net.Fleet))
	for k, t := range s.net.Fleet {
		counts[k] = t.Count
	}
	return counts
}
