package route

import (
	"math"
	"math/rand/v2"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// Insertion is a place for a customer, and what it adds in cost and penalties.
type Insertion struct {
	Route     *Route // nil if no place has been found
	Node, Gap int
	Cost      float64
}

// Pricer finds the cheapest insertion of one customer over any number of routes.
type Pricer struct {
	// Best is the cheapest insertion since Reset.
	Best Insertion
	// Price is the penalty per unit of violation.
	Price rules.Penalties
	// Strict rules out any insertion that breaks a rule, whatever the price.
	Strict bool
	// Surcharge is added to each insertion, such as what a change of vehicle costs.
	Surcharge float64
	// Blink, if set, makes the pricer blink: it passes over one in blinkEvery of the places that would be the best so
	// far.
	Blink *rand.Rand

	customer int
	// net is the graph that the customer was last priced on, and rows has the distances from and to its nodes there.
	net           *graph.Graph
	rows          []nodeRows
	scratch, sums []float64
	trial         []graph.Stop // scratch
}

type nodeRows struct {
	node     int
	from, to []float64
}

// blinkEvery is the rate that Christiaens and Vanden Berghe found best.
const blinkEvery = 100

// Reset starts on a customer.
func (p *Pricer) Reset(customer int) {
	p.customer, p.net, p.Best = customer, nil, Insertion{Cost: math.Inf(1)}
}

// Try prices every gap of a route.
func (p *Pricer) Try(r *Route) { p.TryGaps(r, 0, r.Len()) }

// TryGaps prices the gaps from first to last, for each of the customer's nodes.
func (p *Pricer) TryGaps(r *Route, first, last int) {
	load := r.Rules.ExtraLoad(p.customer)
	// This part of the price is the same in every gap. The cost by route is taken off here, and its new value is added
	// only for a gap that is still promising. That value is not negative, so no better gap is ruled out before.
	base := p.Surcharge + load*p.Price[rules.Load] + r.Vehicle.Costs.OfCustomer(p.customer) - r.RouteTerm
	if r.Len() == 0 {
		base += r.Vehicle.Costs.Fixed
	}
	if load > 0 && (p.Strict || base >= p.Best.Cost) {
		return
	}
	if p.net != r.net {
		p.fetchRows(r.net)
	}
	if len(p.rows) == 0 {
		p.tryUncertain(r, first, last, base)
		return
	}
	stops := r.Stops[:last+2]
	for i := range p.rows {
		row := &p.rows[i]
		blinked := -1
		if !r.Rules.Ordered() && r.Vehicle.Costs.Route == nil {
			// The cheapest gap is all that matters, unless the pricer blinks at it.
			g, extra := leastDetour(stops[first:], row.from, row.to)
			if cost := base + p.net.Scale*extra; cost >= p.Best.Cost || p.consider(r, row.node, first+g, cost) {
				continue
			}
			blinked = first + g
		}
		for g := first; g <= last; g++ {
			skipped, extra := firstBelow(stops[g:], row.from, row.to, (p.Best.Cost-base)/p.net.Scale)
			g += skipped
			if g <= last && g != blinked {
				p.consider(r, row.node, g, base+p.net.Scale*extra)
			}
		}
	}
}

// fetchRows looks up the customer's rows of the matrix. It does so only where everyone is present, since a detour is
// then three distances.
func (p *Pricer) fetchRows(net *graph.Graph) {
	p.net, p.rows = net, p.rows[:0]
	if c := &net.Customers[p.customer]; net.Certain && net.Dense() {
		for v := c.First; v < c.End; v++ {
			from, to := net.Rows(v)
			p.rows = append(p.rows, nodeRows{v, from, to})
		}
	}
}

// tryUncertain is TryGaps where customers may be absent, or where there is no matrix.
func (p *Pricer) tryUncertain(r *Route, first, last int, base float64) {
	// Pricing the rules in a gap is slow. A lower estimate of their penalty in any gap rules most gaps out before that.
	least := 0.0
	if r.Rules.Ordered() {
		extra := r.Rules.LeastExtraAt(r.Stops, p.customer)
		least = extra.Cost(&p.Price)
	}
	c := &r.net.Customers[p.customer]
	for v := c.First; v < c.End && (least == 0 || base+least < p.Best.Cost); v++ {
		ins, outs, weight := p.detours(r, v, first, last)
		// The cheapest gap goes first, since it is likely to rule out the others.
		cheapest := leastSum(ins, outs)
		cost := base + weight*(ins[cheapest]+outs[cheapest])
		if cost+least >= p.Best.Cost || p.consider(r, v, first+cheapest, cost) && p.Best.Cost <= cost+least {
			continue
		}
		ins[cheapest] = math.Inf(1)
		limit := p.Best.Cost - least
		for g, out := range outs[:len(ins)] {
			if cost := base + weight*(ins[g]+out); cost < limit {
				p.consider(r, v, first+g, cost)
				limit = p.Best.Cost - least
			}
		}
	}
}

// detours returns the cost of node v in each gap from first to last, as weight·(ins + outs).
func (p *Pricer) detours(r *Route, v, first, last int) (ins, outs []float64, weight float64) {
	if r.net.Independent() {
		ins, outs = p.detoursOn(r.net, r.Stops, v, first, last)
		return ins, outs, r.net.Scale * r.net.Nodes[v].P
	}
	gaps := last - first + 1
	p.sums = append(p.sums[:0], make([]float64, 2*gaps)...)
	ins, outs = p.sums[:gaps], p.sums[gaps:]
	for t, dayType := range r.net.DayTypes {
		if weight := dayType.Share * dayType.P[v]; weight > 0 {
			in, out := p.detoursOn(r.net, *r.on(t), v, first, last)
			for g := range ins {
				ins[g], outs[g] = ins[g]+weight*in[g], outs[g]+weight*out[g]
			}
		}
	}
	return ins, outs, r.net.Scale
}

// firstBelow is the inner loop where everyone is present. It returns the first gap whose detour is below a limit, or
// the number of gaps. It makes no calls and is not inlined, so its values stay in registers.
//
//go:noinline
func firstBelow(stops []graph.Stop, from, to []float64, limit float64) (gap int, detour float64) {
	in := to[stops[0].Node] - stops[0].Cross
	rest := stops[1:]
	for g := range rest {
		if detour := in + from[rest[g].Node]; detour < limit {
			return g, detour
		}
		in = to[rest[g].Node] - rest[g].Cross
	}
	return len(rest), 0
}

// leastDetour returns the gap with the least detour. It is the inner loop where everyone is present and only the legs
// depend on the gap. It compares the detours as integers, which the compiler does without a branch.
//
//go:noinline
func leastDetour(stops []graph.Stop, from, to []float64) (gap int, detour float64) {
	in, least := to[stops[0].Node]-stops[0].Cross, int64(math.MaxInt64)
	rest := stops[1:]
	for g := range rest {
		if key := sortable(int64(math.Float64bits(in + from[rest[g].Node]))); key < least {
			gap, least = g, key
		}
		in = to[rest[g].Node] - rest[g].Cross
	}
	return gap, math.Float64frombits(uint64(sortable(least)))
}

// sortable turns the bits of a float into an integer of the same order, and back.
func sortable(bits int64) int64 { return bits ^ bits>>63&math.MaxInt64 }

// consider adds the part of a place's price that is slow to work out: the rules on order, and the cost by route. It
// takes the place as the best if it still is, unless the pricer blinks, and reports whether it did.
func (p *Pricer) consider(r *Route, v, gap int, cost float64) bool {
	if r.Rules.Ordered() {
		extra := r.Rules.ExtraAt(r.Stops, v, gap)
		cost += extra.Cost(&p.Price)
		if cost >= p.Best.Cost || p.Strict && slices.Max(extra[:]) > 0 {
			return false
		}
	}
	if r.Vehicle.Costs.Route != nil {
		if cost += p.routeTermWith(r, v, gap); cost >= p.Best.Cost {
			return false
		}
	}
	if p.Blink != nil && p.Best.Route != nil && p.Blink.Uint32() < math.MaxUint32/blinkEvery {
		return false
	}
	p.Best = Insertion{r, v, gap, cost}
	return true
}

// routeTermWith returns what [Route.RouteTerm] would be with node v in a gap.
func (p *Pricer) routeTermWith(r *Route, v, gap int) float64 {
	p.trial = slices.Insert(append(p.trial[:0], r.Stops...), gap+1, r.net.StopAt(v, 0))
	return r.Vehicle.Costs.OfRoute(p.trial)
}

// detoursOn prices node v in each gap from first to last with one pass each way.
// It returns In − Cross and Out by gap:
//
//	In_g  = p_g · d(s_g, v) + q_g · In_{g−1}
//	Out_g = p_{g+1} · d(v, s_{g+1}) + q_{g+1} · Out_{g+1}
//	extra = p_v · (In_g + Out_g − Cross_g)
func (p *Pricer) detoursOn(net *graph.Graph, route []graph.Stop, v, first, last int) (ins, outs []float64) {
	// Each pass starts so far outside the gaps that the stops beyond hardly change which gap is best.
	const passCutoff = 1e-3
	low, high := first, last+1
	for skip := 1 - route[low].P; skip > passCutoff && low > first-maxSkipped; skip *= 1 - route[low].P {
		low--
	}
	for skip := 1 - route[high].P; skip > passCutoff && high < last+maxSkipped; skip *= 1 - route[high].P {
		high++
	}
	stops := route[low : high+1]
	if len(p.scratch) < 2*len(stops) {
		p.scratch = make([]float64, 4*len(stops))
	}
	ins, outs = p.scratch[:len(stops)], p.scratch[len(stops):][:len(stops)]
	in, out := net.Distance(int(stops[0].Node), v), net.Distance(v, int(stops[len(stops)-1].Node))
	if from, to := net.Rows(v); from != nil {
		// The two passes share a loop so that the processor can work on both at once.
		for g, h := 0, len(stops)-1; h >= 0 && g < len(stops); g, h = g+1, h-1 {
			a, b := &stops[g], &stops[h]
			in, out = a.P*to[a.Node]+(1-a.P)*in, b.P*from[b.Node]+(1-b.P)*out
			ins[g], outs[h] = in-a.Cross, out
		}
	} else {
		for g, h := 0, len(stops)-1; h >= 0; g, h = g+1, h-1 {
			a, b := &stops[g], &stops[h]
			in, out = a.P*net.Distance(int(a.Node), v)+(1-a.P)*in, b.P*net.Distance(v, int(b.Node))+(1-b.P)*out
			ins[g], outs[h] = in-a.Cross, out
		}
	}
	return ins[first-low : last-low+1], outs[first-low+1 : last-low+2]
}

// leastSum returns where the sum of two slices is least, in the manner of [leastDetour].
//
//go:noinline
func leastSum(a, b []float64) (index int) {
	least := int64(math.MaxInt64)
	for i, x := range b[:len(a)] {
		if key := sortable(int64(math.Float64bits(a[i] + x))); key < least {
			index, least = i, key
		}
	}
	return index
}
