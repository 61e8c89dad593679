package cuts

import (
	"context"
	"math"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Classic is the second stage of the integer L-shaped method: one variable θ for
// all that skipping saves on the distance with everyone present. θ may be
// negative, since a skip can lengthen a route. Its rows are divided by Unit, and so is θ in them.
type Classic struct {
	sp *variables.Space
	// most is U, a bound on any plan's saving.
	most float64
	Unit float64
}

// NewClassic computes U: each absent customer saves at most the largest detour
// that any of its nodes can cause, between any two nodes or from the depot and back.
func NewClassic(ctx context.Context, sp *variables.Space, unit float64) *Classic {
	c := &Classic{sp: sp, Unit: unit}
	for _, customer := range sp.Customers {
		detour := 0.0
		for t := customer.First; t < customer.End && customer.P < 1; t++ {
			if ctx.Err() != nil {
				c.most = sp.Ceiling()
				return c
			}
			detour = max(detour, sp.RoundTrip(t))
			sp.Pairs(func(i, j int) {
				if sp.Nodes[i].Customer != sp.Nodes[t].Customer && sp.Nodes[j].Customer != sp.Nodes[t].Customer {
					detour = max(detour, sp.Distance(i, t)+sp.Distance(t, j)-sp.Distance(i, j))
				}
			})
		}
		c.most += (1 - customer.P) * detour
	}
	return c
}

// Rows returns θ ≤ U, and the bound that each planned pair a, b costs at least b_ab:
//
//	θ ≤ Σ (d_ab − b_ab)·x_ab + Σ q_a·(d_0a + d_a0)·z_a
//	b_ab = p_a·p_b·d_ab + ½·p_a·q_b·min_t d_at + ½·q_a·p_b·min_t d_tb
//
// with t outside both customers. At the depot b_0a = p_a·d_0a.
func (c *Classic) Rows() []*variables.Row {
	sp := c.sp
	capped := &variables.Row{Lower: -c.most / c.Unit}
	capped.Add(sp.Theta(), -1)
	planned := &variables.Row{}
	planned.Add(sp.Theta(), -1)
	nearest := make([][]graph.Near, sp.N)
	for a := 1; a < sp.N; a++ {
		nearest[a] = sp.Nearest(a, 2)
		planned.Add(sp.Z(a), (1-sp.P[a])*sp.RoundTrip(a)/c.Unit)
	}
	past := func(a, b int) float64 {
		least := math.Min(sp.Distance(a, graph.Depot), sp.Distance(graph.Depot, a))
		for _, t := range nearest[a] {
			if sp.Nodes[t.Node].Customer != sp.Nodes[b].Customer {
				least = min(least, t.Distance)
			}
		}
		return (sp.P[a] - sp.Both(a, b)) * least / 2
	}
	sp.Pairs(func(a, b int) {
		least := sp.Both(a, b) * sp.Distance(a, b)
		if a != graph.Depot && b != graph.Depot {
			least += past(a, b) + past(b, a)
		}
		planned.Add(sp.X(a, b), (sp.Distance(a, b)-least)/c.Unit)
	})
	return []*variables.Row{capped, planned}
}

// Separate finds the optimality cut at a plan whose true saving R is below θ.
// With E the plan's x and z, it gives R there, and at least U at any other plan:
//
//	θ ≤ U + (R − U)·(Σ_E − |E| + 1)
func (c *Classic) Separate(p *variables.Point) []*variables.Row {
	if !p.Integral() {
		return nil
	}
	plan, whole := p.Plan()
	saving := 0.0
	for _, route := range plan {
		path := graph.Closed(route)
		for i, b := range path[1:] {
			saving += p.Distance(path[i], b)
		}
		saving -= p.Cost(route)
	}
	if !whole || p.Value[p.Theta()] <= saving/c.Unit+1e-7 {
		return nil
	}
	vars, slope := signature(c.sp, plan), max(c.most-saving, 0)/c.Unit
	row := &variables.Row{Family: "optimality", Lower: -c.most/c.Unit - slope*float64(len(vars)-1)}
	row.Add(p.Theta(), -1)
	for _, v := range vars {
		row.Add(v, -slope)
	}
	return []*variables.Row{row}
}
