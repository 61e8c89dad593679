package cuts

import (
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/network"
)

// ExpectedVehicles finds cuts on sets of whole customers: each vehicle that
// serves one of them on a day crosses the boundary twice.
//
//	W(δ(S)) + 2·Σ p_a·z_a ≥ 2·R(S)
//
// R is [network.VehicleBound.Of]. For a set that fits one vehicle it is H(S).
//
// An unlikely customer adds little to R, so one that overflows a vehicle is nearly
// free. Hence the cut is also taken with each small p_a raised to some p'_a, and the
// legs from a counted p'_a/p_a times. A vehicle's first present stop in S then
// counts Σ p'_i·Π_{l<i} q_l on average, which is at least H(S) under p'. So
//
//	Σ_a (p'_a/p_a)·W(a : outside) + 2·Σ p'_a·z_a ≥ 2·R'(S)
func ExpectedVehicles(p *variables.Point) []*variables.Row {
	rows := newRaised(p, 0).separate()
	if p.Knapsack.Binds() {
		rows = append(rows, newRaised(p, 0.6).separate()...)
	}
	return rows
}

// raised is a set under probabilities that are raised to a floor.
type raised struct {
	*cluster
	fewest network.VehicleBound
	// chances are p' and factors p'/p, by customer.
	chances, factors []float64
}

func newRaised(p *variables.Point, floor float64) *raised {
	const mostFactor = 10
	r := &raised{chances: make([]float64, len(p.Customers)), factors: slices.Repeat([]float64{1}, len(p.Customers))}
	degree := make([]float64, len(r.chances))
	for c := range r.chances {
		chance := p.Customers[c].P
		if chance > 0 && chance < floor {
			r.factors[c] = min(floor/chance, mostFactor)
		}
		r.chances[c] = chance * r.factors[c]
		degree[c] = 2 * r.chances[c]
	}
	factor := func(a int) float64 { return r.factors[max(p.Nodes[a].Customer, 0)] }
	r.cluster = newWeightedCluster(p, func(a, b int) float64 { return p.Driven(a, b) * (factor(a) + factor(b)) / 2 }, degree)
	r.fewest = p.NewVehicleBound(r.factors)
	return r
}

// separate grows a set from each customer, and keeps the most violated for each number of vehicles.
func (r *raised) separate() []*variables.Row {
	p := r.p
	var found finds
	var rows []*variables.Row
	for _, seed := range r.seeds() {
		r.clear()
		r.flip(seed)
		var best []int
		most, bound, vehicles, absent := 10*enough, 0.0, 1.0, 1-r.chances[seed]
		for more := true; more; absent *= 1 - r.chances[r.last] {
			more = r.grow(func(c int) float64 {
				return r.change(c) - 2*absent*r.chances[c] - p.Knapsack.Sizes[c]/p.Knapsack.Capacity
			})
			if now := p.Knapsack.FewestVehicles(r.size); now > vehicles || !more {
				if found.add(best) {
					rows = append(rows, r.row(best, bound))
				}
				best, most, vehicles = nil, 10*enough, now
			}
			// R is at most the number of vehicles, which rules out most sets without packing.
			if 2*vehicles-r.boundary <= most {
				continue
			}
			if needed := r.fewest.Of(r.inside); 2*needed-r.boundary > most {
				best, most, bound = r.members(), 2*needed-r.boundary, needed
			}
		}
	}
	return rows
}

func (r *raised) row(customers []int, vehicles float64) *variables.Row {
	sp := r.p.Space
	set := sp.NodesOf(customers...)
	row := sp.Boundary("expected_vehicles", set, true)
	for i, a := range set {
		c := sp.Nodes[a].Customer
		row.Add(sp.Z(a), 2*r.chances[c])
		// W(a : outside) is 2·p_a·y_a − W(a : S).
		if extra := r.factors[c] - 1; extra > 0 {
			row.Add(sp.Y(a), 2*extra*sp.P[a])
			row.Blocks = append(row.Blocks, variables.Block{From: set[i : i+1], To: set, Coefs: variables.Coefs{W: -extra}})
		}
	}
	row.Lower = 2 * vehicles
	return row
}
