package lagrange

import (
	"slices"

	"priori/solver/internal/exact/simd"
)

const (
	// Each node can always call so many neighbours, or a spell of wild flows could cut it off. At first it can call more.
	keptNeighbours, firstNeighbours = 5, 10
	// A call enters the lists if it, or its reverse, would have so much flow, and stays while it has a tenth of that.
	enteringFlow, stayingFlow = 1e-3, 1e-4
)

// listNeighbours makes the first lists.
func (s *Solver) listNeighbours() {
	l := s.layout
	first := make([]bool, l.keys())
	s.nearby = make([]bool, l.keys())
	for from := width; from < l.end; from++ {
		first[l.key(home/width, from)] = true
		for rank, near := range s.net.Nearest(l.nodeAt[from], firstNeighbours) {
			to := l.laneOf[near.Node]
			for _, key := range []int{l.key(from/width, to), l.key(to/width, from)} {
				first[key], s.nearby[key] = true, s.nearby[key] || rank < keptNeighbours
			}
		}
	}
	s.lists = &lists{slotOf: slices.Repeat([]int32{unlisted}, l.keys())}
	s.relist(first)
}

// renew lists the calls that have flow, and those that the last exact pass wanted.
func (s *Solver) renew() {
	ls, wanted := s.lists, slices.Clone(s.nearby)
	for key, flow := range s.pass.wanted {
		wanted[key] = wanted[key] || flow > enteringFlow
	}
	for _, d := range s.days {
		mean := simd.Pairs(d.mean)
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
	before := s.lists
	s.lists = newLists(s.layout, wanted)
	for _, d := range s.days {
		d.relist(before, s.lists)
	}
}

// follow sends the masses of a driver's last soft pass along its best calls, to see which are wanted.
func (p *pass) follow(t *table) {
	const faint = 1e-5
	l := t.layout
	reach := func(mass *float32, more float32) { *mass = max(*mass, more) }
	for at := range (t.top + 1) * l.tiles {
		tile := at % l.tiles
		for state := range 2 {
			for i, mass := range &t.masses[at][state] {
				if mass < faint {
					continue
				}
				head := int(p.best[at][state][i])
				p.wanted[l.key(tile, head)] += mass
				if state == simd.Fresh {
					mass *= t.tiles[tile].Present[i]
				}
				if call := &t.calls[head]; head != home {
					reach(&t.masses[at+int(call.Ahead)][simd.Stale][i], mass*call.Absent)
					reach(&t.masses[at-tile+int(call.Ahead)+head/width][simd.Fresh][head%width], mass)
				}
			}
		}
	}
}
