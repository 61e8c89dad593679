package lagrange

import (
	"math"

	"priori/solver/internal/exact/levels"
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// cover has the multipliers of the rows that each customer is called once on a type of day: its prize.
type cover struct {
	customers []graph.Customer
	layout    *layout
	prizes    []multiplier
}

func newCover(net *network.Network, dayType graph.DayType, l *layout, room levels.Levels, unit, routeCost float64) *cover {
	// A stop's first prize is its part of a vehicle and of half a round trip, and a detour when it is present.
	const detour = 0.7
	c := &cover{customers: net.Customers, layout: l}
	for i, customer := range net.Customers {
		part := math.Inf(1)
		for _, t := range net.Fleet {
			trip := t.Costs.Fixed + min(t.Scale*t.RoundTrip(customer.First)/2, routeCost)
			part = min(part, trip/unit*min(1, float64(room.Sizes[i])/float64(room.Tops[t.Type])))
		}
		c.prizes = append(c.prizes, multiplier{value: float32(part + detour*dayType.P[customer.First]), scale: 1})
	}
	return c
}

func (c *cover) eachPrize(visit func(lane int, prize float32)) {
	for i, customer := range c.customers {
		for a := customer.First; a < customer.End; a++ {
			visit(c.layout.laneOf[a], c.prizes[i].value)
		}
	}
}

// climb moves the prizes, given the calls by lane.
func (c *cover) climb(calls []float32, pace simd.Pace) {
	for i, customer := range c.customers {
		missing := float32(1)
		for a := customer.First; a < customer.End; a++ {
			missing -= calls[c.layout.laneOf[a]]
		}
		c.prizes[i].climb(missing, pace)
	}
}

// prize returns a customer's prize over all days, and the part of it that a plan must pay: a customer who may be left out costs no more than that.
func (s *Solver) prize(customer int) (prize, paid float64) {
	for _, d := range s.days {
		prize += d.share * float64(d.cover.prizes[customer].value)
	}
	if s.net.Required(customer) {
		return prize, prize
	}
	return prize, min(prize, s.net.Skips[customer].Cost/s.unit)
}

// capPrizes lowers the prizes to what is paid.
func (s *Solver) capPrizes() {
	for customer := range s.net.Skips {
		prize, paid := s.prize(customer)
		for _, d := range s.days {
			d.cover.prizes[customer].value -= float32(prize - paid)
		}
	}
}
