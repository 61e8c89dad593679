package solver

import (
	"context"

	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/lagrange"
	"priori/solver/internal/threads"
)

// Where the driver's bound and the branch-and-cut's win, as measured.
const (
	// Past provable customers, full vehicles or a mixed fleet leave the branch-and-cut far behind. Where
	// everyone is always present, it is ahead up to provableCertain, and may catch up after.
	provable, provableCertain = 35, 100
	// Where no rule binds, the driver's bound is ahead past provable customers, as long as there are several routes and none can have more than mostStops.
	mostStops = 100
	// lagrangeShare is the most of the time that the driver takes if the branch-and-cut is to follow.
	lagrangeShare = 0.35
)

// byLagrange raises the bound by the driver's method, if that is worth its time. It reports
// whether that leaves the branch-and-cut nothing to hope for.
func (r *run) byLagrange(ctx context.Context, permit *threads.Permit) (enough bool) {
	if ctx.Err() != nil || r.Bounds == Classic {
		return false
	}
	customers, lpWorks := len(r.net.Customers), r.lpWorks()
	if lpWorks && r.net.Certain && r.net.Uniform() && customers <= provableCertain {
		return false
	}
	s := r.newLagrange(ctx)
	if s == nil {
		return false
	}
	room := s.Room()
	full, mixed := room.Binding && !r.net.Certain && !columns.Suits(r.net), !r.net.Uniform() && !r.net.HasTypePerRoute()
	enough = len(r.net.Nodes) > r.mostNodes() || customers > provable && (full || mixed)
	switch {
	case enough || !lpWorks:
		s.Run(ctx, timeLeft(ctx)-r.reserve(), permit.Yield)
	case room.Binding || !r.net.Certain && customers > provable && r.net.Vehicles > 1 && room.Top() <= mostStops:
		s.Run(ctx, shareOf(timeLeft(ctx), lagrangeShare), permit.Yield)
	}
	return enough
}

// newLagrange returns a solver for the instance or, if that has too many vehicle types, for its relaxation. It may be nil.
func (r *run) newLagrange(ctx context.Context) *lagrange.Solver {
	if r.losesOrders() || !r.net.Dense() {
		return nil
	}
	// Crews differ only in who is pinned to them, which is not worth a driver each.
	if !r.net.HasTypePerRoute() {
		if s := lagrange.New(ctx, r.net, r.best, timeLeft(ctx), r.MemoryLimit/2); s != nil || !r.net.Mixed() {
			return s
		}
	}
	net, best := r.target(ctx)
	if net == nil {
		return nil
	}
	return lagrange.New(ctx, net, best, timeLeft(ctx), r.MemoryLimit/2)
}

// lpWorks reports whether there is an LP library, and warns if not.
func (r *run) lpWorks() bool {
	problem := r.newLP()
	if problem != nil {
		problem.Close()
	}
	return problem != nil
}
