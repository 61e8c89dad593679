package cuts

import (
	"math"

	"priori/solver/internal/exact/variables"
)

// Capacity finds rounded capacity cuts: customers that need k vehicles are entered k times.
//
//	x(δ(S)) + 2·z(S) ≥ 2·⌈size(S) / room⌉
//
// Size and room are demand and capacity or, under overbooking, a relaxation of the risk.
func Capacity(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for _, set := range Overfull(p) {
		rows = append(rows, p.Visits("capacity", set, p.Knapsack.FewestVehicles(p.Knapsack.Size(set))))
	}
	return rows
}

// Overfull returns the sets of customers for [Capacity]. It grows a set from each customer
// and, if that finds little, improves the most promising sets by a short tabu search.
func Overfull(p *variables.Point) [][]int {
	if !p.Knapsack.Binds() {
		return nil
	}
	s := newCluster(p)
	var found, promising finds
	for _, seed := range s.seeds() {
		s.clear()
		s.flip(seed)
		var best []int
		most, vehicles := -0.6, 1.0
		for more := true; more; {
			more = s.grow(func(c int) float64 { return s.change(c) - 0.5*p.Knapsack.Sizes[c]/p.Knapsack.Capacity })
			// Keep the best set for each number of vehicles.
			if now := p.Knapsack.FewestVehicles(s.size); now > vehicles || !more {
				if most > 10*enough {
					found.add(best)
				} else {
					promising.add(best)
				}
				best, most, vehicles = nil, -0.6, now
			}
			if short := 2*vehicles - s.boundary; more && short > most+1e-9 && (vehicles > 1 || short > 0) {
				best, most = s.members(), short
			}
		}
		if most > 10*enough {
			found.add(best)
		}
	}
	for _, set := range promising.sets[:min(len(promising.sets), 2*len(p.Customers))] {
		if len(found.sets) > len(p.Customers)/2 {
			break
		}
		found.add(s.tabu(set))
	}
	return found.sets
}

// tabu flips customers in and out of a set, keeping its size near the least that
// needs as many vehicles. It returns the most violated set met, if any.
func (s *cluster) tabu(start []int) []int {
	const steps, tenure = 16, 4
	s.clear()
	for _, c := range start {
		s.flip(c)
	}
	room := s.p.Knapsack.Capacity
	edge := (s.p.Knapsack.FewestVehicles(s.size) - 1) * room
	frozen := make([]int, len(s.inside))
	var best []int
	most := 10 * enough
	for step := 1; step <= steps; step++ {
		pick, least := -1, math.Inf(1)
		for c, link := range s.link {
			if frozen[c] >= step || !s.inside[c] && link < 1e-6 {
				continue
			}
			value := s.change(c)
			if size := s.size + s.sign(c)*s.p.Knapsack.Sizes[c]; size <= edge {
				value += 0.2 + 3*(edge-size)/room
			}
			if value < least {
				pick, least = c, value
			}
		}
		if pick < 0 || s.count == 1 && s.inside[pick] {
			break
		}
		s.flip(pick)
		frozen[pick] = step + tenure
		if short := 2*s.p.Knapsack.FewestVehicles(s.size) - s.boundary; short > most {
			best, most = s.members(), short
		}
	}
	return best
}

// TightSets returns sets of customers that the routes enter between once and
// twice on average. They are good to branch on.
func TightSets(p *variables.Point) [][]int {
	s := newCluster(p)
	var found finds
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
