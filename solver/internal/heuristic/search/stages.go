package search

import (
	"context"
	"time"

	"priori/solver/internal/heuristic/coarse"
	"priori/solver/internal/network"
)

const (
	// A step takes longer with each type of day. Up to fewDayTypes, as many as there are weekdays, the slower steps at
	// the true costs still do as well as quick ones at approximate costs.
	fewDayTypes = 7
	// With more types, averagedShare of the budget uses each customer's probability over all days. The rest refines
	// that plan at the true costs, from the temperature refineTemp.
	averagedShare, refineTemp = 0.7, 0.2
)

const (
	// From coarseFrom customers, coarseShare of the budget goes to a coarse network, if one can be made.
	coarseFrom, coarseShare = 150, 0.35
	// Coarse plans are expanded to the real customers, and annealed from the temperature expandedTemp. If
	// populationSteps steps per customer remain, the whole coarse population is expanded. If not, only the best plan
	// is.
	expandedTemp, populationSteps = 2, 1000
	// That one plan already has the shape of its routes, so its cooling ends at this share of the usual last
	// temperature.
	expandedEndShare = 0.3
)

// Run improves a plan, which may be partial or infeasible, until the iterations
// are taken or the context ends.
func Run(ctx context.Context, net *network.Network, start network.Plan, options Options) {
	options.Width = max(1, options.Width)
	run(ctx, net, start, options)
}

// run is [Run]. It returns the searcher of the last stage.
func run(ctx context.Context, net *network.Network, start network.Plan, options Options) *searcher {
	if len(net.DayTypes) <= fewDayTypes {
		s := newSearcher(net, options)
		s.chooseAndRun(ctx, start)
		return s
	}
	averaged, rest := runForShare(ctx, net.Averaged(), start, options, averagedShare)
	if ctx.Err() != nil || options.Iterations > 0 && rest == 0 {
		return averaged
	}
	options.Iterations = rest
	s := newSearcher(net, options)
	s.price = averaged.price
	current := s.initialRun(ctx, averaged.best.plan)
	startTemp, endTemp := s.temperatures(current)
	s.decompose(ctx, current, min(startTemp, max(refineTemp, endTemp)), endTemp)
	return s
}

// runForShare searches a simpler network for a share of the budget. It also returns the iterations that are left.
func runForShare(ctx context.Context, net *network.Network, start network.Plan, options Options, share float64) (*searcher, int64) {
	rest := int64((1 - share) * float64(options.Iterations))
	options.Iterations -= rest
	if deadline, _ := ctx.Deadline(); options.Iterations == 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
		defer cancel()
	}
	return run(ctx, net, start, options), rest
}

// chooseAndRun picks the strategy that suits the instance and the budget, and runs it.
func (s *searcher) chooseAndRun(ctx context.Context, start network.Plan) {
	current := s.initialRun(ctx, start)
	// With everyone present a step is quick and reshapes a route, so a coarse network only takes time away.
	if len(s.net.Customers) >= coarseFrom && !s.net.Certain && s.hasWork(ctx) {
		if coarser := coarse.New(ctx, s.net); coarser != nil {
			s.multilevel(ctx, coarser)
			return
		}
	}
	switch {
	case isLargeTSP(s.net):
		s.solveTSP(ctx)
	case s.affordsPopulation():
		s.geneticSearch(ctx, nil)
	default:
		startTemp, endTemp := s.temperatures(current)
		s.decompose(ctx, current, startTemp, endTemp)
	}
}

// multilevel finds the shape of the routes in a coarse network, and then their details in the true one.
func (s *searcher) multilevel(ctx context.Context, coarser *coarse.Network) {
	options := s.Options
	options.Found, options.Incumbent, options.Width = func(network.Plan) {}, nil, cap(s.idle)
	if s.Iterations > 0 {
		options.Iterations -= s.budget.taken
	}
	found, rest := runForShare(ctx, coarser.Network, coarser.Coarsen(s.best.plan), options, coarseShare)
	s.budget.resume(rest)
	current := coarser.Refine(found.best.plan)
	if len(found.members) > 1 && s.budget.left(s.Width) > populationSteps*float64(len(s.net.Customers)) {
		expanded := []network.Plan{current}
		for _, m := range found.members[1:] {
			expanded = append(expanded, coarser.Refine(m.plan))
		}
		s.geneticSearch(ctx, expanded)
		return
	}
	startTemp, endTemp := s.temperatures(current)
	s.decompose(ctx, current, min(startTemp, expandedTemp), expandedEndShare*endTemp)
}
