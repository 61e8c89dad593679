package route

import "priori/solver/internal/graph"

// overDays returns the mean of a change in cost over the types of day.
func (r *Route) overDays(change func(dayType int) float64) float64 {
	total := 0.0
	for t := range r.net.DayTypes {
		total += r.net.DayTypes[t].Share * change(t)
	}
	return r.net.Scale * total
}

// TailSwapCost returns the change in the legs' cost if routes a and b exchange the stops after gaps i and j (2-opt*).
// Only the legs over the two gaps change. Between vehicles of different types it is only an estimate.
func TailSwapCost(a *Route, i int, b *Route, j int) float64 {
	return a.overDays(func(t int) float64 {
		x, y := *a.on(t), *b.on(t)
		return legBetween(a.net, x, i, -1, y, j+1, 1) + legBetween(a.net, y, j, -1, x, i+1, 1) - x[i].Cross - y[j].Cross
	})
}

// HeadSwapCost returns that change if, instead, the two heads are joined
// and so are the two tails. One of each is then driven backwards, so it holds
// for symmetric distances only.
func HeadSwapCost(a *Route, i int, b *Route, j int) float64 {
	return a.overDays(func(t int) float64 {
		x, y := *a.on(t), *b.on(t)
		return legBetween(a.net, x, i, -1, y, j, -1) + legBetween(a.net, x, i+1, 1, y, j+1, 1) - x[i].Cross - y[j].Cross
	})
}

// ReversalCost returns the change in the legs' cost if the stops from first to last are
// reversed. Legs that pass over all of them stay as they are and, where
// distances are symmetric, so do the legs among them.
func (r *Route) ReversalCost(first, last int) float64 {
	return r.overDays(func(t int) float64 {
		net, stops := r.net, *r.on(t)
		run, end := stops[first:last+1], last-first
		change := legBetween(net, stops, first-1, -1, run, end, -1) + legBetween(net, run, 0, 1, stops, last+1, 1) -
			legBetween(net, stops, first-1, -1, run, 0, 1) - legBetween(net, run, end, -1, stops, last+1, 1)
		if net.Symmetric {
			return change
		}
		for i, from := range run {
			for j, skip := i+1, 1.0; j < len(run) && skip > fineCutoff; j++ {
				a, b := int(from.Node), int(run[j].Node)
				change += from.P * skip * run[j].P * (net.Distance(b, a) - net.Distance(a, b))
				skip *= 1 - run[j].P
			}
		}
		return change
	})
}

// RelocationCost returns the change in the legs' cost if the stop at a position is served
// at another of its customer's nodes.
func (r *Route) RelocationCost(position, node int) float64 {
	return r.overDays(func(t int) float64 {
		net, stops := r.net, *r.on(t)
		old, moved := stops[position:position+1], [1]graph.Stop{net.StopAt(node, t)}
		return legBetween(net, stops, position-1, -1, moved[:], 0, 1) + legBetween(net, moved[:], 0, -1, stops, position+1, 1) -
			legBetween(net, stops, position-1, -1, old, 0, 1) - legBetween(net, old, 0, -1, stops, position+1, 1)
	})
}
