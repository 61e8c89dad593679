package cuts

import (
	"math"

	"priori/solver/internal/exact/variables"
)

// Capacity separates rounded capacity cuts: a set of customers that needs k vehicles is entered at least k times.
//
//	x(δ(S)) + 2·z(S) ≥ 2·⌈size(S) / capacity⌉
//
// The sizes are the demands. Under overbooking, the sizes and the capacity are a linear relaxation of the risk.
func Capacity(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for _, set := range CapacitySets(p) {
		rows = append(rows, p.Visits("capacity", set, p.Knapsack.FewestVehicles(p.Knapsack.Size(set))))
	}
	return rows
}

// CapacitySets returns sets of customers whose capacity cuts are violated. It grows a set greedily from each
// customer. If that finds few, it improves the nearly violated sets by a short tabu search.
func CapacitySets(p *variables.Point) [][]int {
	if !p.Knapsack.Binds() {
		return nil
	}
	s := newCluster(p)
	var found, promising distinctSets
	for _, seed := range s.seeds() {
		s.clear()
		s.flip(seed)
		var best []int
		most, vehicles := -0.6, 1.0
		for more := true; more; {
			more = s.grow(func(c int) float64 { return s.change(c) - 0.5*p.Knapsack.Sizes[c]/p.Knapsack.Capacity })
			// Keep the best set for each number of vehicles.
			if now := p.Knapsack.FewestVehicles(s.size); now > vehicles || !more {
				if most > 10*minViolation {
					found.add(best)
				} else {
					promising.add(best)
				}
				best, most, vehicles = nil, -0.6, now
			}
			if violation := 2*vehicles - s.boundary; more && violation > most+1e-9 && (vehicles > 1 || violation > 0) {
				best, most = s.members(), violation
			}
		}
		if most > 10*minViolation {
			found.add(best)
		}
	}
	for _, set := range promising.sets[:min(len(promising.sets), 2*len(p.Customers))] {
		if len(found.sets) > len(p.Customers)/2 {
			break
		}
		found.add(s.tabuSearch(set))
	}
	return found.sets
}

// tabuSearch moves customers into and out of a set, with a penalty for a size that needs fewer vehicles than the
// start does. It returns the most violated set that it meets, or nil.
func (s *cluster) tabuSearch(start []int) []int {
	const steps, tenure = 16, 4
	s.clear()
	for _, c := range start {
		s.flip(c)
	}
	capacity := s.p.Knapsack.Capacity
	oneVehicleFewer := (s.p.Knapsack.FewestVehicles(s.size) - 1) * capacity
	tabuUntil := make([]int, len(s.inside))
	var best []int
	most := 10 * minViolation
	for step := 1; step <= steps; step++ {
		pick, least := -1, math.Inf(1)
		for c, link := range s.link {
			if tabuUntil[c] >= step || !s.inside[c] && link < 1e-6 {
				continue
			}
			value := s.change(c)
			if size := s.size + s.sign(c)*s.p.Knapsack.Sizes[c]; size <= oneVehicleFewer {
				value += 0.2 + 3*(oneVehicleFewer-size)/capacity
			}
			if value < least {
				pick, least = c, value
			}
		}
		if pick < 0 || s.count == 1 && s.inside[pick] {
			break
		}
		s.flip(pick)
		tabuUntil[pick] = step + tenure
		if violation := 2*s.p.Knapsack.FewestVehicles(s.size) - s.boundary; violation > most {
			best, most = s.members(), violation
		}
	}
	return best
}

// BranchingSets returns sets of customers that the routes enter between once and twice on average. Such a set is
// good to branch on: it is entered once, or at least twice.
func BranchingSets(p *variables.Point) [][]int {
	s := newCluster(p)
	var found distinctSets
	for _, seed := range s.seeds() {
		s.clear()
		s.flip(seed)
		var best []int
		for nearest := 0.4; s.size < p.Knapsack.Capacity && 2*s.count < len(p.Customers) && s.grow(s.change); {
			if off := math.Abs(s.boundary - 2.85); s.count > 2 && s.size <= p.Knapsack.Capacity && off < nearest+0.02 {
				best, nearest = s.members(), min(nearest, off)
			}
		}
		found.add(best)
	}
	return found.sets
}
