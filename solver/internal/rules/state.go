package rules

import "priori/solver/internal/graph"

// loadTracker follows a loadRule on one changing route.
type loadTracker interface {
	add(customer int)
	remove(customer int)
	// reset says that the next update is for a different route.
	reset()
	// update brings the tracker up to date with the route, and returns the violation.
	update(stops []graph.Stop, size float64) float64
	// with returns the violation with one more customer. size is the route's total in the knapsack with that customer.
	with(customer int, size float64) float64
	copyFrom(loadTracker)
}

// sequenceTracker follows a sequenceRule on one changing route.
type sequenceTracker interface {
	// update brings the tracker up to date with the route, and returns the violation.
	update(stops []graph.Stop) float64
	// extra returns what a node in a gap would add to the violation.
	extra(stops []graph.Stop, node, gap int) float64
	// leastExtra is a quick guess at the least that a customer would add, in any gap.
	leastExtra(stops []graph.Stop, customer int) float64
	copyFrom(sequenceTracker)
}

// estimator is a tracker that only estimates a risk.
type estimator interface {
	// audit has the model work out the risk, and corrects later estimates by it.
	audit(stops []graph.Stop)
}

// State follows one changing route under all the rules. Tell it of each edit, and call [State.Update] before asking it
// anything. The stops that its methods take have the terminal at both ends.
type State struct {
	Violation Violation

	set       *Set
	size      float64 // in the knapsack
	load      float64 // the part of the violation that does not depend on the order
	capacity  float64 // of the knapsack
	loads     []loadTracker
	sequences []sequenceTracker // as in set.sequences
}

// NewState returns the state of an empty route.
func (s *Set) NewState() State {
	state := State{set: s, capacity: s.knapsack.Capacity}
	for _, rule := range s.loads {
		state.loads = append(state.loads, rule.newTracker())
	}
	for _, rule := range s.sequences {
		state.sequences = append(state.sequences, rule.newTracker())
	}
	return state
}

// Keeps reports whether the search would take a route as feasible, given that the route fits the knapsack.
func (s *Set) Keeps(route []int) bool {
	if s.Linear() && !s.Ordered() {
		return true
	}
	state, _ := s.stateOf(route)
	return state.Violation.None()
}

// Audit returns a route's violation, by the model's own risks.
func (s *Set) Audit(route []int) Violation {
	state, stops := s.stateOf(route)
	state.Audit(stops)
	return state.Violation
}

func (s *Set) stateOf(route []int) (State, []graph.Stop) {
	state, stops := s.NewState(), s.g.Stops(route)
	state.Reset(stops)
	return state, stops
}

// CopyFrom makes s the same as other, which is of the same set, in its own memory.
func (s *State) CopyFrom(other *State) {
	s.Violation, s.load, s.size = other.Violation, other.load, other.size
	for i, tracker := range s.loads {
		tracker.copyFrom(other.loads[i])
	}
	for i, tracker := range s.sequences {
		tracker.copyFrom(other.sequences[i])
	}
}

// Reset starts on another route, and updates the state.
func (s *State) Reset(stops []graph.Stop) {
	s.Recount(stops)
	for _, tracker := range s.loads {
		tracker.reset()
	}
	s.Update(stops)
}

// Recount sums the route's size again, which clears the rounding errors of many edits.
func (s *State) Recount(stops []graph.Stop) {
	s.size = 0
	for _, stop := range stops[1 : len(stops)-1] {
		s.size += s.set.knapsack.Sizes[stop.Customer]
	}
}

// Add counts a customer that has been inserted.
func (s *State) Add(customer int) {
	s.size += s.set.knapsack.Sizes[customer]
	for _, tracker := range s.loads {
		tracker.add(customer)
	}
}

// Remove counts a customer that has been removed.
func (s *State) Remove(customer int) {
	s.size -= s.set.knapsack.Sizes[customer]
	for _, tracker := range s.loads {
		tracker.remove(customer)
	}
}

// Update brings the violation, and the caches that price an insertion, up to date.
func (s *State) Update(stops []graph.Stop) {
	s.Violation = Violation{Load: over(s.size, s.set.sizeLimit)}
	for _, tracker := range s.loads {
		s.Violation[Load] += tracker.update(stops, s.size)
	}
	s.load = s.Violation[Load]
	for i, tracker := range s.sequences {
		s.Violation[s.set.sequences[i].kind()] += tracker.update(stops)
	}
}

// Audit replaces the route's estimated risks by the model's own, which takes far longer than an update.
func (s *State) Audit(stops []graph.Stop) {
	for _, tracker := range s.loads {
		if e, ok := tracker.(estimator); ok {
			e.audit(stops)
		}
	}
	for _, tracker := range s.sequences {
		if e, ok := tracker.(estimator); ok {
			e.audit(stops)
		}
	}
	s.Update(stops)
}

// LeastExtraLoad is a quick lower bound on [State.ExtraLoad] for a customer of this size.
func (s *State) LeastExtraLoad(size float64) float64 {
	return s.size + size - s.capacity - s.Violation[Load]
}

// Size returns the route's size in the knapsack.
func (s *State) Size() float64 { return s.size }

// ExtraLoad returns what one more customer would add to the violation, wherever it goes.
func (s *State) ExtraLoad(customer int) float64 {
	if s.loads != nil {
		return s.extraTracked(customer)
	}
	return over(s.size+s.set.knapsack.Sizes[customer], s.set.sizeLimit) - s.load
}

func (s *State) extraTracked(customer int) float64 {
	size := s.size + s.set.knapsack.Sizes[customer]
	violation := over(size, s.set.sizeLimit)
	for _, tracker := range s.loads {
		violation += tracker.with(customer, size)
	}
	return violation - s.load
}

// Ordered is [Set.Ordered].
func (s *State) Ordered() bool { return len(s.sequences) > 0 }

// ExtraAt returns what a node in a gap would add to the violation, on top of [State.ExtraLoad].
func (s *State) ExtraAt(stops []graph.Stop, node, gap int) (extra Violation) {
	for i, tracker := range s.sequences {
		extra[s.set.sequences[i].kind()] += tracker.extra(stops, node, gap)
	}
	return extra
}

// LeastExtraAt is a quick guess at the least of [State.ExtraAt] over a customer's nodes and all gaps.
func (s *State) LeastExtraAt(stops []graph.Stop, customer int) (extra Violation) {
	for i, tracker := range s.sequences {
		extra[s.set.sequences[i].kind()] += tracker.leastExtra(stops, customer)
	}
	return extra
}
