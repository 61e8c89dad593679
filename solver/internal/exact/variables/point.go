package variables

import (
	"math"

	"priori/solver/internal/graph"
)

// Point gives each variable a value, as an LP solution does. Its graph is the support graph: the pairs whose
// values are not zero.
type Point struct {
	*Graph
	Value   []float64
	nonzero []Var
}

// NewPoint returns a point with every variable at zero.
func (sp *Space) NewPoint() *Point {
	return &Point{Graph: sp.NewGraph(), Value: make([]float64, sp.Size())}
}

// Clear sets every variable to zero.
func (p *Point) Clear() {
	for _, v := range p.nonzero {
		p.Value[v] = 0
	}
	p.nonzero = p.nonzero[:0]
	p.Graph.Clear()
}

// Add adds to a variable.
func (p *Point) Add(v Var, value float64) {
	p.Value[v] += value
	p.nonzero = append(p.nonzero, v)
	p.Include(v)
}

// SetPlan sets the point to a plan, with the true values of s and θ.
func (p *Point) SetPlan(plan [][]int) {
	p.Clear()
	for _, route := range plan {
		for _, v := range p.Route(route) {
			p.Add(v, 1)
		}
		path := graph.Closed(route)
		for i, b := range path[1:] {
			p.Add(p.Theta(), p.Distance(path[i], b))
			if len(route) > 1 {
				p.Add(p.S(path[i], b), -p.Both(path[i], b))
			}
		}
		p.Add(p.Theta(), -p.Cost(route))
		if len(route) > 1 {
			p.Legs(route, func(a, b int, chance float64) { p.Add(p.S(a, b), chance) })
		}
	}
}

// Violation returns by how much the point falls short of a row.
func (p *Point) Violation(r *Row) float64 {
	violation := r.Lower
	p.Each(r, func(v Var, coef float64) { violation -= coef * p.Value[v] })
	if r.Equal {
		return math.Abs(violation)
	}
	return violation
}

// Planned returns x between two nodes, in both directions together.
func (p *Point) Planned(a, b int) float64 {
	if p.Symmetric {
		return p.Value[p.X(a, b)]
	}
	return p.Value[p.X(a, b)] + p.Value[p.X(b, a)]
}

// Driven returns W between two nodes, in both directions together.
func (p *Point) Driven(a, b int) float64 {
	w := p.Both(a, b)*p.Planned(a, b) + p.Value[p.S(a, b)]
	if !p.Symmetric {
		w += p.Value[p.S(b, a)]
	}
	return w
}

// IntegralityTolerance is how near to a whole number a value must be to count as one.
const IntegralityTolerance = 1e-6

// Integral reports whether every x, y and z is a whole number.
func (p *Point) Integral() bool {
	for _, v := range p.nonzero {
		if kind, _, _ := p.Decode(v); kind != KindS && kind != KindTheta && math.Abs(p.Value[v]-math.Round(p.Value[v])) > IntegralityTolerance {
			return false
		}
	}
	return true
}

// Plan reads the routes off an integral point. It reports false if they leave
// someone out. Where pairs are unordered, a route runs in a direction that keeps the rules, if one does.
func (p *Point) Plan() ([][]int, bool) {
	var plan [][]int
	seen, served := make([]bool, p.N), 0
	next := func(a int) int {
		for _, b := range p.Near[a] {
			if b != graph.Depot && !seen[b] && p.Value[p.X(a, b)] > 0.5 {
				return b
			}
		}
		return graph.Depot
	}
	for a := next(graph.Depot); a != graph.Depot; a = next(graph.Depot) {
		var route []int
		for ; a != graph.Depot; a = next(a) {
			route, seen[a] = append(route, a), true
		}
		if p.Symmetric && !p.Rules.Drivable(graph.Closed(route)) {
			route = graph.Reversed(route)
		}
		plan, served = append(plan, route), served+len(route)
	}
	for a := 1; a < p.N; a++ {
		if p.Value[p.Z(a)] > 0.5 {
			plan, served = append(plan, []int{a}), served+1
		}
	}
	return plan, served == len(p.Customers)
}

// ByCustomer shrinks each customer's nodes to one, and returns the sum of a measure between each two customers.
// The last row and column of the matrix are the depot's.
func (p *Point) ByCustomer(measure func(a, b int) float64) [][]float64 {
	n := len(p.Customers) + 1
	cells, merged := make([]float64, n*n), make([][]float64, n)
	for c := range merged {
		merged[c] = cells[c*n:][:n]
	}
	owner := func(a int) int { return (p.Nodes[a].Customer + n) % n }
	for a, near := range p.Near {
		for _, b := range near {
			merged[owner(a)][owner(b)] += measure(a, b)
		}
	}
	return merged
}
