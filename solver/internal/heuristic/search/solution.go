package search

import (
	"math"
	"slices"

	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

var unlimited = math.Inf(1)

// solution is a plan, or a part of one, that may break rules.
type solution struct {
	plan      network.Plan
	cost      float64
	violation rules.Violation
}

func (s *solution) add(cost float64, violation rules.Violation) {
	s.cost += cost
	s.violation.Add(violation)
}

// append adds another part of the same plan.
func (s *solution) append(part solution) {
	s.plan = append(s.plan, part.plan...)
	s.add(part.cost, part.violation)
}

func (s *solution) feasible() bool { return s.violation.None() }

// beats reports whether s has less violation than other, at these prices, or the same violation and less cost.
func (s *solution) beats(other *solution, price rules.Penalties) bool {
	if mine, theirs := s.violation.Cost(&price), other.violation.Cost(&price); mine != theirs {
		return mine < theirs
	}
	return s.cost < other.cost
}

func (s *solution) clone() solution {
	clone := *s
	clone.plan = slices.Clone(s.plan)
	for i, r := range clone.plan {
		clone.plan[i].Nodes = slices.Clone(r.Nodes)
	}
	return clone
}
