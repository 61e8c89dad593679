package tour

import "slices"

// breadth is how many candidates a chain tries at each of its first depths. Deeper down it tries only one, up to
// mostDepth.
var breadth = [...]int{5, 3, 2}

const mostDepth = 30

func (t *Tour) enqueue(a int32) {
	if !t.queued[a] {
		t.queued[a], t.queue = true, append(t.queue, a)
	}
}

// descend starts chains from the queued stops until none shortens the tour.
func (t *Tour) descend() {
	for len(t.queue) > 0 {
		last := len(t.queue) - 1
		a := t.queue[last]
		t.queue, t.queued[a] = t.queue[:last], false
		for _, b := range [...]int32{t.next(a), t.previous(a)} {
			t.joined = t.joined[:0]
			if gain := t.extend(a, b, t.distance(a, b), t.leastGain); gain > 0 {
				t.length -= gain
				t.enqueue(a)
				break
			}
		}
	}
}

// candidate is a possible next step of a chain. It adds an edge from the chain's loose end to the stop join, and
// removes the edge from join to its neighbour cut, which becomes the loose end.
type candidate struct {
	join, cut int32
	gain      float64
}

// extend goes on with a chain. gain is the chain's gain so far, with the edge from base to loose removed. If the chain
// can be closed into a tour that gains more than bestGain, extend leaves the tour that way and returns the gain.
// Otherwise it returns 0.
func (t *Tour) extend(base, loose int32, gain, bestGain float64) float64 {
	depth := len(t.joined)
	var space [nearestNeighbours + furtherNeighbours]candidate
	candidates, most := t.candidates(space[:0], base, loose, gain), 1
	if depth < len(breadth) {
		most = breadth[depth]
	}
	for _, w := range candidates[:min(most, len(candidates))] {
		closed, kept := w.gain-t.distance(w.cut, base), len(t.reversals)
		t.exchange(base, loose, w.cut, w.join)
		t.joined = append(t.joined, [2]int32{loose, w.join})
		best := 0.0
		if depth+1 < mostDepth {
			best = t.extend(base, w.cut, w.gain, max(bestGain, closed))
		}
		if best == 0 && closed > bestGain {
			best = closed
		}
		if best > 0 {
			t.enqueue(loose)
			t.enqueue(w.join)
			t.enqueue(w.cut)
			return best
		}
		t.undo(kept)
		t.joined = t.joined[:depth]
	}
	return 0
}

// candidates appends the steps that keep a chain's gain above zero, best first.
func (t *Tour) candidates(candidates []candidate, base, loose int32, gain float64) []candidate {
	forwards := t.next(base) == loose
	for _, join := range t.near[loose] {
		left := gain - t.distance(loose, join)
		if left <= t.leastGain {
			break
		}
		cut := t.next(join)
		if forwards {
			cut = t.previous(join)
		}
		if join == base || cut == loose || slices.Contains(t.joined, [2]int32{join, cut}) || slices.Contains(t.joined, [2]int32{cut, join}) {
			continue
		}
		w := candidate{join, cut, left + t.distance(join, cut)}
		at := len(candidates)
		for candidates = append(candidates, w); at > 0 && candidates[at-1].gain < w.gain; at-- {
			candidates[at] = candidates[at-1]
		}
		candidates[at] = w
	}
	return candidates
}

// FewestStops is the least that a route must have for [Tour.Kick].
const FewestStops = 8

// Kick swaps two neighbouring stretches of the tour (a double bridge), which no chain can undo, and descends from
// there. Simulated annealing keeps the result or undoes it. The temperature is in units of the mean edge.
func (t *Tour) Kick(temperature float64) {
	t.reversals = t.reversals[:0]
	before, cuts := t.length, t.nearbyCuts()
	a, c, e := cuts[0], cuts[1], cuts[2]
	b, d, f := t.next(a), t.next(c), t.next(e)
	t.length += t.distance(a, d) + t.distance(e, b) + t.distance(c, f) - t.distance(a, b) - t.distance(c, d) - t.distance(e, f)
	t.exchange(a, b, e, f)
	t.exchange(a, e, d, c)
	t.exchange(e, c, b, f)
	for _, stop := range [...]int32{a, b, c, d, e, f} {
		t.enqueue(stop)
	}
	t.descend()
	if t.length > before*(1+temperature*t.random.ExpFloat64()/float64(len(t.order))) {
		t.undo(0)
		t.length = before
	}
}

// nearbyCuts returns three stops in the tour's order, each a short random walk among neighbours from the last.
func (t *Tour) nearbyCuts() []int32 {
	const walk = 25
	at := t.random.Int32N(int32(len(t.order)))
	cuts := make([]int32, 0, 3)
	for len(cuts) < 3 {
		for range 1 + t.random.IntN(walk) {
			at = t.near[at][t.random.IntN(len(t.near[at]))]
		}
		if !slices.Contains(cuts, at) {
			cuts = append(cuts, at)
		}
	}
	slices.SortFunc(cuts, func(a, b int32) int { return int(t.place[a] - t.place[b]) })
	return cuts
}
