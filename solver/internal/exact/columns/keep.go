package columns

import "slices"

// summary is what most tests of dominance need of a label, close together in memory.
type summary struct {
	memory uint64
	score  float64
	label  *label
}

// place is what labels are looked up by.
type place struct {
	node   int
	memory uint64
}

// keep makes labels at v of the candidates that no other label dominates.
func (s *pass) keep(v, level int) {
	const labelBytes = 200
	slices.SortFunc(s.candidates, byScore)
	kept := 0
	for _, c := range s.candidates {
		draft := label{parent: c.from, node: v, memory: c.memory, score: c.score, cost: c.present + (1-s.sp.P[v])*c.from.cost}
		if s.ordered {
			segment, _ := s.sp.Rules.Extend(*c.from.segment, v)
			draft.segment = new(segment)
		}
		if s.width == exhaustive {
			s.fill(&draft, c, s.scratch)
		}
		if s.dominated(&draft) {
			continue
		}
		l := new(draft)
		if s.sp.P[v] < 1 {
			s.fill(l, c, s.arena.vector(s.sp.N))
		}
		s.byLevel[level] = append(s.byLevel[level], l)
		if at, known := (place{v, l.memory}), (summary{l.memory, l.score, l}); s.byMemory != nil {
			s.byMemory[at] = append(s.byMemory[at], known)
		} else {
			s.byNode[v] = append(s.byNode[v], known)
		}
		s.bytes += int64(labelBytes + 8*len(l.past))
		kept++
		if kept == s.width {
			return
		}
	}
}

// fill sets a label's past in the vector given, unless its last stop is sure to be present.
func (s *pass) fill(l *label, c candidate, past []float64) {
	q, from := 1-s.sp.P[l.node], c.from
	if q == 0 {
		return
	}
	share := q * s.sp.P[from.node]
	for u, d := range s.distances(from.node)[:len(past)] {
		past[u] = c.present + q*from.rest(u) + share*d
	}
	l.past = past
}

// dominated reports whether a label kept at the same node, with no more load,
// can go wherever this one can, at no more cost. A narrow search goes by score alone.
func (s *pass) dominated(l *label) bool {
	if s.byMemory == nil {
		return s.anyDominates(s.byNode[l.node], l)
	}
	// With long memories the labels are too many to scan, so it looks up each
	// part of this one's memory. A part that no label has is not extended: the
	// few larger ones that are missed only leave a label that could have gone.
	var within func(part, rest uint64) bool
	within = func(part, rest uint64) bool {
		kept := s.byMemory[place{l.node, part}]
		if s.anyDominates(kept, l) {
			return true
		}
		for ; rest != 0 && (kept != nil || part == 1); rest &= rest - 1 {
			if within(part|rest&-rest, rest&(rest-1)) {
				return true
			}
		}
		return false
	}
	return within(1, l.memory&^1) || s.anyDominates(s.byMemory[place{l.node, l.memory}], l)
}

func (s *pass) anyDominates(kept []summary, l *label) bool {
	for _, k := range slices.Backward(kept) {
		if k.memory&^l.memory == 0 && k.score <= l.score &&
			(s.width != exhaustive || k.label.undercuts(l)) && (!s.ordered || s.sp.Rules.Dominates(*k.label.segment, *l.segment)) {
			return true
		}
	}
	return false
}
