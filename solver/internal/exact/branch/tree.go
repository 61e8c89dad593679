package branch

import (
	"cmp"
	"context"
	"errors"
	"math"

	"priori/solver/internal/exact/lp"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/heap"
	"priori/solver/internal/incumbent"
)

// ErrMemory means that the search reached its memory limit. Its bound stands.
var ErrMemory = errors.New("branch: out of memory")

// ErrStalled means that some nodes could be neither closed nor split. Its bound stands.
var ErrStalled = errors.New("branch: stalled")

// node is a part of the plans: those that keep its own row and its ancestors'.
type node struct {
	parent *node
	row    *row
	depth  int
	// bound is valid for all its plans. guess only breaks ties.
	bound, guess float64
}

// Tree is one search.
type Tree struct {
	*master
	// simplex is the LP that the search ends on. A heavy root starts on another.
	simplex     *lp.Problem
	formulation Formulation
	best        *incumbent.Incumbent
	pause       func()
	memory      int64
	// ceiling is above the cost of any plan that is still of interest.
	ceiling float64

	pool  *pool
	point *variables.Point
	duals *Duals
	open  *heap.Heap[*node]
	// aside is the least bound of the plans that the search has set aside, and bound that of all plans.
	aside, bound float64
	// root is the duals of the root's best bound, and the cutoff that they last eliminated for.
	root struct {
		duals         *Duals
		bound, cutoff float64
	}
	history map[choiceKey]*gains
}

// New returns a search at its root. It owns the LP problem, which must be empty.
func New(sp *variables.Space, f Formulation, problem *lp.Problem, best *incumbent.Incumbent, memory int64) *Tree {
	ceiling := min(best.State().Cost, sp.Ceiling())
	unit := Unit(sp, best)
	t := &Tree{
		master: newMaster(sp, unit, 1.5*ceiling), simplex: problem, formulation: f, best: best, memory: memory, ceiling: ceiling,
		pool: newPool(), point: sp.NewPoint(), aside: math.Inf(1), history: map[choiceKey]*gains{},
		open: heap.New(func(a, b *node) bool { return a.bound < b.bound || a.bound == b.bound && a.guess < b.guess }),
	}
	t.duals = &Duals{
		Charge: make([]float64, sp.Size()), Banned: make([]bool, sp.Size()), Tolerance: 1e-7 * unit,
		Held: func(v variables.Var) bool { return t.matrix.first[v] != 0 },
	}
	var rows []*row
	for _, r := range f.Rows() {
		rows = append(rows, &row{Row: r, kind: base})
	}
	if f.Heavy() {
		problem = lp.NewFirstOrder()
	}
	t.load(problem, f.Columns(), rows)
	t.open.Push(&node{})
	return t
}

// Unit returns the distance that the LP counts as 1: about one customer's share of a plan.
func Unit(sp *variables.Space, best *incumbent.Incumbent) float64 {
	state := best.State()
	if state.Plan == nil {
		state.Cost = 2 * state.Bound
	}
	return min(cmp.Or(state.Cost, math.Inf(1)), sp.Ceiling()/10) / float64(len(sp.Customers))
}

// Close frees the LP.
func (t *Tree) Close() { t.simplex.Close() }

// cutoff is the bound at which a node is closed.
func (t *Tree) cutoff() float64 { return min(t.best.Cutoff(), t.ceiling) }

// Run searches until the incumbent's plan is proved, or no plan is possible, and
// then returns nil. It raises the incumbent's bound as it goes, and calls pause between steps.
func (t *Tree) Run(ctx context.Context, pause func()) error {
	t.pause, t.duals.Pause = pause, pause
	for t.open.Len() > 0 {
		if n := t.open.Pop(); n.bound < t.cutoff() {
			if err := t.explore(ctx, n); err != nil {
				return err
			}
		}
		t.publish(math.Inf(1))
	}
	if t.aside < t.cutoff() {
		return ErrStalled
	}
	return nil
}

// publish raises the incumbent's bound, given that of the node in hand.
func (t *Tree) publish(current float64) {
	bound := min(current, t.aside)
	if t.open.Len() > 0 {
		bound = min(bound, t.open.Peek().bound)
	}
	if bound >= t.cutoff() {
		// With no plan known, that is +Inf: every plan would cost less than the ceiling.
		bound = t.best.Cutoff()
	}
	t.bound = bound
	t.best.Raise(bound)
}

// Bound returns the bound that this search has reached by itself.
func (t *Tree) Bound() float64 { return t.bound }

// setAside leaves a node's plans unsearched. No bound can rise above theirs.
func (t *Tree) setAside(bound float64) { t.aside = min(t.aside, bound) }

func (t *Tree) explore(ctx context.Context, n *node) error {
	if t.lp != t.simplex {
		if err := t.approach(ctx, n); err != nil || n.bound >= t.cutoff() {
			return err
		}
	}
	t.enter(n)
	split, err := t.solve(ctx, n)
	if err == nil && split {
		err = t.split(ctx, n)
	}
	if err != nil {
		return err
	}
	t.best.CountNodes(1)
	return nil
}

// enter puts a node's branching rows in force, and lifts all others.
func (t *Tree) enter(n *node) {
	wanted := make(map[*row]bool, n.depth)
	var missing []*row
	for ; n.row != nil; n = n.parent {
		wanted[n.row] = true
		if n.row.at < 0 {
			missing = append(missing, n.row)
		}
	}
	for _, r := range t.rows {
		if r.kind == branching {
			t.switchRow(r, wanted[r])
		}
	}
	t.addRows(missing)
}

// checkpoint pauses, and says whether the search may go on.
func (t *Tree) checkpoint(ctx context.Context) error {
	t.pause()
	const nodeBytes = 600
	// The Go heap counts twice, for the garbage that the collector allows.
	fixed := int64(40 * t.sp.Size())
	if t.bytes()+2*(fixed+t.pool.bytes+nodeBytes*int64(t.open.Len())+t.formulation.Bytes()) > t.memory {
		return ErrMemory
	}
	return ctx.Err()
}
