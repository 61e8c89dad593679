package search

// The ruin follows Christiaens and Vanden Berghe's string removal (2020).
const (
	// meanRemoved is the mean number of customers that a ruin removes.
	meanRemoved = 10
	// longestString is the most that it removes from one route.
	longestString = 10
	// splitRate is the share of strings that spare a run of stops, and splitStop the chance that the run ends at each.
	splitRate, splitStop = 0.5, 0.02
)

// ruin removes a string of stops from each of a few routes that pass near a customer.
func (w *walker) ruin(centre int) {
	longest := min(longestString, float64(len(w.members))/float64(w.used))
	if w.net.UseAll {
		// Most routes may be a single stop, which says nothing of the others.
		longest = min(longestString, float64(len(w.members)-w.used+1))
	}
	strings := 1 + int(w.random.Float64()*(4*meanRemoved/(1+longest)-1))
	w.removed = w.removed[:0]
	w.stamp++
	w.removeString(centre, longest)
	for _, c := range w.net.Customers[centre].Neighbours {
		if strings <= 1 {
			break
		}
		// A long route can pass the same place more than once.
		if s := w.slotOf[c]; s >= 0 && (w.slots[s].seen != w.stamp || w.slots[s].Len() > shortRoute && w.farFromRuin(int(c))) {
			w.removeString(int(c), longest)
			strings--
		}
	}
	// Under use_all some customers ride alone, and any customer could take their place.
	if w.net.UseAll && w.random.IntN(4) == 0 {
		if r := w.slots[w.random.IntN(len(w.slots))]; r.Len() > 0 && r.Len() <= 2 {
			w.removeString(int(r.Stops[1].Customer), longest)
		}
	}
}

// farFromRuin reports whether a customer is more than a few stops from the holes in its route.
func (w *walker) farFromRuin(customer int) bool {
	for _, r := range w.removed {
		if apart := w.position[customer] - r.position; r.slot == w.slotOf[customer] && apart > -6 && apart < 6 {
			return false
		}
	}
	return true
}

// removeString removes consecutive stops around a customer. Half the time it
// spares a run in their midst.
func (w *walker) removeString(customer int, longest float64) {
	s, at := int(w.slotOf[customer]), int(w.position[customer])
	w.slots[s].seen = w.stamp
	r := w.edit(s)
	count := 1 + int(w.random.Float64()*min(longest, float64(r.Len())))
	spared, sparedFrom := 0, 0
	if count > 1 && count < r.Len() && w.random.Float64() < splitRate {
		spared, sparedFrom = 1, 1+w.random.IntN(count-1)
		for count+spared < r.Len() && w.random.Float64() > splitStop {
			spared++
		}
	}
	width := count + spared
	low, high := max(1, at-width+1), min(at, r.Len()-width+1)
	first := low + w.random.IntN(high-low+1)
	for i := width - 1; i >= 0; i-- {
		if i < sparedFrom || i >= sparedFrom+spared {
			c := r.Stops[first+i].Customer
			w.slotOf[c], w.removed = open, append(w.removed, removal{customer: int(c), slot: int32(s), position: int32(first)})
			r.Remove(first + i)
		}
	}
	w.done(s, first)
}
