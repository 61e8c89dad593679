// Package rules has the constraints on a route, each in a file of its own. The algorithms use them only through this
// package's types, and know no rule by name.
//
// A rule depends on who is on a route (a loadRule) or on the order of the stops (a sequenceRule). The search follows a
// changing route with a [State], which measures by how much the route breaks the rules. The exact methods ask a [Set]
// about sets of customers, and extend a [Segment] stop by stop.
package rules

import (
	"math"

	"priori/solver/internal/graph"
)

// loadRule depends only on who is on a route. A route that breaks it still does with more customers.
type loadRule interface {
	check(customers []int) Verdict
	newTracker() loadTracker
}

// sequenceRule depends on the order of the stops.
type sequenceRule interface {
	kind() Kind
	// extend updates the rule's part of a segment that goes on to a node. It
	// reports false only if no route that contains the two can keep the rule.
	extend(s Segment, node int) (Segment, bool)
	// dominates reports whether every extension of b that keeps the rule also keeps it as an extension of a.
	dominates(a, b Segment) bool
	newTracker() sequenceTracker
}

// pathRule depends on the order of the stops in a way that no segment can sum up, so it looks at whole paths.
type pathRule interface {
	// checkPath judges a path from the terminal. Unless the path ends there too, the
	// verdict is Broken only if it is for every route that starts so.
	checkPath(path []int) Verdict
}

// Set is the rules of one type of vehicle. It is immutable, and safe for concurrent use.
type Set struct {
	g        *graph.Graph
	knapsack Knapsack
	// sizeLimit is the knapsack's capacity if the knapsack is itself a rule, and infinite if it is only the relaxation
	// of an overload risk. This rule is so common that [State] checks it directly, with no tracker.
	sizeLimit float64
	capacity  float64
	loads     []loadRule
	sequences []sequenceRule
	paths     []pathRule
	estimated bool
	// times is nil if there is no rule on time. late is nil unless the times may be missed at a stated risk.
	times *duration
	late  *lateRisk
}

// New returns the rules that a graph's instance states.
func New(g *graph.Graph) *Set {
	s := &Set{g: g, knapsack: demandKnapsack(g)}
	s.capacity, s.sizeLimit = s.knapsack.Capacity, s.knapsack.Capacity
	s.addLoadRules()
	s.addTimeRule()
	if rule := newPickups(g); rule != nil {
		s.sequences = append(s.sequences, rule)
	}
	if rule := newDistance(g); rule != nil {
		s.sequences = append(s.sequences, rule)
	}
	return s
}

func (s *Set) addLoadRules() {
	if rule := newSkills(s.g); rule != nil {
		s.loads = append(s.loads, rule)
	}
	if s.g.Problem.Instance.Fleet.OverloadRisk == 0 {
		s.loads = append(s.loads, otherLoads(s.g)...)
	} else if rule := newOverloadRisk(s.g); rule != nil {
		s.loads, s.knapsack, s.sizeLimit, s.estimated = append(s.loads, rule), rule.relaxation, math.Inf(1), rule.estimated
		if rule.hasPickups {
			s.paths = append(s.paths, rule)
		}
	}
}

func (s *Set) addTimeRule() {
	times := newDuration(s.g)
	if times == nil {
		return
	}
	var allPresent sequenceRule = times
	if pause := s.g.Vehicle.Break; pause != nil {
		allPresent = newBreak(times, pause)
	}
	s.times = times
	if s.g.Problem.Instance.Fleet.LateRisk == 0 || s.g.Certain {
		s.sequences = append(s.sequences, allPresent)
		return
	}
	s.late = newLateRisk(times, allPresent)
	s.sequences, s.paths, s.estimated = append(s.sequences, s.late), append(s.paths, s.late), true
}

// Knapsack returns a linear rule that every feasible route keeps.
func (s *Set) Knapsack() Knapsack { return s.knapsack }

// Ordered reports whether a route's feasibility can depend on the order of its stops.
func (s *Set) Ordered() bool { return len(s.sequences)+len(s.paths) > 0 }

// Timed reports whether there is a rule on time: a window, a shift, a break or a limit on duration.
func (s *Set) Timed() bool { return s.times != nil }

// Estimated reports whether a [State] only estimates some risk, and needs [State.Audit].
func (s *Set) Estimated() bool { return s.estimated }

// PricesExactly reports whether [State.ExtraLoad] and [State.ExtraAt] give exactly what an insertion adds to the
// violation.
func (s *Set) PricesExactly() bool { return s.Summarised() && s.g.Vehicle.Break == nil }

// WindowWidth returns how long a customer's first window is open. A customer with a narrow one is hard to insert.
func (s *Set) WindowWidth(customer int) float64 {
	alone := durationAt(s.g, s.g.Customers[customer].First)
	return alone.Latest - alone.Earliest
}

// Overload returns a lower estimate of the load violation of a route with this total size in the knapsack.
func (s *Set) Overload(size float64) float64 { return over(size, s.capacity) }

// Verdict is whether a rule is kept. The worse of two is the greater.
type Verdict int

// The verdicts.
const (
	Kept Verdict = iota
	// Doubtful means that a risk is too near its limit to tell which is larger. Such a route cannot be offered in a
	// plan, and a bound must still allow for it.
	Doubtful
	Broken
)

// CheckLoad says whether these customers can share a vehicle. If the verdict is
// Broken, it is so for any set that holds them.
func (s *Set) CheckLoad(customers []int) Verdict {
	if s.knapsack.Size(customers) > s.knapsack.Capacity {
		return Broken
	}
	verdict := Kept
	for _, rule := range s.loads {
		verdict = max(verdict, rule.check(customers))
	}
	return verdict
}

// Linear reports whether the knapsack alone decides who can share a vehicle.
func (s *Set) Linear() bool { return len(s.loads) == 0 }

// over returns by how much a value exceeds a limit, or 0.
func over(value, limit float64) float64 {
	if value > limit {
		return value - limit
	}
	return 0
}
