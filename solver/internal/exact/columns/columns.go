// Package columns is the set-partitioning formulation, solved by column generation. The LP has a column for each
// route, at its true expected distance. Where capacity binds, its bound is far tighter than that of package edges,
// but pricing is affordable only for short routes.
//
// Pricing is a labelling algorithm over a superset of the real routes. Sizes are rounded down to a grid, and the
// routes are ng-routes (Baldacci, Mingozzi and Roberti, 2011): a route may return to a customer after it has
// visited another that does not have the first among its neighbours.
package columns

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Formulation implements [branch.Formulation].
type Formulation struct {
	*pricer
	start [][]int
	// smoothed is a running mean of the duals' charges, for dual stabilisation. It oscillates less than they do,
	// and pricing on it finds better routes.
	smoothed []float64
	// discounts are the shares of the bound that exact pricing may give up in order to need fewer labels. The
	// first is in use, and the others follow in turn.
	discounts []float64
	routes    float64 // an estimate of the number of routes in a plan
}

// Suits reports whether an instance's routes are short enough to price.
func Suits(net *network.Network) bool {
	const mostNodes, mostStops, mostHalfRoutes = 450, 17, 1.5e5
	if !net.Knapsack.Binds() || len(net.Nodes) > mostNodes || !net.Independent() {
		return false
	}
	sizes, levels := net.Knapsack.Grid(mostLevels, rules.RoundDown)
	total := 0
	for _, size := range sizes {
		total += size
	}
	customers := float64(len(sizes))
	stops := float64(levels) * customers / float64(total)
	switch {
	case slices.Min(sizes) == 0 || total <= levels:
		return false
	case net.Certain:
		return stops <= mostStops || net.Rules.Timed()
	}
	// With long ng-memories, the number of labels grows like the number of sets of customers that half fill a
	// vehicle.
	logFactorial := func(n float64) float64 { log, _ := math.Lgamma(n + 1); return log }
	return logFactorial(customers)-logFactorial(stops/2)-logFactorial(customers-stops/2) <= math.Log(mostHalfRoutes)
}

var (
	// The discounts about halve, so that each search takes a few times as long as the last and closes half of what
	// is left.
	discounts = []float64{0.05, 0.025, 0.01, 0}
	// beamWidths are for the heuristic pricing that is tried before the exact one. Each costs about four times the
	// last.
	beamWidths = []int{1, 4, 16, 64}
)

// A route's reduced cost must be this many tolerances below zero, so that the LP is sure to let it enter the
// basis.
const enteringTolerances = 10

// mostLevels is the finest grid of loads.
const mostLevels = 1000

// New returns the formulation for an instance that it suits. Its labels stay within the memory given.
func New(sp *variables.Space, start [][]int, memory int64) *Formulation {
	f := &Formulation{pricer: newPricer(sp, memory), start: start, discounts: []float64{0}, routes: float64(cmp.Or(len(start), sp.Vehicles))}
	if !sp.Certain {
		f.discounts = discounts
	}
	return f
}

// Rows implements [branch.Formulation]. The degree rows hold for any sum of routes.
func (f *Formulation) Rows() []*variables.Row { return cuts.Assignment(f.sp) }

// Separators implements [branch.Formulation].
func (f *Formulation) Separators(_ context.Context, effort int) []cuts.Separator {
	if effort > 0 {
		return nil
	}
	return []cuts.Separator{cuts.Capacity, cuts.Infeasible}
}

// HeavyRoot implements [branch.Formulation].
func (f *Formulation) HeavyRoot() bool { return false }

// Bytes implements [branch.Formulation]. The tree doubles the result to allow for garbage. Labels reuse their
// memory and leave none, so it is halved here.
func (f *Formulation) Bytes() int64 { return f.peak / 2 }

func (f *Formulation) column(route []int) branch.Column {
	return branch.Column{Vars: f.sp.Route(route), Cost: f.sp.Cost(route), Upper: math.Inf(1)}
}

// Columns starts from the best plan's routes.
func (f *Formulation) Columns() []branch.Column {
	var columns []branch.Column
	for _, route := range f.start {
		columns = append(columns, f.column(route))
	}
	return columns
}

// Price runs beam searches of rising width until one finds routes of negative reduced cost. If none does, it runs
// the exhaustive search, which is the only one that gives a bound.
func (f *Formulation) Price(ctx context.Context, duals *branch.Duals) branch.Priced {
	priced := branch.Priced{Least: math.Inf(-1), Primal: true}
	search := func(charge []float64, width int) outcome {
		found := f.search(ctx, charge, duals, width)
		for _, route := range found.routes {
			column := f.column(route)
			reduced := column.Cost
			for _, v := range column.Vars {
				reduced -= duals.Charge[v]
			}
			if reduced < -enteringTolerances*duals.Tolerance {
				priced.Columns = append(priced.Columns, column)
			}
		}
		return found
	}
	if f.smoothed == nil {
		f.smoothed = slices.Clone(duals.Charge)
	}
	const smoothing = 0.3
	for v, charge := range duals.Charge {
		f.smoothed[v] += smoothing * (charge - f.smoothed[v])
	}
	search(f.smoothed, 1)
	if len(priced.Columns) > 0 {
		return priced
	}
	copy(f.smoothed, duals.Charge)
	widths := beamWidths
	if f.sp.Certain {
		widths = widths[:1]
	}
	for _, width := range widths {
		search(duals.Charge, width)
		if len(priced.Columns) > 0 {
			return priced
		}
	}
	for {
		f.discount = f.discounts[0] * math.Abs(duals.Value) / f.routes
		found := search(duals.Charge, exhaustive)
		f.discount = 0
		if !found.complete {
			priced.Stuck = len(priced.Columns) == 0
			return priced
		}
		priced.Least = max(priced.Least, found.least)
		if len(priced.Columns) > 0 || len(f.discounts) == 1 {
			return priced
		}
		// After a search that took much memory, return its bound before starting a still larger one.
		const smallSearchBytes = 20 << 20
		f.discounts = f.discounts[1:]
		if found.bytes > smallSearchBytes {
			return priced
		}
	}
}

// FixByReducedCost fixes nothing, because here only whole routes have reduced costs.
func (f *Formulation) FixByReducedCost(*branch.Duals, float64) {}
