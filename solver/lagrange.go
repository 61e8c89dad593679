package solver

import (
	"context"

	"priori/solver/internal/exact/columns"
	"priori/solver/internal/exact/lagrange"
	"priori/solver/internal/threads"
)

// These limits choose between the Lagrangian bound and the branch-and-cut. They come from measurements.
const (
	// Above branchCustomers, the Lagrangian bound is far better if vehicles are full or the fleet is mixed.
	branchCustomers = 35
	// If everyone is always present, the branch-and-cut is better up to branchCertainCustomers, and may catch up above that.
	branchCertainCustomers = 100
	// If no rule binds, the Lagrangian bound is better above branchCustomers, as long as there
	// are several vehicles and no route can have more than mostStops.
	mostStops = 100
	// lagrangeShare is the largest share of the time that the Lagrangian bound takes if the branch-and-cut is to follow.
	lagrangeShare = 0.35
)

// byLagrange raises the bound by Lagrangian relaxation, if that is worth its time. It reports
// whether to skip the branch-and-cut, because that cannot run or is not expected to do better.
func (r *run) byLagrange(ctx context.Context, permit *threads.Permit) (skipBranch bool) {
	if ctx.Err() != nil || r.Bounds == Classic {
		return false
	}
	customers, lpWorks := len(r.net.Customers), r.lpWorks()
	if lpWorks && r.net.Certain && r.net.Uniform() && customers <= branchCertainCustomers {
		return false
	}
	s := r.newLagrange(ctx)
	if s == nil {
		return false
	}
	levels := s.Levels()
	full, mixed := levels.Binding && !r.net.Certain && !columns.Suits(r.net), !r.net.Uniform() && !r.net.HasTypePerRoute()
	skipBranch = len(r.net.Nodes) > r.mostNodes() || customers > branchCustomers && (full || mixed)
	switch {
	case skipBranch || !lpWorks:
		s.Run(ctx, timeLeft(ctx)-r.reserve(), permit.Yield)
	case levels.Binding || !r.net.Certain && customers > branchCustomers && r.net.Vehicles > 1 && levels.MaxCapacity() <= mostStops:
		s.Run(ctx, shareOf(timeLeft(ctx), lagrangeShare), permit.Yield)
	}
	return skipBranch
}

// newLagrange returns a Lagrangian solver for the instance or, if that has too many vehicle
// types, for its uniform relaxation. It returns nil if neither is possible.
func (r *run) newLagrange(ctx context.Context) *lagrange.Solver {
	if r.losesOrders() || !r.net.Dense() {
		return nil
	}
	// In a re-plan, each route of the initial plan is a vehicle type. Those types differ only in
	// who belongs to them, which is not worth a subproblem each.
	if !r.net.HasTypePerRoute() {
		if s := lagrange.New(ctx, r.net, r.best, timeLeft(ctx), r.MemoryLimit/2); s != nil || !r.net.Mixed() {
			return s
		}
	}
	net, best := r.uniformNetwork(ctx)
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
