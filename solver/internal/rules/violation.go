package rules

import (
	"cmp"
)

// Kind is the unit in which a violation is measured: load, time or length. The search has a penalty for each.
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

// BasePenalties returns penalties that are on the scale of the instance's costs. An excess load of one average demand
// costs one typical detour. A unit of excess time or length costs what driving for that time or length does.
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
