package lagrange

import (
	"context"
	"time"

	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// spaceOf returns the variables in which the cuts of one type of day are written. They treat the fleet as one
// vehicle type with one depot, and pairs as unordered.
func spaceOf(net *network.Network, dayType graph.DayType, knapsack rules.Knapsack) *variables.Space {
	one, g := *net, net.On(dayType)
	g.Nodes, g.Symmetric = g.Nodes[:g.Visits()], true
	one.Graph, one.Knapsack = g, knapsack
	one.Fleet = []*network.VehicleType{&one.VehicleType}
	return variables.New(&one)
}

// family is a family of cuts, with the time that its separation may take and has taken.
type family struct {
	find cuts.Separator
	// The family gets this share of the time, once the annealing's progress, from 0 to 1, has reached startsAt.
	share, startsAt float64
	// The step and the time at which its last separation ended, and how long that took.
	step  int
	ended time.Time
	took  time.Duration
}

// families returns the families of cuts that still hold when a route of one stop is written with x and y, not z.
// Presence cuts give nearly all the gain. Star and local cuts help only at a low temperature, so they start late.
func (s *Solver) families(ctx context.Context) []*family {
	const small, large, local = 12, 40, 7 // customers
	all := []*family{{find: cuts.GrownPresence(small), share: 0.12}, {find: cuts.GrownPresence(large), share: 0.07}}
	allRequired := s.leastSize == s.mostSize
	if allRequired {
		all = append(all, &family{find: capacityCuts, share: 0.03})
	}
	if s.net.Certain {
		return all
	}
	if allRequired {
		all = append(all, &family{find: cuts.ExpectedVehicles, share: 0.05})
	}
	return append(all, &family{find: cuts.Stars, share: 0.02, startsAt: 0.3}, &family{find: cuts.Local(ctx, local, s.random), share: 0.1, startsAt: 0.5})
}

// capacityCuts returns rounded capacity cuts as bounds on a set's boundary. The form that [cuts.Capacity] uses
// relies on the cover rows, which are relaxed here and hold only on average.
func capacityCuts(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for _, set := range cuts.CapacitySets(p) {
		row := p.Boundary("capacity", p.NodesOf(set...), false)
		row.Lower = 2 * p.Knapsack.FewestVehicles(p.Knapsack.Size(set))
		rows = append(rows, row)
	}
	return rows
}

// fleetRows returns the limits on the number of routes.
func (s *Solver) fleetRows() []*variables.Row {
	if s.net.UseAll {
		return nil
	}
	fewest := cuts.Routes(s.point.Space, float64(s.fewestRoutes))
	fewest.Family = "routes"
	return []*variables.Row{fewest, fewest.Opposite(2 * float64(s.net.Vehicles))}
}

// setPoint writes a day's mean flows into s.point, as values of x, s and y for the separators.
func (s *Solver) setPoint(d *day) {
	// Smaller flows are left out. There are many of them, and they would make separation slow.
	const negligible = 4e-3
	p, ls := s.point, s.lists
	p.Clear()
	p.Space = d.pool.sp
	bySlot, probed := d.split(d.meanFlows)
	pairs := simd.Pairs(bySlot)
	ls.eachCell(func(slot, from, to int) {
		a, b := ls.nodeAt[from], ls.nodeAt[to]
		leg, arc := pairs[slot][simd.Leg][from%width], pairs[slot][simd.Arc][from%width]
		if a != b && max(leg, arc) > negligible {
			p.Add(p.X(a, b), float64(arc))
			p.Add(p.S(a, b), max(0, float64(leg)-p.Both(a, b)*float64(arc)))
		}
	})
	for lane := width; lane < ls.end; lane++ {
		if probed[lane] > negligible {
			p.Add(p.Y(ls.nodeAt[lane]), float64(probed[lane]))
		}
	}
}

// separate adds the cuts of a family that a day's mean flows violate.
func (s *Solver) separate(d *day, find cuts.Separator) {
	// A cut on more nodes than this slows each step by more than it helps the bound.
	const mostNodes = 300
	d.pool.prune()
	s.setPoint(d)
	for _, row := range append(find(s.point), s.fleetRows()...) {
		if len(row.Blocks) > 0 && len(row.Blocks[0].From) <= mostNodes && d.pool.offer(row, simd.Vectors(d.meanFlows)) {
			s.best.CountCuts(row.Family, 1)
		}
	}
}
