package route

import (
	"slices"

	"priori/solver/internal/network"
)

// Excess measures how far each kind of rule is broken. The same type holds the
// price per unit of each.
type Excess struct{ Load, Time, Length float64 }

// Times returns the excess at these prices.
func (e Excess) Times(price Excess) float64 {
	return e.Load*price.Load + e.Time*price.Time + e.Length*price.Length
}

// Feasible reports whether the route keeps every rule.
func (r *Route) Feasible() bool { return r.Excess == Excess{} }

func over(value, limit float64) float64 {
	if value > limit {
		return value - limit
	}
	return 0
}

// Settle updates Excess, and the caches that check an insertion in constant time.
func (r *Route) Settle() {
	net := r.net
	if net.Overbooking == nil {
		r.Excess.Load = over(r.size, net.Capacity)
	} else {
		if r.lightened {
			r.distributeLoad()
		}
		r.Excess.Load = r.overbooked(r.size, r.within[len(r.within)-1])
	}
	if net.Ordered() {
		r.settleOrder()
	}
}

func (r *Route) settleOrder() {
	net, stops, last := r.net, r.Stops, len(r.Stops)-1
	r.length = 0
	for i := range last {
		r.length += net.Distance(int(stops[i].Node), int(stops[i+1].Node))
	}
	r.Excess.Length = over(r.length, net.MaxDistance)
	if !net.Timed {
		return
	}
	r.before = slices.Grow(r.before[:0], len(stops))[:len(stops)]
	r.after = slices.Grow(r.after[:0], len(stops))[:len(stops)]
	r.before[0], r.after[last] = net.Nodes[network.Depot].Span, net.Nodes[network.Depot].Span
	for i, j := 1, last-1; i <= last; i, j = i+1, j-1 {
		a, b := int(stops[i].Node), int(stops[j].Node)
		r.before[i] = r.before[i-1].Then(net.Duration(int(stops[i-1].Node), a), net.Nodes[a].Span)
		r.after[j] = net.Nodes[b].Span.Then(net.Duration(b, int(stops[j+1].Node)), r.after[j+1])
	}
	r.Excess.Time = net.Overtime(r.before[last])
}

// Overload is a quick lower bound on [Route.ExtraLoad] for a customer of this size.
func (r *Route) Overload(size float64) float64 {
	return r.size + size - r.net.Room - r.Excess.Load
}

// ExtraLoad returns how much the load's excess would grow with one more customer.
func (r *Route) ExtraLoad(customer int) float64 {
	c := &r.net.Customers[customer]
	booking := r.net.Overbooking
	if booking == nil {
		return over(r.size+c.Size, r.net.Capacity) - r.Excess.Load
	}
	fits := (1 - c.P) * r.within[booking.Cells]
	if left := booking.Cells - booking.Units[customer]; left >= 0 {
		fits += c.P * r.within[left]
	}
	return r.overbooked(r.size+c.Size, fits) - r.Excess.Load
}

// overbooked turns the risk over its limit into something like a load. The risk
// levels off at 1, so the mean load takes over from there.
func (r *Route) overbooked(mean, fits float64) float64 {
	risk := over(1-fits, r.net.Overbooking.Risk)
	if risk == 0 {
		return 0
	}
	return (risk+0.01)*r.net.Capacity/2 + over(mean, r.net.Capacity)
}

func (r *Route) distributeLoad() {
	cells := r.net.Overbooking.Cells + 1
	r.within = slices.Grow(r.within[:0], cells)[:cells]
	for i := range r.within {
		r.within[i] = 1
	}
	for _, s := range r.Stops[1 : len(r.Stops)-1] {
		r.addOrder(int(s.Customer))
	}
	r.lightened = false
}

// addOrder convolves the load with one more demand: F(x) ← q·F(x) + p·F(x − demand).
func (r *Route) addOrder(customer int) {
	within, p := r.within, r.net.Customers[customer].P
	units := min(r.net.Overbooking.Units[customer], len(within))
	for x := len(within) - 1; x >= units; x-- {
		within[x] += p * (within[x-units] - within[x])
	}
	for x := range units {
		within[x] *= 1 - p
	}
}

// extraOrder returns how the excess of time and length would change with a node in a gap.
func (r *Route) extraOrder(v, gap int) Excess {
	net, a, b := r.net, int(r.Stops[gap].Node), int(r.Stops[gap+1].Node)
	length := r.length + net.Distance(a, v) + net.Distance(v, b) - net.Distance(a, b)
	extra := Excess{Length: over(length, net.MaxDistance) - r.Excess.Length}
	if net.Timed {
		span := r.before[gap].Then(net.Duration(a, v), net.Nodes[v].Span).Then(net.Duration(v, b), r.after[gap+1])
		extra.Time = net.Overtime(span) - r.Excess.Time
	}
	return extra
}
