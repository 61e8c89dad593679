package search

// The ruin follows Christiaens and Vanden Berghe's string removal (2020).
const (
	// meanRemoved is the mean number of customers that a ruin removes. On long routes with rules on time, more must
	// move before any fits elsewhere, so the mean is timedMeanRemoved. That does not apply with absences or skills,
	// which make a large ruin slow to recreate.
	meanRemoved, timedMeanRemoved = 10, 16
	// A string is a run of consecutive stops, and has at most shortString of them. With no absences or skills, that
	// grows to stringShare of a mean route, up to longString.
	shortString, stringShare, longString = 8, 0.35, 20
	// leastStrings is the fewest strings of a ruin: with one, no two routes can trade stops.
	leastStrings = 2
	// splitRate is the share of split strings, which leave a run of stops in their middle in place. That run ends after
	// each stop with probability splitStop.
	splitRate, splitStop = 0.2, 0.02
	// Under use_all, one ruin in tinyRouteEvery also removes from a random route, if that has only one or two stops.
	tinyRouteEvery = 4
	// qualifiedShare is the share of ruins that remove only from routes whose vehicles may serve the seed customer.
	qualifiedShare = 0.75
)

// ruinSize returns the mean number of customers that a ruin removes, and the most in one string.
func (an *annealer) ruinSize() (mean, longest float64) {
	stops := float64(len(an.members)) / float64(max(an.used, 1))
	mean, longest = meanRemoved, shortString
	if an.net.Certain && !an.hasSkills {
		longest = max(shortString, min(longString, stringShare*stops))
		if an.net.Rules.Timed() && longest > shortString {
			mean = timedMeanRemoved
		}
	}
	if an.net.UseAll {
		// Most routes may have a single stop, so the mean says little. This is the most that one route can have.
		stops = float64(len(an.members) - an.used + 1)
	}
	return mean, min(longest, stops)
}

// ruin removes a string of stops from each of a few routes that pass near the seed customer.
func (an *annealer) ruin(seed int) {
	mean, longest := an.ruinSize()
	strings := max(leastStrings, 1+int(an.random.Float64()*(4*mean/(1+longest)-1)))
	an.removed = an.removed[:0]
	an.seen.clear()
	if an.slotOf[seed] >= 0 {
		an.removeString(seed, longest)
	}
	if an.skipPrices != nil {
		an.reopenSkippedNear(seed)
	}
	onlyQualified := an.hasSkills && an.random.Float64() < qualifiedShare
	for _, c := range an.net.Customers[seed].Neighbours {
		if strings <= 1 {
			break
		}
		s := an.slotOf[c]
		if s < 0 || onlyQualified && !an.slots[s].Vehicle.Vehicle.May(an.net.Customers[seed].Index) {
			continue
		}
		// A long route can pass the same place more than once.
		if !an.seen.has(s) || an.slots[s].Len() > shortRoute && an.farFromRuin(int(c)) {
			an.removeString(int(c), longest)
			strings--
		}
	}
	// Under use_all some routes exist only to give a vehicle a customer. Any customer could do that, near or not.
	if an.net.UseAll && an.random.IntN(tinyRouteEvery) == 0 {
		if r := an.slots[an.random.IntN(len(an.slots))]; r.Len() > 0 && r.Len() <= 2 {
			an.removeString(int(r.Stops[1].Customer), longest)
		}
	}
}

// farFromRuin reports whether a customer is at least reach stops from every string that was removed from its route.
func (an *annealer) farFromRuin(customer int) bool {
	for _, r := range an.removed {
		if apart := an.position[customer] - r.position; r.slot == an.slotOf[customer] && apart > -reach && apart < reach {
			return false
		}
	}
	return true
}

// removeString removes a string of stops around a customer, which is sometimes a split string.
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
