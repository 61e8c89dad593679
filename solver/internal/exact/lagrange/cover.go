package lagrange

import (
	"math"

	"priori/solver/internal/exact/levels"
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// cover has the multipliers of the cover rows on one type of day: each customer is probed exactly once. Such a
// multiplier is called a prize, because a subproblem earns it each time that it probes the customer.
type cover struct {
	customers []graph.Customer
	layout    *layout
	prizes    []multiplier
}

func newCover(net *network.Network, dayType graph.DayType, l *layout, loadLevels levels.Levels, unit, routeCost float64) *cover {
	// A prize starts as an estimate of what the customer costs: its share, by size, of the fixed cost and of half
	// a round trip, plus a detour of this many cost units on the days when it is present.
	const detour = 0.7
	c := &cover{customers: net.Customers, layout: l}
	for i, customer := range net.Customers {
		part := math.Inf(1)
		for _, t := range net.Fleet {
			trip := t.Costs.Fixed + min(t.Scale*t.RoundTrip(customer.First)/2, routeCost)
			part = min(part, trip/unit*min(1, float64(loadLevels.Sizes[i])/float64(loadLevels.Capacities[t.Type])))
		}
		c.prizes = append(c.prizes, multiplier{value: float32(part + detour*dayType.P[customer.First]), scale: 1})
	}
	return c
}

// eachPrize visits the lane of each node with its customer's prize.
func (c *cover) eachPrize(visit func(lane int, prize float32)) {
	for i, customer := range c.customers {
		for a := customer.First; a < customer.End; a++ {
			visit(c.layout.laneOf[a], c.prizes[i].value)
		}
	}
}

// ascend takes a gradient step on the prizes, given how often each lane is probed. A customer who is probed less
// than once gets a higher prize.
func (c *cover) ascend(probes []float32, params simd.AdamParams) {
	for i, customer := range c.customers {
		missing := float32(1)
		for a := customer.First; a < customer.End; a++ {
			missing -= probes[c.layout.laneOf[a]]
		}
		c.prizes[i].ascend(missing, params)
	}
}

// prize returns a customer's prize, averaged over the types of day, and the part of it that counts towards the
// bound. For a customer who may be left out, that part is at most its skip cost.
func (s *Solver) prize(customer int) (prize, paid float64) {
	for _, d := range s.days {
		prize += d.share * float64(d.cover.prizes[customer].value)
	}
	if s.net.Required(customer) {
		return prize, prize
	}
	return prize, min(prize, s.net.Skips[customer].Cost/s.unit)
}

// capPrizes lowers each prize that is above its customer's skip cost, since the excess adds nothing to the bound.
func (s *Solver) capPrizes() {
	for customer := range s.net.Skips {
		prize, paid := s.prize(customer)
		for _, d := range s.days {
			d.cover.prizes[customer].value -= float32(prize - paid)
		}
	}
}
