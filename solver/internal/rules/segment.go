package rules

import "priori/internal/base/segment"

// Segment sums up a path of nodes, with a part for each sequenceRule.
type Segment struct {
	last     int
	distance float64
	duration segment.Duration
	load     segment.Load
	// afterBreak has the path's times if the break has been taken, for each leg that it could have been taken on and
	// that no other dominates. afterBreak matters only for a path from the terminal.
	afterBreak []segment.Duration
	fromStart  bool
}

// Start returns the segment that consists of one node.
func (s *Set) Start(node int) Segment {
	return Segment{last: node, duration: durationAt(s.g, node), load: loadAt(s.g, node), fromStart: node == s.g.Terminal}
}

// Extend returns the segment that goes on to a node, and whether it keeps the
// rules. No route that contains a failed one can keep them.
func (s *Set) Extend(run Segment, node int) (Segment, bool) {
	kept := true
	for _, rule := range s.sequences {
		var ok bool
		run, ok = rule.extend(run, node)
		kept = kept && ok
	}
	run.last = node
	return run, kept
}

// Reaches reports whether a segment can go on to a node and, if that is its last stop, back to the depot.
func (s *Set) Reaches(run Segment, node int, last bool) bool {
	if !s.Ordered() {
		return true
	}
	run, ok := s.Extend(run, node)
	if ok && last {
		_, ok = s.Extend(run, s.g.Terminal)
	}
	return ok
}

// Drivable reports whether a path of nodes can be part of a route, as far as the rules on order go. The legs from and
// to the terminal count only if the path has the terminal.
func (s *Set) Drivable(path []int) bool {
	run, ok := s.Start(path[0]), true
	for i := 1; ok && i < len(path); i++ {
		run, ok = s.Extend(run, path[i])
	}
	return ok && (path[0] != s.g.Terminal || s.CheckPath(path) != Broken)
}

// Summarised reports whether segments capture every rule on the order of stops. If not, [Set.Extend] and
// [Set.Dominates] check a relaxation, and [Set.CheckPath] checks the rest.
func (s *Set) Summarised() bool { return len(s.paths) == 0 }

// CheckPath judges a route, or the start of one, from the depot, by the rules that segments leave out.
func (s *Set) CheckPath(path []int) Verdict {
	verdict := Kept
	for _, rule := range s.paths {
		verdict = max(verdict, rule.checkPath(path))
	}
	return verdict
}

// Dominates reports whether every extension of b that keeps the rules also keeps them as an extension of a.
func (s *Set) Dominates(a, b Segment) bool {
	for _, rule := range s.sequences {
		if a.last != b.last || !rule.dominates(a, b) {
			return false
		}
	}
	return true
}
