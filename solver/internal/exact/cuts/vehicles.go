package cuts

import (
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/network"
)

// ExpectedVehicles separates the probabilistic form of capacity cuts, on sets S of whole customers. Each vehicle
// that serves a present customer of S crosses the boundary at least twice on that day.
//
//	W(δ(S)) + 2·Σ p_a·z_a ≥ 2·R(S)
//
// R is a lower bound on the expected number of such vehicles, [network.VehicleBound.Of]. For a set that fits one
// vehicle it is H(S).
//
// An unlikely customer adds little to R, even if it needs a further vehicle, so the cut is weak there. A lifted
// form therefore raises each small p_a to some p'_a, and counts the legs from a p'_a/p_a times. A vehicle's first
// present stop in S then counts Σ p'_i·Π_{l<i} q_l on average, which is at least H(S) under p'. So, with R'
// computed under p',
//
//	Σ_a (p'_a/p_a)·W(a : outside) + 2·Σ p'_a·z_a ≥ 2·R'(S)
func ExpectedVehicles(p *variables.Point) []*variables.Row {
	rows := newLiftedSet(p, 0).separate()
	if p.Knapsack.Binds() {
		rows = append(rows, newLiftedSet(p, 0.6).separate()...)
	}
	return rows
}

// liftedSet is a set of customers whose small probabilities are raised towards a minimum. A minimum of 0 gives the
// plain cut.
type liftedSet struct {
	*cluster
	fewest network.VehicleBound
	// chances are p' and factors p'/p, by customer.
	chances, factors []float64
}

func newLiftedSet(p *variables.Point, leastChance float64) *liftedSet {
	const mostFactor = 10
	r := &liftedSet{chances: make([]float64, len(p.Customers)), factors: slices.Repeat([]float64{1}, len(p.Customers))}
	degree := make([]float64, len(r.chances))
	for c := range r.chances {
		chance := p.Customers[c].P
		if chance > 0 && chance < leastChance {
			r.factors[c] = min(leastChance/chance, mostFactor)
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
func (r *liftedSet) separate() []*variables.Row {
	p := r.p
	var found distinctSets
	var rows []*variables.Row
	for _, seed := range r.seeds() {
		r.clear()
		r.flip(seed)
		var best []int
		most, bound, vehicles, absent := 10*minViolation, 0.0, 1.0, 1-r.chances[seed]
		for more := true; more; absent *= 1 - r.chances[r.last] {
			more = r.grow(func(c int) float64 {
				return r.change(c) - 2*absent*r.chances[c] - p.Knapsack.Sizes[c]/p.Knapsack.Capacity
			})
			if now := p.Knapsack.FewestVehicles(r.size); now > vehicles || !more {
				if found.add(best) {
					rows = append(rows, r.row(best, bound))
				}
				best, most, vehicles = nil, 10*minViolation, now
			}
			// R is at most the number of vehicles, which rules out most sets before R is computed.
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

func (r *liftedSet) row(customers []int, vehicles float64) *variables.Row {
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
