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

// spaceOf returns the variables that cuts are written in: of one fleet with one depot, on unordered pairs.
func spaceOf(net *network.Network, dayType graph.DayType, knapsack rules.Knapsack) *variables.Space {
	one, g := *net, net.On(dayType)
	g.Nodes, g.Symmetric = g.Nodes[:g.Visits()], true
	one.Graph, one.Knapsack = g, knapsack
	one.Fleet = []*network.VehicleType{&one.VehicleType}
	return variables.New(&one)
}

// family is a kind of cut, and its account of time.
type family struct {
	find cuts.Separator
	// It gets this share of the time, from this progress of the cooling on.
	share, from float64
	// Its last search was at this step, ended then, and took so long.
	step  int
	ended time.Time
	took  time.Duration
}

// families returns the cuts that still hold when a route of one stop is written with x and y, not z.
// Presence cuts give nearly all the gain. The fine ones are of use only once the flows are sharp.
func (s *Solver) families(ctx context.Context) []*family {
	const small, large, local = 12, 40, 7 // customers
	all := []*family{{find: cuts.GrownPresence(small), share: 0.12}, {find: cuts.GrownPresence(large), share: 0.07}}
	everyone := s.leastSize == s.mostSize
	if everyone {
		all = append(all, &family{find: overfull, share: 0.03})
	}
	if s.net.Certain {
		return all
	}
	if everyone {
		all = append(all, &family{find: cuts.ExpectedVehicles, share: 0.05})
	}
	return append(all, &family{find: cuts.Stars, share: 0.02, from: 0.3}, &family{find: cuts.Local(ctx, local, s.random), share: 0.1, from: 0.5})
}

// overfull writes the capacity cuts without the cover rows, which the flows keep only on average.
func overfull(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for _, set := range cuts.Overfull(p) {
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
	fewest := cuts.Routes(s.point.Space, float64(s.fewest))
	fewest.Family = "routes"
	return []*variables.Row{fewest, fewest.Opposite(2 * float64(s.net.Vehicles))}
}

// locate moves the point to a day's mean flows.
func (s *Solver) locate(d *day) {
	// The searches for cuts are slow on the many pairs that have next to no flow.
	const faint = 4e-3
	p, ls := s.point, s.lists
	p.Clear()
	p.Space = d.pool.sp
	bySlot, called := d.split(d.mean)
	pairs := simd.Pairs(bySlot)
	ls.eachCell(func(slot, from, to int) {
		a, b := ls.nodeAt[from], ls.nodeAt[to]
		leg, arc := pairs[slot][simd.Leg][from%width], pairs[slot][simd.Arc][from%width]
		if a != b && max(leg, arc) > faint {
			p.Add(p.X(a, b), float64(arc))
			p.Add(p.S(a, b), max(0, float64(leg)-p.Both(a, b)*float64(arc)))
		}
	})
	for lane := width; lane < ls.end; lane++ {
		if called[lane] > faint {
			p.Add(p.Y(ls.nodeAt[lane]), float64(called[lane]))
		}
	}
}

// separate adds the cuts of a family that a day's mean flows break.
func (s *Solver) separate(d *day, find cuts.Separator) {
	// A cut on more nodes than this costs more to keep than it gives.
	const mostNodes = 300
	d.pool.prune()
	s.locate(d)
	for _, row := range append(find(s.point), s.fleetRows()...) {
		if len(row.Blocks) > 0 && len(row.Blocks[0].From) <= mostNodes && d.pool.offer(row, simd.Vectors(d.mean)) {
			s.best.CountCuts(row.Family, 1)
		}
	}
}
