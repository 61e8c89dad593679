package columns

import (
	"context"

	"priori/solver/internal/exact/branch"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/rules"
)

// exhaustive is the beam width that means no limit. Only such a search gives a bound.
const exhaustive = 0

// The sizes of an ng-neighbourhood, not counting the customer itself: the usual one, and the most that fit in 64
// bits.
const shortMemory, longMemory = 7, 63

// outcome is what a search found.
type outcome struct {
	routes [][]int
	// least is at most any plan's sum of reduced costs, if the search was complete.
	least    float64
	complete bool
	bytes    int64 // of its labels
}

// pricer solves the pricing problem: it finds routes of negative reduced cost by labelling, in order of load.
type pricer struct {
	sp     *variables.Space
	sizes  []int // by customer, in levels
	levels int   // the capacity of a vehicle
	// neighbours has each customer's ng-neighbourhood, with the customer itself first. bit[c][other] is the bit
	// that stands for other in a memory at c, or 0 if other is not in c's neighbourhood.
	neighbours [][]int
	bit        [][]uint64

	// discount makes pruning stronger: the search may miss a route whose reduced cost is between −discount and
	// zero. That lowers the bound by discount for each route, and saves many labels.
	discount float64

	memoryLimit, peak int64 // the limit on the labels' bytes, and the most that they have taken
	arena             arena
	completion        completion
}

func newPricer(sp *variables.Space, memory int64) *pricer {
	p := &pricer{sp: sp, memoryLimit: memory}
	p.sizes, p.levels = sp.Knapsack.Grid(mostLevels, rules.RoundDown)
	for c, customer := range sp.Customers {
		// When customers can be absent, a second visit costs almost nothing, so only a long memory keeps routes
		// from making one.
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
	// Completion bounds come from a backward pass up to half the capacity. With symmetric distances, the forward
	// labels serve as the backward ones. With time or length rules there are no completion bounds.
	switch {
	case forward.ordered:
	case sp.Symmetric:
		forward.buildsCompletion = true
	default:
		backward := p.newPass(charge, duals, width, true)
		backward.buildsCompletion = true
		if !backward.run(ctx, p.levels/2) {
			return outcome{}
		}
	}
	found := outcome{complete: forward.run(ctx, p.levels) && width == exhaustive}
	// Two bounds on a plan's sum of reduced costs: by its most routes, and by its total load. In the second, the
	// discount is spread over half the capacity, because completion bounds prune only routes that are over half
	// full.
	total := 0
	for _, size := range p.sizes {
		total += size
	}
	found.least = max(float64(sp.Vehicles)*min(forward.least, -p.discount), float64(total)*min(forward.leastPerLevel, -p.discount/float64(p.levels/2+1)))
	found.bytes = forward.bytes
	found.routes = forward.routes()
	return found
}
