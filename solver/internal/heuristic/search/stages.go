package search

import (
	"context"
	"time"

	"priori/solver/internal/heuristic/coarse"
	"priori/solver/internal/network"
)

const (
	// Up to fewDayTypes, as many as the weekdays, slower steps at the true costs do as well as quick ones.
	fewDayTypes = 7
	// With more, averagedShare of the budget goes by the probabilities over all days,
	// and the rest refines that plan from refiningHeat typical detours.
	averagedShare, refiningHeat = 0.7, 0.2
)

const (
	// From coarseFrom customers, coarseShare of the budget goes to a coarse network, if there is one.
	coarseFrom, coarseShare = 150, 0.35
	// Its plans are refined from coarseHeat typical detours: all of a population's if heirSteps are left for each customer, or else the best.
	coarseHeat, heirSteps = 2, 1000
	// The shape of that one is settled, so it ends at this share of the usual last temperature.
	settledCold = 0.3
)

// Run improves a plan, which may be partial or infeasible, until the iterations
// are taken or the context ends.
func Run(ctx context.Context, net *network.Network, start network.Plan, options Options) {
	options.Width = max(1, options.Width)
	run(ctx, net, start, options)
}

// run returns the searcher that went last.
func run(ctx context.Context, net *network.Network, start network.Plan, options Options) *searcher {
	if len(net.DayTypes) <= fewDayTypes {
		s := newSearcher(net, options)
		s.explore(ctx, start)
		return s
	}
	averaged, rest := rehearse(ctx, net.Averaged(), start, options, averagedShare)
	if ctx.Err() != nil || options.Iterations > 0 && rest == 0 {
		return averaged
	}
	options.Iterations = rest
	s := newSearcher(net, options)
	s.price = averaged.price
	current := s.begin(ctx, averaged.best.plan)
	hot, cold := s.heats(current)
	s.decompose(ctx, current, min(hot, max(refiningHeat, cold)), cold)
	return s
}

// rehearse searches a simpler network for a share of a budget. It also returns the iterations that are left.
func rehearse(ctx context.Context, net *network.Network, start network.Plan, options Options, share float64) (*searcher, int64) {
	rest := int64((1 - share) * float64(options.Iterations))
	options.Iterations -= rest
	if deadline, _ := ctx.Deadline(); options.Iterations == 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
		defer cancel()
	}
	return run(ctx, net, start, options), rest
}

// explore searches in the way that the instance and the budget afford.
func (s *searcher) explore(ctx context.Context, start network.Plan) {
	current := s.begin(ctx, start)
	// With everyone present a step is quick and reshapes a route, so a coarse network only takes time away.
	if len(s.net.Customers) >= coarseFrom && !s.net.Certain && s.going(ctx) {
		if rough := coarse.New(ctx, s.net); rough != nil {
			s.refine(ctx, rough)
			return
		}
	}
	switch {
	case salesman(s.net):
		s.kick(ctx)
	case s.canBreed():
		s.evolve(ctx, nil)
	default:
		hot, cold := s.heats(current)
		s.decompose(ctx, current, hot, cold)
	}
}

// refine finds the shape of the routes in a coarse network, and then their details in the true one.
func (s *searcher) refine(ctx context.Context, rough *coarse.Network) {
	options := s.Options
	options.Found, options.Rival, options.Width = func(network.Plan) {}, nil, cap(s.idle)
	if s.Iterations > 0 {
		options.Iterations -= s.budget.taken
	}
	found, rest := rehearse(ctx, rough.Network, rough.Coarsen(s.best.plan), options, coarseShare)
	s.budget.resume(rest)
	current := rough.Refine(found.best.plan)
	if len(found.members) > 1 && s.budget.left(s.Width) > heirSteps*float64(len(s.net.Customers)) {
		heirs := []network.Plan{current}
		for _, m := range found.members[1:] {
			heirs = append(heirs, rough.Refine(m.plan))
		}
		s.evolve(ctx, heirs)
		return
	}
	hot, cold := s.heats(current)
	s.decompose(ctx, current, min(hot, coarseHeat), settledCold*cold)
}
