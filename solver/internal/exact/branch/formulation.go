// Package branch is a best-bound branch-cut-and-price over the variables of package variables. A [Formulation]
// supplies the columns and the cuts.
//
// The LP's objective is never used as a bound. Each bound is the Lagrangian bound of the LP's duals: their value
// plus the worst case of every column's reduced cost. So it is valid whatever the LP library's tolerances, and it
// covers the columns that were never in the LP.
package branch

import (
	"context"

	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/variables"
)

// Column is a column of the LP: a single variable, or all the variables of a route. Its value ranges from Lower to
// Upper.
type Column struct {
	Vars               []variables.Var
	Cost, Lower, Upper float64
}

// Formulation is a linear relaxation of the plans. Its costs are distances.
type Formulation interface {
	// Rows returns the rows that always hold.
	Rows() []*variables.Row
	// Columns returns the columns to start from.
	Columns() []Column
	// Separators returns the families of cuts for a level of effort, which starts at 0, or nil past the highest
	// level. At an integral point that is not a feasible plan, they must find a cut.
	Separators(ctx context.Context, effort int) []cuts.Separator
	// HeavyRoot reports whether the root takes many rounds of cuts on a large LP, so that it should start on the
	// first-order method. All columns must then have finite bounds.
	HeavyRoot() bool
	// Price looks for columns whose reduced cost is negative.
	Price(ctx context.Context, duals *Duals) Priced
	// FixByReducedCost marks in duals.FixedToZero the variables that, if used, would add more than gap to the
	// bound that these duals give. It may mark none.
	FixByReducedCost(duals *Duals, gap float64)
	// Bytes estimates the formulation's own memory.
	Bytes() int64
}

// Duals is a dual solution of the LP, in the form that pricing needs.
type Duals struct {
	// Charge is, by variable, Σ over rows of dual · coefficient. A column's
	// reduced cost is its cost less its variables' charges.
	Charge []float64
	// Value is Σ over rows of dual · right-hand side.
	Value float64
	// Tolerance is the reduced cost that counts as zero.
	Tolerance float64
	// FixedToZero marks the variables that are 0 in every plan better than the best known.
	FixedToZero []bool
	// Pause must be called often in long work, so that other work can use the core.
	Pause func()
	// InLP reports whether the LP has a column with this variable.
	InLP func(variables.Var) bool
}

// Priced is the outcome of pricing.
type Priced struct {
	Columns []Column
	// Least is at most the sum of reduced costs in any plan, so that Value + Least
	// is a bound. It is −Inf if pricing was not exhaustive.
	Least float64
	// Primal asks for the primal simplex, which suits columns that have no upper bound.
	Primal bool
	// Stuck means that pricing ran out of time or memory before it found a column or a bound.
	Stuck bool
}
