// Package branch is a best-bound branch-cut-and-price over the variables of
// package variables. A [Formulation] supplies the columns and the cuts.
//
// No bound rests on the LP's own word. Each is worked out from the duals, with
// the worst case of every column's reduced cost, so it holds whatever the LP
// library's tolerances, and for columns that were never in the LP.
package branch

import (
	"context"

	"priori/solver/internal/exact/cuts"
	"priori/solver/internal/exact/variables"
)

// Column is a sum of variables: just one, or a whole route. It ranges from Lower to Upper.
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
	// Separators returns the cut families for an effort from 0 up, or nil past the
	// greatest. At an integral point that is no feasible plan they must find a cut.
	Separators(ctx context.Context, effort int) []cuts.Separator
	// Heavy reports whether the root takes many rounds of cuts on a large LP. Its
	// columns must then all have finite bounds.
	Heavy() bool
	// Price looks for columns whose reduced cost is negative.
	Price(ctx context.Context, duals *Duals) Priced
	// Eliminate bans the variables that would add more than gap to the bound
	// that these duals give. It may ban none.
	Eliminate(duals *Duals, gap float64)
	// Bytes estimates the formulation's own memory.
	Bytes() int64
}

// Duals are the rows' prices, as they bear on the variables.
type Duals struct {
	// Charge is, by variable, Σ over rows of dual · coefficient. A column's
	// reduced cost is its cost less its variables' charges.
	Charge []float64
	// Value is Σ over rows of dual · right-hand side.
	Value float64
	// Tolerance is the reduced cost that counts as zero.
	Tolerance float64
	// Banned marks the variables that are 0 in every plan better than the best known.
	Banned []bool
	// Pause is to be called often in long work. It lets others have the core.
	Pause func()
	// Held reports whether the LP has a column with this variable.
	Held func(variables.Var) bool
}

// Priced is the outcome of pricing.
type Priced struct {
	Columns []Column
	// Least is at most the sum of reduced costs in any plan, so that Value + Least
	// is a bound. It is −Inf if pricing was not exhaustive.
	Least float64
	// Primal asks for the primal simplex, which suits columns that have no upper bound.
	Primal bool
	// Stuck means that pricing can neither find a column nor give a bound.
	Stuck bool
}
