package cuts

import (
	"context"
	"math"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Classic is the second stage of the integer L-shaped method in its usual form. One variable, θ, is the expected
// saving from skipping, against the distance with everyone present. θ may be negative, since a skip can lengthen a
// route where the triangle inequality fails. In the rows, both θ and the coefficients are in multiples of Unit.
type Classic struct {
	sp *variables.Space
	// maxSaving is U, an upper bound on any plan's saving.
	maxSaving float64
	Unit      float64
}

// NewClassic computes U: each absent customer saves at most the largest detour
// that any of its nodes can cause, between any two nodes or from the depot and back.
func NewClassic(ctx context.Context, sp *variables.Space, unit float64) *Classic {
	c := &Classic{sp: sp, Unit: unit}
	for _, customer := range sp.Customers {
		detour := 0.0
		for t := customer.First; t < customer.End && customer.P < 1; t++ {
			if ctx.Err() != nil {
				c.maxSaving = sp.Ceiling()
				return c
			}
			detour = max(detour, sp.RoundTrip(t))
			sp.Pairs(func(i, j int) {
				if sp.Nodes[i].Customer != sp.Nodes[t].Customer && sp.Nodes[j].Customer != sp.Nodes[t].Customer {
					detour = max(detour, sp.Distance(i, t)+sp.Distance(t, j)-sp.Distance(i, j))
				}
			})
		}
		c.maxSaving += (1 - customer.P) * detour
	}
	return c
}

// Rows returns θ ≤ U, and a lower bounding functional: each planned pair a, b adds at least b_ab to the expected
// distance.
//
//	θ ≤ Σ (d_ab − b_ab)·x_ab + Σ q_a·(d_0a + d_a0)·z_a
//	b_ab = p_a·p_b·d_ab + ½·p_a·q_b·min_t d_at + ½·q_a·p_b·min_t d_tb
//
// Here t is outside both customers. At the depot b_0a = p_a·d_0a.
func (c *Classic) Rows() []*variables.Row {
	sp := c.sp
	capped := &variables.Row{Lower: -c.maxSaving / c.Unit}
	capped.Add(sp.Theta(), -1)
	planned := &variables.Row{}
	planned.Add(sp.Theta(), -1)
	nearest := make([][]graph.Near, sp.N)
	for a := 1; a < sp.N; a++ {
		nearest[a] = sp.Nearest(a, 2)
		planned.Add(sp.Z(a), (1-sp.P[a])*sp.RoundTrip(a)/c.Unit)
	}
	skipCost := func(a, b int) float64 {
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
			least += skipCost(a, b) + skipCost(b, a)
		}
		planned.Add(sp.X(a, b), (sp.Distance(a, b)-least)/c.Unit)
	})
	return []*variables.Row{capped, planned}
}

// Separate returns the optimality cut at an integral point whose θ is above the plan's true saving R. E is the set
// of the x and z that are 1 in the plan. The right-hand side is R at that plan, and at least U at any other:
//
//	θ ≤ U + (R − U)·(Σ_E − |E| + 1)
func (c *Classic) Separate(p *variables.Point) []*variables.Row {
	if !p.Integral() {
		return nil
	}
	plan, servesAll := p.Plan()
	saving := 0.0
	for _, route := range plan {
		path := graph.Closed(route)
		for i, b := range path[1:] {
			saving += p.Distance(path[i], b)
		}
		saving -= p.Cost(route)
	}
	if !servesAll || p.Value[p.Theta()] <= saving/c.Unit+1e-7 {
		return nil
	}
	vars, slope := planVariables(c.sp, plan), max(c.maxSaving-saving, 0)/c.Unit
	row := &variables.Row{Family: "optimality", Lower: -c.maxSaving/c.Unit - slope*float64(len(vars)-1)}
	row.Add(p.Theta(), -1)
	for _, v := range vars {
		row.Add(v, -slope)
	}
	return []*variables.Row{row}
}
