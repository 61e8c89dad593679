package tour

import "slices"

// breadth is how many ways on a chain tries at each of its first depths. After those it tries one, up to mostDepth.
var breadth = [...]int{5, 3, 2}

const mostDepth = 30

func (t *Tour) wake(a int32) {
	if !t.queued[a] {
		t.queued[a], t.waiting = true, append(t.waiting, a)
	}
}

// descend starts chains from the waiting stops until none shortens the tour.
func (t *Tour) descend() {
	for len(t.waiting) > 0 {
		last := len(t.waiting) - 1
		a := t.waiting[last]
		t.waiting, t.queued[a] = t.waiting[:last], false
		for _, b := range [...]int32{t.next(a), t.previous(a)} {
			t.joined = t.joined[:0]
			if gain := t.extend(a, b, t.distance(a, b), t.leastGain); gain > 0 {
				t.length -= gain
				t.wake(a)
				break
			}
		}
	}
}

// way is a step of a chain: join its loose end to a stop, and cut that from a neighbour, which is the next loose end.
type way struct {
	join, cut int32
	gain      float64
}

// extend goes on with a chain that has gained so much with the edge from base to loose cut. If it can
// close with more than a record, it leaves the tour so and returns the gain. Otherwise it returns 0.
func (t *Tour) extend(base, loose int32, gain, record float64) float64 {
	depth := len(t.joined)
	var space [nearest + unobstructed]way
	ways, most := t.ways(space[:0], base, loose, gain), 1
	if depth < len(breadth) {
		most = breadth[depth]
	}
	for _, w := range ways[:min(most, len(ways))] {
		closed, kept := w.gain-t.distance(w.cut, base), len(t.reversals)
		t.exchange(base, loose, w.cut, w.join)
		t.joined = append(t.joined, [2]int32{loose, w.join})
		best := 0.0
		if depth+1 < mostDepth {
			best = t.extend(base, w.cut, w.gain, max(record, closed))
		}
		if best == 0 && closed > record {
			best = closed
		}
		if best > 0 {
			t.wake(loose)
			t.wake(w.join)
			t.wake(w.cut)
			return best
		}
		t.undo(kept)
		t.joined = t.joined[:depth]
	}
	return 0
}

// ways appends the steps that keep a chain's gain above zero, best first.
func (t *Tour) ways(ways []way, base, loose int32, gain float64) []way {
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
		w := way{join, cut, left + t.distance(join, cut)}
		at := len(ways)
		for ways = append(ways, w); at > 0 && ways[at-1].gain < w.gain; at-- {
			ways[at] = ways[at-1]
		}
		ways[at] = w
	}
	return ways
}

// FewestStops is the least that a route must have for [Tour.Kick].
const FewestStops = 8

// Kick swaps two neighbouring stretches of the tour (a double bridge), which no chain can
// undo, and descends from there. It keeps the result as simulated annealing would, at a heat in mean edges.
func (t *Tour) Kick(heat float64) {
	t.reversals = t.reversals[:0]
	before, cuts := t.length, t.nearbyCuts()
	a, c, e := cuts[0], cuts[1], cuts[2]
	b, d, f := t.next(a), t.next(c), t.next(e)
	t.length += t.distance(a, d) + t.distance(e, b) + t.distance(c, f) - t.distance(a, b) - t.distance(c, d) - t.distance(e, f)
	t.exchange(a, b, e, f)
	t.exchange(a, e, d, c)
	t.exchange(e, c, b, f)
	for _, stop := range [...]int32{a, b, c, d, e, f} {
		t.wake(stop)
	}
	t.descend()
	if t.length > before*(1+heat*t.random.ExpFloat64()/float64(len(t.order))) {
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
