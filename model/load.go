package model

import (
	"context"
	"slices"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/presence"
)

// load is some orders' total at their mean amounts, and with each at its [Problem.PeakFactor].
type load struct{ mean, heavy float64 }

// loadOf returns a customer's load of a kind, as in amountOf.
func (p *Problem) loadOf(customer, kind int) load {
	mean := p.amountOf(customer, kind)
	return load{mean, mean * p.PeakFactor(customer)}
}

func (l load) plus(other load) load { return load{l.mean + other.mean, l.heavy + other.heavy} }

// peaks returns the most of each kind of load that the tour has on board, with everyone present.
func (t *Tour) peaks() []load {
	peaks, collected := make([]load, len(t.Vehicle.Limits)), load{}
	for _, c := range t.customers {
		for kind := range peaks {
			peaks[kind] = peaks[kind].plus(t.p.loadOf(c, kind))
		}
		collected = collected.plus(t.p.loadOf(c, t.p.pickupKind()))
		if collected.heavy > peaks[0].heavy {
			peaks[0] = collected
		}
	}
	return peaks
}

// OverloadRisk brackets the chance of a day on which any load is over its capacity,
// at the start or after any stop. The upper end is what is reported and enforced.
// Once ctx has ended, it means nothing.
func (t *Tour) OverloadRisk(ctx context.Context) (low, high float64) {
	sums := t.linearRisks(ctx)
	low, high = sums.low, sums.high
	if sums.others == 0 && !t.collects() {
		return low, high
	}
	cargo := t.cargo()
	if exact, ok := t.p.sample().Exact(cargo); ok {
		return exact, exact
	}
	// The risk is at most the sum of the kinds' own. With pickups, no more is ever
	// on board than the larger of each stop's delivery and pickup.
	ceiling := high + sums.others
	if t.collects() {
		_, larger := t.Vehicle.largerRisk().Risk(ctx, t.customers)
		ceiling = max(high, larger+sums.further)
	}
	ceiling = min(1, ceiling)
	if ceiling-high <= presence.Confidence(0, reportedErrors) {
		return low, ceiling // No sample has a smaller margin.
	}
	// One kind's risk is known, so only the days on which it fits and another does not are counted.
	share := t.p.sample().Beyond(ctx, cargo, sums.worst)
	return min(ceiling, low+presence.Confidence(share, provenErrors)), min(ceiling, high+presence.Confidence(share, reportedErrors))
}

// LeastOverloadRisk bounds from below the overload risk of any route with these customers, in any order.
func (t *Tour) LeastOverloadRisk(ctx context.Context) float64 {
	if !t.p.hasPickups {
		low, _ := t.OverloadRisk(ctx)
		return low
	}
	return t.linearRisks(ctx).low
}

// linearRisks are those of the loads that are plain sums: each kind's at the start, and the pickups' at the end.
type linearRisks struct {
	// low and high bracket the largest, which is of the kind worst.
	low, high float64
	worst     int
	// others adds up all but the largest, and further those of the further kinds of load.
	others, further float64
}

func (t *Tour) linearRisks(ctx context.Context) (r linearRisks) {
	for kind, calculator := range t.Vehicle.risks {
		if kind == len(t.Vehicle.Limits) && !t.collects() {
			break
		}
		low, high := calculator().Risk(ctx, t.customers)
		if kind > 0 && kind < len(t.Vehicle.Limits) {
			r.further += high
		}
		r.others += min(high, r.high)
		if high > r.high {
			r.low, r.high, r.worst = low, high, kind
		}
	}
	return r
}

// collects reports whether the load on board can rise along the tour, towards a limit.
func (t *Tour) collects() bool {
	in := t.p.Instance
	return t.p.hasPickups && t.Vehicle.Capacity > 0 && slices.ContainsFunc(t.customers, func(c int) bool { return in.Customers[c].Pickup > in.Customers[c].Demand })
}

func (t *Tour) cargo() overload.Cargo {
	cargo := overload.Cargo{Limits: t.Vehicle.Limits}
	for _, c := range t.customers {
		cargo.Stops = append(cargo.Stops, overload.Stop{Customer: c, Amounts: t.p.Amounts(c), Pickup: t.p.Instance.Customers[c].Pickup})
	}
	return cargo
}

// anyOverloadRisk returns the chance that any of a plan's priced routes is over a capacity.
func (p *Problem) anyOverloadRisk(ctx context.Context, tours []*Tour, routes []Route) float64 {
	if len(p.kinds) == 0 && !p.hasPickups {
		loads := make([]overload.Load, len(tours))
		for i, t := range tours {
			loads[i] = overload.Load{Calculator: t.Vehicle.risks[0](), Customers: t.customers}
		}
		return overload.AnyRisk(ctx, loads)
	}
	// The share of sampled days is kept within what the routes' own risks allow.
	var cargoes []overload.Cargo
	most, sum := 0.0, 0.0
	for i, t := range tours {
		if risk := *routes[i].OverloadRisk; risk > 0 {
			cargoes, most, sum = append(cargoes, t.cargo()), max(most, risk), sum+risk
		}
	}
	return max(most, min(sum, p.sample().Any(ctx, cargoes)))
}
