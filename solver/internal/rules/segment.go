package rules

// Segment sums up a path of nodes, with a part for each sequenceRule.
type Segment struct {
	last     int
	distance float64
	duration DurationSegment
	load     LoadSegment
	// rested has the ways to have taken the break by now, for a path from the terminal.
	rested    []DurationSegment
	fromStart bool
}

// Start returns the segment that consists of one node.
func (s *Set) Start(node int) Segment {
	return Segment{last: node, duration: durationAt(s.g, node), load: loadAt(s.g, node), fromStart: node == s.g.Terminal}
}

// Extend returns the segment that goes on to a node, and whether it keeps the
// rules. No route that contains a failed one can keep them.
func (s *Set) Extend(segment Segment, node int) (Segment, bool) {
	kept := true
	for _, rule := range s.sequences {
		var ok bool
		segment, ok = rule.extend(segment, node)
		kept = kept && ok
	}
	segment.last = node
	return segment, kept
}

// Reaches reports whether a segment can go on to a node and, if that is its last stop, back to the depot.
func (s *Set) Reaches(segment Segment, node int, last bool) bool {
	if !s.Ordered() {
		return true
	}
	segment, ok := s.Extend(segment, node)
	if ok && last {
		_, ok = s.Extend(segment, s.g.Terminal)
	}
	return ok
}

// Drivable reports whether a route can have a path of nodes, as far as their
// order goes. It includes the depot only where the path does.
func (s *Set) Drivable(path []int) bool {
	segment, ok := s.Start(path[0]), true
	for i := 1; ok && i < len(path); i++ {
		segment, ok = s.Extend(segment, path[i])
	}
	return ok && (path[0] != s.g.Terminal || s.CheckPath(path) != Broken)
}

// Summarised reports whether segments say all about the order of stops. If not,
// [Set.Extend] and [Set.Dominates] relax the rules, and [Set.CheckPath] has the rest.
func (s *Set) Summarised() bool { return len(s.paths) == 0 }

// CheckPath judges a route, or the start of one, from the depot, by the rules that segments leave out.
func (s *Set) CheckPath(path []int) Verdict {
	verdict := Kept
	for _, rule := range s.paths {
		verdict = max(verdict, rule.checkPath(path))
	}
	return verdict
}

// Dominates reports whether a keeps the rules on every way on that b does.
func (s *Set) Dominates(a, b Segment) bool {
	for _, rule := range s.sequences {
		if a.last != b.last || !rule.dominates(a, b) {
			return false
		}
	}
	return true
}
