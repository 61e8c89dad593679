package columns

import "slices"

// summary has the fields of a label that decide most dominance tests, close together in memory.
type summary struct {
	memory uint64
	score  float64
	label  *label
}

// bucketKey groups the labels that have the same last node and ng-memory.
type bucketKey struct {
	node   int
	memory uint64
}

// keepUndominated turns the candidates at v into labels, except those that another label dominates. A beam search
// keeps only the best few.
func (s *pass) keepUndominated(v, level int) {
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
			s.setBaseV(&draft, c, s.scratch)
		}
		if s.dominated(&draft) {
			continue
		}
		l := new(draft)
		if s.sp.P[v] < 1 {
			s.setBaseV(l, c, s.arena.vector(s.sp.N))
		}
		s.byLevel[level] = append(s.byLevel[level], l)
		if at, known := (bucketKey{v, l.memory}), (summary{l.memory, l.score, l}); s.byMemory != nil {
			s.byMemory[at] = append(s.byMemory[at], known)
		} else {
			s.byNode[v] = append(s.byNode[v], known)
		}
		s.bytes += int64(labelBytes + 8*len(l.baseV))
		kept++
		if kept == s.width {
			return
		}
	}
}

// setBaseV computes a label's baseV in the vector given. It does nothing if the last stop is always present.
func (s *pass) setBaseV(l *label, c candidate, baseV []float64) {
	q, from := 1-s.sp.P[l.node], c.from
	if q == 0 {
		return
	}
	share := q * s.sp.P[from.node]
	for u, d := range s.distances(from.node)[:len(baseV)] {
		baseV[u] = c.present + q*from.baseAt(u) + share*d
	}
	l.baseV = baseV
}

// dominated reports whether a kept label at the same node, with no more load, can be completed in every way that l
// can, at no more cost. A beam search compares only the scores, and not all of V.
func (s *pass) dominated(l *label) bool {
	if s.byMemory == nil {
		return s.anyDominates(s.byNode[l.node], l)
	}
	// With long ng-memories there are too many labels to scan, so look up the subsets of l's memory. A subset that
	// no label has is not enlarged. That can miss a few dominating labels, which only means that l is kept
	// needlessly.
	var within func(part, rest uint64) bool
	within = func(part, rest uint64) bool {
		kept := s.byMemory[bucketKey{l.node, part}]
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
	return within(1, l.memory&^1) || s.anyDominates(s.byMemory[bucketKey{l.node, l.memory}], l)
}

func (s *pass) anyDominates(kept []summary, l *label) bool {
	for _, k := range slices.Backward(kept) {
		if k.memory&^l.memory == 0 && k.score <= l.score &&
			(s.width != exhaustive || k.label.nowhereLarger(l)) && (!s.ordered || s.sp.Rules.Dominates(*k.label.segment, *l.segment)) {
			return true
		}
	}
	return false
}
