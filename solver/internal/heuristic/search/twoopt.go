package search

import (
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/rules"
)

// twoOpt tries to make a customer follow or precede one of its neighbours, by
// a reversal (2-opt) if they share a route and by a tail swap (2-opt*) if not. It reports whether it made the move.
func (an *annealer) twoOpt(customer int, allowance float64) bool {
	near := an.net.Customers[customer].Neighbours
	if len(near) == 0 {
		return false
	}
	other := near[an.random.IntN(1+an.random.IntN(min(len(near), nearNeighbours)))]
	s, t := int(an.slotOf[customer]), int(an.slotOf[other])
	i, j := int(an.position[customer]), int(an.position[other])
	before := an.random.IntN(2) // cut the gaps before the two, or after them
	switch {
	case s < 0 || t < 0:
		return false
	case s == t:
		return an.reverse(s, min(i, j)+1-before, max(i, j)-before, allowance)
	case an.slots[s].Vehicle.Symmetric && an.slots[t].Vehicle.Symmetric && an.random.IntN(2) == 0:
		return an.swapTails(s, i-before, t, j-before, true, allowance)
	}
	return an.swapTails(s, i-before, t, j-1+before, false, allowance)
}

// reverse reverses the stops of a route from first to last, unless that is sure to add more than the allowance. It
// reports whether it did.
func (an *annealer) reverse(s, first, last int, allowance float64) bool {
	if first >= last {
		return false
	}
	r := an.slots[s].Route
	price := r.ReversalCost(first, last)
	if price > allowance+an.avoidable(s) {
		return false
	}
	nodes := r.AppendNodes(an.nodes[0][:0])
	slices.Reverse(nodes[first-1 : last])
	an.nodes[0] = nodes
	an.rewrite("reversal", price, s)
	return true
}

// swapTails exchanges what follows gap i of one route and gap j of another. With joinHeads it joins the two heads into
// one route instead, and the two tails into the other. It reports whether it made the move.
//
// It first estimates the change from the legs at the two gaps and the fixed costs, and gives up if that is too much.
// Between two vehicle types the estimate leaves out the other changes, such as the assignment costs. A move that is
// made is judged on its full cost.
func (an *annealer) swapTails(s, i, t, j int, joinHeads bool, allowance float64) bool {
	a, b, cost := an.slots[s].Route, an.slots[t].Route, route.TailSwapCost
	if joinHeads {
		cost = route.HeadSwapCost
	}
	price := cost(a, i, b, j)
	// A route that is left empty saves its vehicle.
	if joinHeads && i+j == 0 || !joinHeads && i == 0 && j == b.Len() {
		price -= a.Vehicle.Costs.Fixed
	} else if i == a.Len() && (joinHeads && j == b.Len() || !joinHeads && j == 0) {
		price -= b.Vehicle.Costs.Fixed
	}
	if price > allowance+an.avoidable(s)+an.avoidable(t) {
		return false
	}
	first, second := forwards(an.nodes[0][:0], head(a, i)), an.nodes[1][:0]
	if joinHeads {
		an.nodes = [2][]int{backwards(first, head(b, j)), forwards(backwards(second, tail(a, i)), tail(b, j))}
	} else {
		an.nodes = [2][]int{forwards(first, tail(b, j)), forwards(forwards(second, head(b, j)), tail(a, i))}
	}
	return an.rewritePair(price, s, t, allowance)
}

func head(r *route.Route, gap int) []graph.Stop { return r.Stops[1 : gap+1] }
func tail(r *route.Route, gap int) []graph.Stop { return r.Stops[gap+1 : r.Len()+1] }

func forwards(nodes []int, stops []graph.Stop) []int {
	for _, s := range stops {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

func backwards(nodes []int, stops []graph.Stop) []int {
	for _, s := range slices.Backward(stops) {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

// avoidable returns the most that a new order of a route's stops could save beside the legs. A move whose legs cost
// more than that and the allowance is rejected without being made.
func (an *annealer) avoidable(s int) float64 {
	r := an.slots[s].Route
	return r.Penalty(&an.pricer.Price) + r.RouteTerm
}

// rewritePair gives two routes the nodes in an.nodes, unless their loads or use_all rule that out.
func (an *annealer) rewritePair(price float64, s, t int, allowance float64) bool {
	least := price - an.avoidable(s) - an.avoidable(t)
	for k, nodes := range an.nodes {
		vehicle := an.slots[[...]int{s, t}[k]].Vehicle
		if len(nodes) == 0 && an.net.UseAll {
			return false
		}
		size := 0.0
		for _, a := range nodes {
			size += vehicle.Knapsack.Sizes[an.net.Nodes[a].Customer]
		}
		least += vehicle.Rules.Overload(size) * an.pricer.Price[rules.Load]
	}
	if least > allowance {
		return false
	}
	an.rewrite("tail swap", price, s, t)
	return true
}

// rewrite gives each of the slots its nodes in an.nodes. price is the change that the move expects, apart from the cost
// by route. It is used only by the checked mode.
func (an *annealer) rewrite(move string, price float64, slots ...int) {
	change := 0.0
	for k, s := range slots {
		r := an.edit(s)
		change -= r.Cost - r.RouteTerm
		r.Set(an.nodes[k])
		change += r.Cost - r.RouteTerm
		an.done(s, 1)
	}
	if an.check != nil && an.slots[slots[0]].Vehicle == an.slots[slots[len(slots)-1]].Vehicle {
		an.checkPrice(move, price, change)
	}
}
