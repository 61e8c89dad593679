package search

import (
	"cmp"

	"priori/solver/internal/network"
)

const (
	// mostRevived is the most customers who were left out that one ruin reconsiders.
	mostRevived = 10
	// forcedShare is the share of those ruins that insert everyone. Customers who are
	// only worth serving together would otherwise each refuse to pay for the way there.
	forcedShare = 0.05
	// lossWeight is the number of the dearest routes to one customer that a lost order counts as.
	lossWeight = 100
	// A route is lost more easily than it is found again, and it pays only once it is well arranged. So while
	// the search is above calm typical detours, skips are marked up by markupPerHeat for each detour more.
	markupPerHeat, calm = 10, 0.05
)

// skips is the annealer's part for customers who may be left out.
type skips struct {
	// skipPrices is nil if no one may be, and infinite for a customer who must be served.
	skipPrices []float64
	// In this step: who was left out before it, how the total price has changed, and whether skips are off.
	revived    []int
	skipChange float64
	forced     bool
	// markup multiplies the prices while moves are chosen.
	markup float64
}

func newSkips(net *network.Network) skips {
	s := skips{markup: 1}
	if net.Skips == nil {
		return s
	}
	dearest := net.MostCostAlone()
	for _, skip := range net.Skips {
		s.skipPrices = append(s.skipPrices, skip.Cost+lossWeight*cmp.Or(dearest, 1)*skip.Lost)
	}
	return s
}

// setHeat sets the markup for a temperature in typical detours.
func (s *skips) setHeat(heat float64) { s.markup = 1 + markupPerHeat*max(0, heat-calm) }

// dropRoute leaves out all who are on a customer's route, if that is within the allowance. A ruin
// cannot, since each of them is worth serving while the vehicle goes there anyway.
func (an *annealer) dropRoute(customer int, allowance float64) bool {
	s := int(an.slotOf[customer])
	if s < 0 || an.net.UseAll {
		return false
	}
	r := an.slots[s].Route
	stops, price := r.Stops[1:r.Len()+1], 0.0
	for _, stop := range stops {
		price += an.markup * an.skipPrices[stop.Customer]
	}
	if price > an.priced(r)+allowance {
		return false
	}
	an.edit(s)
	for _, stop := range stops {
		an.skip(int(stop.Customer))
	}
	r.Set(nil)
	an.done(s, 1)
	return true
}

// allowSkip has the pricer look only for places that beat leaving a customer out. It
// reports whether the customer is wanted badly enough to look at far routes.
func (an *annealer) allowSkip(customer int) (wanted bool) {
	// No penalty can be trusted to outweigh a lost order, so it is no reason to break a rule.
	an.pricer.Strict = an.net.Skips[customer].Lost > 0
	if !an.forced || an.pricer.Strict {
		an.pricer.Best.Cost = an.markup * an.skipPrices[customer]
	}
	return an.forced || an.net.Required(customer)
}

func (an *annealer) skip(customer int) {
	an.slotOf[customer] = skipped
	an.change += an.markup * an.skipPrices[customer]
	an.skipChange += an.skipPrices[customer]
}

// reviveNear opens some of the customers near one, itself included, who were left out.
func (an *annealer) reviveNear(centre int) {
	count := 1 + an.random.IntN(mostRevived)
	revive := func(c int) {
		if an.slotOf[c] == skipped && len(an.revived) < count {
			an.slotOf[c], an.revived, an.removed = open, append(an.revived, c), append(an.removed, removal{customer: c, slot: noSlot})
			an.change -= an.markup * an.skipPrices[c]
			an.skipChange -= an.skipPrices[c]
		}
	}
	revive(centre)
	for _, c := range an.net.Customers[centre].Neighbours {
		revive(int(c))
	}
	an.forced = an.random.Float64() < forcedShare
}

// skippedCost returns the price of all who are left out.
func (an *annealer) skippedCost() float64 {
	total := 0.0
	for i := 0; i < len(an.members) && an.skipPrices != nil; i++ {
		if c := an.members[i]; an.slotOf[c] == skipped {
			total += an.skipPrices[c]
		}
	}
	return total
}
