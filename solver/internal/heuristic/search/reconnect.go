package search

import (
	"slices"

	"priori/solver/internal/heuristic/route"
)

// reconnect tries to make a customer follow or precede one of its neighbours, by
// a reversal if they share a route and by a tail swap if not. It reports whether it made the move.
func (w *walker) reconnect(customer int, allowance float64) bool {
	near := w.net.Customers[customer].Neighbours
	if len(near) == 0 {
		return false
	}
	other := near[w.random.IntN(1+w.random.IntN(min(len(near), nearRoutes)))]
	s, t := int(w.slotOf[customer]), int(w.slotOf[other])
	i, j := int(w.position[customer]), int(w.position[other])
	before := w.random.IntN(2) // cut the gaps before the two, or after them
	switch {
	case t < 0:
		return false
	case s == t:
		return w.reverse(s, min(i, j)+1-before, max(i, j)-before, allowance)
	case w.net.Symmetric && w.random.IntN(2) == 0:
		return w.swapTails(s, i-before, t, j-before, true, allowance)
	}
	return w.swapTails(s, i-before, t, j-1+before, false, allowance)
}

func (w *walker) reverse(s, first, last int, allowance float64) bool {
	if first >= last {
		return false
	}
	r := w.slots[s].Route
	price := r.ReversalCost(first, last)
	if price > allowance+w.penalty(s) {
		return false
	}
	nodes := r.AppendNodes(w.nodes[0][:0])
	slices.Reverse(nodes[first-1 : last])
	w.nodes[0] = nodes
	w.rewrite("reversal", price, s)
	return true
}

// swapTails exchanges what follows gap i of one route and gap j of another. If
// crosswise, it joins the two heads into one route instead, and the two tails into the other.
func (w *walker) swapTails(s, i, t, j int, crosswise bool, allowance float64) bool {
	a, b, cost := w.slots[s].Route, w.slots[t].Route, route.TailSwapCost
	if crosswise {
		cost = route.HeadSwapCost
	}
	price := cost(a, i, b, j)
	if price > allowance+w.penalty(s)+w.penalty(t) {
		return false
	}
	first, second := forwards(w.nodes[0][:0], head(a, i)), w.nodes[1][:0]
	if crosswise {
		w.nodes = [2][]int{backwards(first, head(b, j)), forwards(backwards(second, tail(a, i)), tail(b, j))}
	} else {
		w.nodes = [2][]int{forwards(first, tail(b, j)), forwards(forwards(second, head(b, j)), tail(a, i))}
	}
	return w.rewritePair(price, s, t, allowance)
}

func head(r *route.Route, gap int) []route.Stop { return r.Stops[1 : gap+1] }
func tail(r *route.Route, gap int) []route.Stop { return r.Stops[gap+1 : r.Len()+1] }

func forwards(nodes []int, stops []route.Stop) []int {
	for _, s := range stops {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

func backwards(nodes []int, stops []route.Stop) []int {
	for _, s := range slices.Backward(stops) {
		nodes = append(nodes, int(s.Node))
	}
	return nodes
}

func (w *walker) penalty(s int) float64 { return w.slots[s].Excess.Times(w.pricer.Price) }

// rewritePair gives two routes the scratch nodes, unless their loads or use_all rule that out.
func (w *walker) rewritePair(price float64, s, t int, allowance float64) bool {
	least := price - w.penalty(s) - w.penalty(t)
	for _, nodes := range w.nodes {
		if len(nodes) == 0 && w.net.UseAll {
			return false
		}
		size := 0.0
		for _, a := range nodes {
			size += w.net.Customers[w.net.Nodes[a].Customer].Size
		}
		least += max(0, size-w.net.Capacity) * w.pricer.Price.Load
	}
	if least > allowance {
		return false
	}
	w.rewrite("tail swap", price, s, t)
	return true
}

// rewrite gives each of the slots its scratch nodes. price is the change in cost that the move expects.
func (w *walker) rewrite(move string, price float64, slots ...int) {
	change := 0.0
	for k, s := range slots {
		r := w.edit(s)
		change -= r.Cost
		r.Set(w.nodes[k])
		change += r.Cost
		w.done(s, 1)
	}
	if w.check != nil {
		w.checkPrice(move, price, change)
	}
}
