// Package edges is the edge formulation, solved by the integer L-shaped method. The LP has a column for each
// variable. The first stage chooses the planned edges, and the second stage is the cost of skipping absent
// customers, in one of two forms:
//
//	legs     minimise Σ d_ab·W_ab + Σ p_a·(d_0a + d_a0)·z_a
//	classic  minimise Σ d_ab·x_ab + Σ (d_0a + d_a0)·z_a − θ
//
// Where every probability is 1 there is no second stage.
package edges

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
	"priori/solver/internal/incumbent"
)

const (
	// fewestLocal is the number of customers in the first local cuts. The other families already cover smaller
	// sets.
	fewestLocal = 6
	// Up to simplexOnlyCustomers, the simplex method solves the root's rounds of cuts as fast as the first-order
	// method.
	simplexOnlyCustomers = 12
	// A leg of the best plan that is less likely than rareLeg is not among the first columns. Pricing adds it if
	// it is needed.
	rareLeg = 1e-3
)

// Formulation implements [branch.Formulation].
type Formulation struct {
	sp      *variables.Space
	start   [][]int
	legs    bool
	classic *cuts.Classic // nil unless it is the second stage
	ceiling float64
	random  *rand.Rand
	// forbidden marks, by variable, the x that no feasible route can have.
	forbidden []bool
}

// New returns the formulation with the legs, or the classic, second stage.
func New(ctx context.Context, sp *variables.Space, best *incumbent.Incumbent, classic bool) *Formulation {
	f := &Formulation{sp: sp, start: best.State().Plan.Nodes(), legs: !classic && !sp.Certain, ceiling: sp.Ceiling(), random: rand.New(rand.NewPCG(1, 1)), forbidden: make([]bool, sp.N*sp.N)}
	if classic && !sp.Certain {
		f.classic = cuts.NewClassic(ctx, sp, branch.Unit(sp, best))
	}
	sp.Pairs(func(a, b int) {
		tooLarge := a != graph.Depot && b != graph.Depot &&
			sp.Knapsack.Sizes[sp.Nodes[a].Customer]+sp.Knapsack.Sizes[sp.Nodes[b].Customer] > sp.Knapsack.Capacity
		f.forbidden[sp.X(a, b)] = tooLarge || cuts.Undrivable(sp, []int{a, b})
	})
	return f
}

// Rows implements [branch.Formulation].
func (f *Formulation) Rows() []*variables.Row {
	rows := append(cuts.Assignment(f.sp), cuts.Degrees(f.sp, false)...)
	if f.legs {
		rows = append(rows, cuts.Degrees(f.sp, true)...)
	}
	if f.classic != nil {
		rows = append(rows, f.classic.Rows()...)
	}
	return rows
}

// Separators implements [branch.Formulation].
func (f *Formulation) Separators(ctx context.Context, effort int) []cuts.Separator {
	// Each step of effort makes the local cuts two customers larger.
	local := fewestLocal + 2*(effort-1)
	if effort > 0 && (!f.HeavyRoot() || local > cuts.MaxLocal) {
		return nil
	}
	all := []cuts.Separator{cuts.Subtour, cuts.Capacity, cuts.Infeasible}
	if f.legs {
		all = append(all, cuts.Presence, cuts.ExpectedVehicles, cuts.SkipLimits, cuts.Stars, cuts.Paths)
	}
	if effort > 0 && f.sp.Independent() {
		all = append(all, cuts.Local(ctx, local, f.random))
	}
	if f.classic != nil {
		all = append(all, f.classic.Separate)
	}
	return all
}

// HeavyRoot implements [branch.Formulation].
func (f *Formulation) HeavyRoot() bool { return f.legs && len(f.sp.Customers) > simplexOnlyCustomers }

// Bytes implements [branch.Formulation].
func (f *Formulation) Bytes() int64 { return int64(len(f.forbidden)) }

