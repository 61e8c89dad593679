// Package edges is the L-shaped formulation: a column for each variable, with
// the planned edges as the first stage and one of two second stages.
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
	// fewestLocal is the customers of the first local cuts. The other families already cover smaller sets.
	fewestLocal = 6
	// lightCustomers is the most for which the simplex method cuts the root as fast as a first-order one.
	lightCustomers = 12
	// faintLeg is the chance below which a leg of the best plan is left to be priced in.
	faintLeg = 1e-3
)

// Formulation implements [branch.Formulation].
type Formulation struct {
	sp      *variables.Space
	start   [][]int
	legs    bool
	classic *cuts.Classic // nil unless it is the second stage
	ceiling float64
	random  *rand.Rand
	// apart marks the pairs that no route has as neighbours.
	apart []bool
}

// New returns the formulation with the legs, or the classic, second stage.
func New(ctx context.Context, sp *variables.Space, best *incumbent.Incumbent, classic bool) *Formulation {
	f := &Formulation{sp: sp, start: best.State().Plan.Nodes(), legs: !classic && !sp.Certain, ceiling: sp.Ceiling(), random: rand.New(rand.NewPCG(1, 1)), apart: make([]bool, sp.N*sp.N)}
	if classic && !sp.Certain {
		f.classic = cuts.NewClassic(ctx, sp, branch.Unit(sp, best))
	}
	sp.Pairs(func(a, b int) {
		tooLarge := a != graph.Depot && b != graph.Depot &&
			sp.Knapsack.Sizes[sp.Nodes[a].Customer]+sp.Knapsack.Sizes[sp.Nodes[b].Customer] > sp.Knapsack.Capacity
		f.apart[sp.X(a, b)] = tooLarge || cuts.Undrivable(sp, []int{a, b})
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
	// Each step of effort takes local cuts over two more customers.
	local := fewestLocal + 2*(effort-1)
	if effort > 0 && (!f.Heavy() || local > cuts.MaxLocal) {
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

// Heavy implements [branch.Formulation].
func (f *Formulation) Heavy() bool { return f.legs && len(f.sp.Customers) > lightCustomers }

// Bytes implements [branch.Formulation].
func (f *Formulation) Bytes() int64 { return int64(len(f.apart)) }

// each visits every variable that a plan can use, with its cost and range.
func (f *Formulation) each(visit func(v variables.Var, cost, lower, upper float64)) {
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
		if !f.apart[x] {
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

// Columns starts from the pairs of near neighbours, of the depot and of the best plan.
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
	f.each(func(v variables.Var, cost, lower, upper float64) {
		if v >= sp.Y(0) || wanted.Value[v] > faintLeg {
			columns = append(columns, branch.Column{Vars: []variables.Var{v}, Cost: cost, Lower: lower, Upper: upper})
		}
	})
	return columns
}

// Price looks at every variable, so it always gives a bound.
func (f *Formulation) Price(_ context.Context, duals *branch.Duals) branch.Priced {
	type candidate struct {
		v                           variables.Var
		cost, lower, upper, promise float64
	}
	var found []candidate
	var priced branch.Priced
	f.each(func(v variables.Var, cost, lower, upper float64) {
		reduced := cost - duals.Charge[v]
		switch {
		case duals.Banned[v]:
		case reduced >= 0:
			priced.Least += reduced * lower
		default:
			priced.Least += reduced * upper
			if reduced < -duals.Tolerance && !duals.Held(v) {
				found = append(found, candidate{v, cost, lower, upper, reduced * upper})
			}
		}
	})
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.promise, b.promise) })
	// A few per node, so that one node with a large dual does not take them all.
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

// Eliminate fixes by reduced cost: an x, y or z is 0 or 1, and at 1 it adds all
// its reduced cost to the bound. A node that goes takes its pairs along.
func (f *Formulation) Eliminate(duals *branch.Duals, gap float64) {
	sp := f.sp
	f.each(func(v variables.Var, cost, _, _ float64) {
		if cost-duals.Charge[v] > gap {
			if kind, _, _ := sp.Decode(v); kind != variables.KindS && kind != variables.KindTheta {
				duals.Banned[v] = true
			}
		}
	})
	sp.Pairs(func(a, b int) {
		if duals.Banned[sp.Y(a)] || duals.Banned[sp.Y(b)] {
			duals.Banned[sp.X(a, b)], duals.Banned[sp.S(a, b)] = true, true
		}
	})
}
