package search

import (
	"math"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// kinds is the number of kinds of excess.
const kinds = 3

func byKind(e *route.Excess) [kinds]*float64 { return [kinds]*float64{&e.Load, &e.Time, &e.Length} }

var unlimited = math.Inf(1)

// solution is a plan, or a part of one, that may break rules.
type solution struct {
	plan   network.Plan
	cost   float64
	excess route.Excess
}

func (s *solution) add(cost float64, excess route.Excess) {
	s.cost += cost
	s.excess = route.Excess{Load: s.excess.Load + excess.Load, Time: s.excess.Time + excess.Time, Length: s.excess.Length + excess.Length}
}

// append adds another part of the same plan.
func (s *solution) append(part solution) {
	s.plan = append(s.plan, part.plan...)
	s.add(part.cost, part.excess)
}

func (s *solution) feasible() bool { return s.excess == route.Excess{} }

// beats prefers less excess, at these prices, and then less cost.
func (s *solution) beats(other *solution, price route.Excess) bool {
	if mine, theirs := s.excess.Times(price), other.excess.Times(price); mine != theirs {
		return mine < theirs
	}
	return s.cost < other.cost
}
