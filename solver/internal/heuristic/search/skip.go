package search

import (
	"cmp"

	"priori/solver/internal/network"
)

const (
	// mostReopened is the most skipped customers that one ruin opens again.
	mostReopened = 10
	// forcedShare is the share of ruins after which every open customer is inserted, whatever its skip cost. Some
	// customers are worth serving only together, and no one of them would pay for the drive there alone.
	forcedShare = 0.05
	// A lost order costs lossWeight times the most that a route to one customer can cost.
	lossWeight = 100
	// A route is worth its cost only once it is well arranged, and it is easier to drop than to build again. So at high
	// temperatures the skip costs are marked up: by markupPerTemp times for each unit of temperature above
	// markupFromTemp.
	markupPerTemp, markupFromTemp = 10, 0.05
)

// skips is the annealer's state for customers who may be left out.
type skips struct {
	// skipPrices has the price of leaving out each customer, which is infinite for one who must be served. It is nil if
	// all must be.
	skipPrices []float64
	// reopened has the customers who were skipped before this step and are open in it. skipChange is what this step has
	// added to the price of the skips, and forced means that it skips no one by choice.
	reopened   []int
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
	costAlone := net.MostCostAlone()
	for _, skip := range net.Skips {
		s.skipPrices = append(s.skipPrices, skip.Cost+lossWeight*cmp.Or(costAlone, 1)*skip.Lost)
	}
	return s
}

// setSkipMarkup sets the markup for a temperature in typical detours.
func (s *skips) setSkipMarkup(temperature float64) {
	s.markup = 1 + markupPerTemp*max(0, temperature-markupFromTemp)
}

// dropRoute leaves out everyone on a customer's route, if that is within the allowance. Ruin and recreate would not
// find this, since each of them is worth serving while the vehicle goes there anyway.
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
	if price > an.penalisedCost(r)+allowance {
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

// allowSkip has the pricer look only for places that cost less than leaving a customer out. It reports whether far
// routes should be tried too, which they are if the customer must be served.
func (an *annealer) allowSkip(customer int) (wanted bool) {
	// A lost order may cost more than any penalty, so the search would break rules to avoid it. Such a customer is
	// therefore inserted only where every rule is kept.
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

// reopenSkippedNear opens some skipped customers again: the seed customer, and those nearest to it.
func (an *annealer) reopenSkippedNear(seed int) {
	count := 1 + an.random.IntN(mostReopened)
	reopen := func(c int) {
		if an.slotOf[c] == skipped && len(an.reopened) < count {
			an.slotOf[c], an.reopened, an.removed = open, append(an.reopened, c), append(an.removed, removal{customer: c, slot: noSlot})
			an.change -= an.markup * an.skipPrices[c]
			an.skipChange -= an.skipPrices[c]
		}
	}
	reopen(seed)
	for _, c := range an.net.Customers[seed].Neighbours {
		reopen(int(c))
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
