package rules

import (
	"cmp"
)

// Kind is a unit that rules are broken in. The search has a penalty for each.
type Kind int

// The kinds, and their number.
const (
	Load Kind = iota
	Time
	Length
	Kinds
)

// Violation is how far a route is from keeping the rules of each kind.
type Violation [Kinds]float64

// Penalties are the prices of a unit of each kind of violation.
type Penalties [Kinds]float64

// Cost returns the violation at these prices.
func (v *Violation) Cost(price *Penalties) float64 {
	return v[Load]*price[Load] + v[Time]*price[Time] + v[Length]*price[Length]
}

// None reports whether every rule is kept.
func (v *Violation) None() bool { return *v == Violation{} }

// Add adds another violation.
func (v *Violation) Add(other Violation) {
	for kind, amount := range other {
		v[kind] += amount
	}
}

// Scaled returns the penalties times a factor.
func (p Penalties) Scaled(factor float64) Penalties {
	for kind := range p {
		p[kind] *= factor
	}
	return p
}

// BasePenalties puts each kind on the scale of distance: a typical customer's
// demand costs a typical detour, and time costs what can be driven in it.
func (s *Set) BasePenalties(detour float64) Penalties {
	var distance, length, time, demand float64
	for _, c := range s.g.Customers {
		distance += s.g.Scale * s.g.Distance(s.g.Terminal, c.First)
		length += s.g.Length(s.g.Terminal, c.First)
		time += s.g.Duration(s.g.Terminal, c.First)
		demand += c.Demand
	}
	count := float64(len(s.g.Customers))
	return Penalties{Load: detour * count / cmp.Or(demand, count), Time: cmp.Or(distance, 1) / cmp.Or(time, 1), Length: cmp.Or(distance, 1) / cmp.Or(length, 1)}
}
