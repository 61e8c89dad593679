package lagrange

import (
	"slices"

	"priori/solver/internal/exact/simd"
)

const (
	// A node's keptNeighbours nearest neighbours are always candidates, so that a few steps with erratic flows
	// cannot disconnect it. The first lists have firstNeighbours.
	keptNeighbours, firstNeighbours = 5, 10
	// A pair becomes a candidate if it, or its reverse, would have more than enteringFlow. It stays while it has
	// more than stayingFlow.
	enteringFlow, stayingFlow = 1e-3, 1e-4
)

// listNeighbours makes the first candidate lists, from each node's nearest neighbours.
func (s *Solver) listNeighbours() {
	l := s.layout
	first := make([]bool, l.keys())
	s.nearby = make([]bool, l.keys())
	for from := width; from < l.end; from++ {
		first[l.key(depotLane/width, from)] = true
		for rank, near := range s.net.Nearest(l.nodeAt[from], firstNeighbours) {
			to := l.laneOf[near.Node]
			for _, key := range []int{l.key(from/width, to), l.key(to/width, from)} {
				first[key], s.nearby[key] = true, s.nearby[key] || rank < keptNeighbours
			}
		}
	}
	s.lists = &candidateLists{slotOf: slices.Repeat([]int32{unlisted}, l.keys())}
	s.relist(first)
}

// updateCandidates lists the pairs that have flow, and those that the last exact pass would have used.
func (s *Solver) updateCandidates() {
	ls, wanted := s.lists, slices.Clone(s.nearby)
	for key, flow := range s.exact.wanted {
		wanted[key] = wanted[key] || flow > enteringFlow
	}
	for _, d := range s.days {
		mean := simd.Pairs(d.meanFlows)
		ls.eachCell(func(slot, from, to int) {
			flow := max(mean[slot][simd.Leg][from%width], mean[slot][simd.Arc][from%width])
			if flow > stayingFlow {
				wanted[ls.key(from/width, to)] = true
			}
			if flow > enteringFlow {
				wanted[ls.key(to/width, from)] = true
			}
		})
	}
	s.relist(wanted)
}

func (s *Solver) relist(wanted []bool) {
	oldLists := s.lists
	s.lists = newCandidateLists(s.layout, wanted)
	for _, d := range s.days {
		d.relist(oldLists, s.lists)
	}
}

// markWanted finds the pairs that the exact pass would use. It takes the state flows of the table's last smoothed
// pass, and sends each along the cheapest probe from its state.
func (p *exactPass) markWanted(t *table) {
	const negligible = 1e-5
	l := t.layout
	reach := func(flow *float32, more float32) { *flow = max(*flow, more) }
	for at := range (t.capacity + 1) * l.tiles {
		tile := at % l.tiles
		for state := range 2 {
			for i, flow := range &t.stateFlows[at][state] {
				if flow < negligible {
					continue
				}
				head := int(p.best[at][state][i])
				p.wanted[l.key(tile, head)] += flow
				if state == simd.JustServed {
					flow *= t.tiles[tile].Present[i]
				}
				if probe := &t.probes[head]; head != depotLane {
					reach(&t.stateFlows[at+int(probe.Ahead)][simd.Skipping][i], flow*probe.Absent)
					reach(&t.stateFlows[at-tile+int(probe.Ahead)+head/width][simd.JustServed][head%width], flow)
				}
			}
		}
	}
}
