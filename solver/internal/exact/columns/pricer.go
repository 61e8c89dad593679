package columns

import (
	"context"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/rules"
)

// exhaustive is the width of a search that drops no label, and so gives a bound.
const exhaustive = 0

// A label remembers the usual shortMemory neighbours of an ng-route, or as many as fit a word beside its own customer.
const shortMemory, longMemory = 7, 63

// outcome is what a search found.
type outcome struct {
	routes [][]int
	// least is at most any plan's sum of reduced costs, if the search was complete.
	least    float64
	complete bool
	bytes    int64 // of its labels
}

// pricer finds routes of negative reduced cost by labels, in order of load.
type pricer struct {
	sp     *variables.Space
	sizes  []int // by customer, in levels
	levels int   // the room in a vehicle
	// neighbours lists, by customer, those that it remembers, itself first.
	// bit[c][other] is other's mark in c's memory, or 0.
	neighbours [][]int
	bit        [][]uint64

	// discount is how far below zero a route's reduced cost may be and the route
	// still go unseen. It costs the bound that much per route, and saves many labels.
	discount float64

	memory, peak int64
	arena        arena
	completion   completion
}

func newPricer(sp *variables.Space, memory int64) *pricer {
	p := &pricer{sp: sp, memory: memory}
	p.sizes, p.levels = sp.Knapsack.Grid(mostLevels, rules.RoundDown)
	for c, customer := range sp.Customers {
		// Skipping makes a second visit nearly free, so only a long memory keeps routes from making one.
		count := longMemory
		if sp.Certain {
			count = shortMemory
		}
		near, bit := []int{c}, make([]uint64, len(sp.Customers))
		for _, other := range customer.Neighbours[:min(count, len(customer.Neighbours))] {
			near = append(near, int(other))
		}
		for i, other := range near {
			bit[other] = 1 << i
		}
		p.neighbours, p.bit = append(p.neighbours, near), append(p.bit, bit)
	}
	return p
}

// search prices the routes at these charges, keeping at most width labels per node and load.
func (p *pricer) search(ctx context.Context, charge []float64, duals *branch.Duals, width int) outcome {
	sp := p.sp
	forward := p.newPass(charge, duals, width, false)
	p.completion = nil
	// The ends of routes bound what their starts can still gain. Where direction
	// makes no difference, the starts serve as the ends.
	switch {
	case forward.ordered:
	case sp.Symmetric:
		forward.feeds = true
	default:
		backward := p.newPass(charge, duals, width, true)
		backward.feeds = true
		if !backward.run(ctx, p.levels/2) {
			return outcome{}
		}
	}
	found := outcome{complete: forward.run(ctx, p.levels) && width == exhaustive}
	// A plan has at most so many routes, and exactly so much load. Only a route that is over half full can go unseen.
	total := 0
	for _, size := range p.sizes {
		total += size
	}
	found.least = max(float64(sp.Vehicles)*min(forward.least, -p.discount), float64(total)*min(forward.leastPerLevel, -p.discount/float64(p.levels/2+1)))
	found.bytes = forward.bytes
	found.routes = forward.routes()
	return found
}
