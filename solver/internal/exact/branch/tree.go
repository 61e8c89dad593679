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

// ErrMemory means that the search reached its memory limit. Its bound is still valid.
var ErrMemory = errors.New("branch: out of memory")

// ErrStalled means that some nodes could be neither pruned nor branched on. The bound is still valid.
var ErrStalled = errors.New("branch: stalled")

// node is a node of the tree: the plans that satisfy its own branching row and those of its ancestors.
type node struct {
	parent *node
	row    *row
	depth  int
	// bound is valid for all its plans. guess is the gain that strong branching saw, and only breaks ties.
	bound, guess float64
}

// Tree is one branch-cut-and-price search.
type Tree struct {
	*master
	// simplex is the LP library's problem. A heavy root is first solved on a first-order problem, and then moved
	// here.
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
	// unresolved is the least bound of the plans that the search could not deal with. bound is that of all plans.
	unresolved, bound float64
	// root has the duals of the root's best bound, for reduced-cost fixing, and the cutoff at which that was last
	// done.
	root struct {
		duals         *Duals
		bound, cutoff float64
	}
	pseudoCosts map[candidateKey]*pseudoCost
}

// New returns a search at its root. It owns the LP problem, which must be empty.
func New(sp *variables.Space, f Formulation, problem *lp.Problem, best *incumbent.Incumbent, memory int64) *Tree {
	ceiling := min(best.State().Cost, sp.Ceiling())
	unit := Unit(sp, best)
	t := &Tree{
		master: newMaster(sp, unit, 1.5*ceiling), simplex: problem, formulation: f, best: best, memory: memory, ceiling: ceiling,
		pool: newPool(), point: sp.NewPoint(), unresolved: math.Inf(1), pseudoCosts: map[candidateKey]*pseudoCost{},
		open: heap.New(func(a, b *node) bool { return a.bound < b.bound || a.bound == b.bound && a.guess < b.guess }),
	}
	t.duals = &Duals{
		Charge: make([]float64, sp.Size()), FixedToZero: make([]bool, sp.Size()), Tolerance: 1e-7 * unit,
		InLP: func(v variables.Var) bool { return t.matrix.first[v] != 0 },
	}
	var rows []*row
	for _, r := range f.Rows() {
		rows = append(rows, &row{Row: r, kind: base})
	}
	if f.HeavyRoot() {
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

// cutoff is the bound at which a node is pruned.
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
	if t.unresolved < t.cutoff() {
		return ErrStalled
	}
	return nil
}

// publish gives the incumbent the tree's global bound, given the bound of the node that is being solved.
func (t *Tree) publish(current float64) {
	bound := min(current, t.unresolved)
	if t.open.Len() > 0 {
		bound = min(bound, t.open.Peek().bound)
	}
	if bound >= t.cutoff() {
		// The search is complete. If no plan is known this is +Inf, which is right: any plan would cost less than
		// the ceiling.
		bound = t.best.Cutoff()
	}
	t.bound = bound
	t.best.Raise(bound)
}

// Bound returns the bound that this search has reached by itself.
func (t *Tree) Bound() float64 { return t.bound }

// leaveUnresolved records that some plans with this bound will not be searched. The global bound can then never
// rise above it.
func (t *Tree) leaveUnresolved(bound float64) { t.unresolved = min(t.unresolved, bound) }

func (t *Tree) explore(ctx context.Context, n *node) error {
	if t.lp != t.simplex {
		if err := t.cutRootFirstOrder(ctx, n); err != nil || n.bound >= t.cutoff() {
			return err
		}
	}
	t.activate(n)
	fractional, err := t.solve(ctx, n)
	if err == nil && fractional {
		err = t.branch(ctx, n)
	}
	if err != nil {
		return err
	}
	t.best.CountNodes(1)
	return nil
}

// activate turns on a node's branching rows, and turns off all others.
func (t *Tree) activate(n *node) {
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

// checkpoint pauses, and returns an error if the time or the memory has run out.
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