// eachVariable visits every variable that a plan can use, with its cost and bounds.
func (f *Formulation) eachVariable(visit func(v variables.Var, cost, lower, upper float64)) {
	sp := f.sp
	sp.Pairs(func(a, b int) {
		x, d, both := sp.X(a, b), sp.Distance(a, b), sp.Both(a, b)
		if f.legs && both > 0 {
			// A leg is driven at most once a day, or twice if it is out and back.
			most := both
			if a == graph.Depot && sp.Symmetric {
				most *= 2
			}
			visit(sp.S(a, b), d, 0, most)
		}
		if f.legs {
			d *= both
		}
		if !f.forbidden[x] {
			visit(x, d, 0, 1)
		}
	})
	for a := 1; a < sp.N; a++ {
		trip := sp.RoundTrip(a)
		if f.legs {
			trip *= sp.P[a]
		}
		visit(sp.Y(a), 0, 0, 1)
		visit(sp.Z(a), trip, 0, 1)
	}
	if f.classic != nil {
		visit(sp.Theta(), -f.classic.Unit, -f.ceiling/f.classic.Unit, f.ceiling/f.classic.Unit)
	}
}

// Columns returns the first columns: every y and z, θ, the pairs of near neighbours, those at the depot, and those
// of the best plan.
func (f *Formulation) Columns() []branch.Column {
	const neighbours = 5
	sp := f.sp
	wanted := sp.NewPoint()
	wanted.SetPlan(f.start)
	for a := range sp.N {
		for _, b := range append(sp.Nearest(a, neighbours), graph.Near{Node: graph.Depot}) {
			for _, v := range []variables.Var{sp.X(a, b.Node), sp.X(b.Node, a), sp.S(a, b.Node), sp.S(b.Node, a)} {
				wanted.Value[v] = 1
			}
		}
	}
	var columns []branch.Column
	f.eachVariable(func(v variables.Var, cost, lower, upper float64) {
		if v >= sp.Y(0) || wanted.Value[v] > rareLeg {
			columns = append(columns, branch.Column{Vars: []variables.Var{v}, Cost: cost, Lower: lower, Upper: upper})
		}
	})
	return columns
}

// Price computes the reduced cost of every variable, so it always gives a bound.
func (f *Formulation) Price(_ context.Context, duals *branch.Duals) branch.Priced {
	type candidate struct {
		v                               variables.Var
		cost, lower, upper, boundChange float64
	}
	var found []candidate
	var priced branch.Priced
	f.eachVariable(func(v variables.Var, cost, lower, upper float64) {
		reduced := cost - duals.Charge[v]
		switch {
		case duals.FixedToZero[v]:
		case reduced >= 0:
			priced.Least += reduced * lower
		default:
			priced.Least += reduced * upper
			if reduced < -duals.Tolerance && !duals.InLP(v) {
				found = append(found, candidate{v, cost, lower, upper, reduced * upper})
			}
		}
	})
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.boundChange, b.boundChange) })
	// Take only a few columns for each node, so that one node with a large dual does not supply them all.
	const perNode = 4
	taken := make([]int, f.sp.N)
	for _, c := range found {
		if _, a, b := f.sp.Decode(c.v); max(taken[a], taken[b]) < perNode || min(a, b) == graph.Depot {
			taken[a]++
			taken[b]++
			priced.Columns = append(priced.Columns, branch.Column{Vars: []variables.Var{c.v}, Cost: c.cost, Lower: c.lower, Upper: c.upper})
		}
	}
	return priced
}

// FixByReducedCost implements [branch.Formulation]. An x, y or z is 0 or 1, and at 1 it adds its whole reduced
// cost to the bound. If a node's y is fixed to 0, so are the x and s of all its pairs.
func (f *Formulation) FixByReducedCost(duals *branch.Duals, gap float64) {
	sp := f.sp
	f.eachVariable(func(v variables.Var, cost, _, _ float64) {
		if cost-duals.Charge[v] > gap {
			if kind, _, _ := sp.Decode(v); kind != variables.KindS && kind != variables.KindTheta {
				duals.FixedToZero[v] = true
			}
		}
	})
	sp.Pairs(func(a, b int) {
		if duals.FixedToZero[sp.Y(a)] || duals.FixedToZero[sp.Y(b)] {
			duals.FixedToZero[sp.X(a, b)], duals.FixedToZero[sp.S(a, b)] = true, true
		}
	})
}
