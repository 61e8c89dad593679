package search

// The ruin follows Christiaens and Vanden Berghe's string removal (2020).
const (
	// meanRemoved is the mean number of customers that a ruin removes. On long routes under rules on time more must
	// move before any fits elsewhere, so it is timedRemoved, unless absences or skills make a large ruin slow to mend.
	meanRemoved, timedRemoved = 10, 16
	// A string has at most shortString stops. Where a ruin is quick to mend, that grows to stringShare of a route, up to longString.
	shortString, stringShare, longString = 8, 0.35, 20
	// leastStrings is the fewest strings of a ruin: with one, no two routes can trade stops.
	leastStrings = 2
	// splitRate is the share of strings that spare a run of stops, and splitStop the chance that the run ends at each.
	splitRate, splitStop = 0.2, 0.02
	// loneEvery is the number of ruins for each that also empties a route of one or two stops.
	loneEvery = 4
	// choosyShare is the share of ruins that keep to the routes whose vehicles may serve their centre.
	choosyShare = 0.75
)

// ruinSize returns the mean number of customers that a ruin removes, and the most in one string.
func (an *annealer) ruinSize() (mean, longest float64) {
	stops := float64(len(an.members)) / float64(max(an.used, 1))
	mean, longest = meanRemoved, shortString
	if an.net.Certain && !an.skilled {
		longest = max(shortString, min(longString, stringShare*stops))
		if an.net.Rules.Timed() && longest > shortString {
			mean = timedRemoved
		}
	}
	if an.net.UseAll {
		// Most routes may be a single stop, which says nothing of the others.
		stops = float64(len(an.members) - an.used + 1)
	}
	return mean, min(longest, stops)
}

// ruin removes a string of stops from each of a few routes that pass near a customer.
func (an *annealer) ruin(centre int) {
	mean, longest := an.ruinSize()
	strings := max(leastStrings, 1+int(an.random.Float64()*(4*mean/(1+longest)-1)))
	an.removed = an.removed[:0]
	an.seen.clear()
	if an.slotOf[centre] >= 0 {
		an.removeString(centre, longest)
	}
	if an.skipPrices != nil {
		an.reviveNear(centre)
	}
	choosy := an.skilled && an.random.Float64() < choosyShare
	for _, c := range an.net.Customers[centre].Neighbours {
		if strings <= 1 {
			break
		}
		s := an.slotOf[c]
		if s < 0 || choosy && !an.slots[s].Vehicle.Vehicle.May(an.net.Customers[centre].Index) {
			continue
		}
		// A long route can pass the same place more than once.
		if !an.seen.has(s) || an.slots[s].Len() > shortRoute && an.farFromRuin(int(c)) {
			an.removeString(int(c), longest)
			strings--
		}
	}
	// Under use_all some customers ride alone, and any customer could take their place.
	if an.net.UseAll && an.random.IntN(loneEvery) == 0 {
		if r := an.slots[an.random.IntN(len(an.slots))]; r.Len() > 0 && r.Len() <= 2 {
			an.removeString(int(r.Stops[1].Customer), longest)
		}
	}
}

// farFromRuin reports whether a customer is more than a few stops from the holes in its route.
func (an *annealer) farFromRuin(customer int) bool {
	for _, r := range an.removed {
		if apart := an.position[customer] - r.position; r.slot == an.slotOf[customer] && apart > -reach && apart < reach {
			return false
		}
	}
	return true
}

// removeString removes consecutive stops around a customer. Now and then it
// spares a run in their midst.
func (an *annealer) removeString(customer int, longest float64) {
	s, at := int(an.slotOf[customer]), int(an.position[customer])
	an.seen.add(int32(s))
	r := an.edit(s)
	count := 1 + int(an.random.Float64()*min(longest, float64(r.Len())))
	spared, sparedFrom := 0, 0
	if count > 1 && count < r.Len() && an.random.Float64() < splitRate {
		spared, sparedFrom = 1, 1+an.random.IntN(count-1)
		for count+spared < r.Len() && an.random.Float64() > splitStop {
			spared++
		}
	}
	width := count + spared
	low, high := max(1, at-width+1), min(at, r.Len()-width+1)
	first := low + an.random.IntN(high-low+1)
	for i := width - 1; i >= 0; i-- {
		if i < sparedFrom || i >= sparedFrom+spared {
			c := r.Stops[first+i].Customer
			an.slotOf[c], an.removed = open, append(an.removed, removal{customer: int(c), slot: int32(s), position: int32(first)})
			r.Remove(first + i)
		}
	}
	an.done(s, first)
}
