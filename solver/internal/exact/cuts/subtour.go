package cuts

import (
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Subtour separates generalized subtour elimination cuts: a set in which a customer is served is entered and left.
//
//	x(δ(S)) ≥ 2·y(C ∩ S)
//
// The separation is exact, with one maximum flow per customer. It also checks the smallest cases directly: x(a :
// C) ≤ y_a and, for the depot, x_0a ≤ y_a.
func Subtour(p *variables.Point) []*variables.Row {
	rows := neighbourLimits(p)
	f, reward := newFlow(p, p.Planned), make([]float64, p.N)
	covered := make([]bool, p.N)
	for c := range p.Customers {
		own := p.NodesOf(c)
		if slices.ContainsFunc(own, func(a int) bool { return covered[a] && p.Value[p.Y(a)] > 0.99 }) {
			continue
		}
		for _, a := range own {
			reward[a] = 2 * p.Value[p.Y(a)]
		}
		set := f.bestSet(own, reward)
		if set == nil {
			continue
		}
		set = withUnusedNodes(p, set)
		row := p.Boundary("subtour", set, false)
		for _, a := range set {
			covered[a] = true
			if p.Nodes[a].Customer == c {
				row.Add(p.Y(a), -2)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// withUnusedNodes adds to a set the unused nodes of its customers. That does not change the violation at this
// point, and it keeps the next LP solution from avoiding the cut by moving to those nodes.
func withUnusedNodes(p *variables.Point, set []int) []int {
	inside := make([]bool, p.N)
	for _, a := range set {
		inside[a] = true
	}
	for _, a := range set {
		c := &p.Customers[p.Nodes[a].Customer]
		for b := c.First; b < c.End; b++ {
			if !inside[b] && p.Value[p.Y(b)] < variables.IntegralityTolerance {
				set, inside[b] = append(set, b), true
			}
		}
	}
	return set
}

func neighbourLimits(p *variables.Point) []*variables.Row {
	var rows []*variables.Row
	for a := 1; a < p.N; a++ {
		for _, to := range partners(p, a, p.Planned) {
			if to.value > p.Value[p.Y(a)]+minViolation {
				rows = append(rows, neighbourLimit(p, a, p.NodesOf(to.customer)))
			}
		}
		if p.Planned(a, graph.Depot) > p.Value[p.Y(a)]+minViolation {
			rows = append(rows, neighbourLimit(p, a, p.All[:1]))
		}
	}
	return rows
}

func neighbourLimit(p *variables.Point, a int, others []int) *variables.Row {
	row := &variables.Row{Family: "subtour", Blocks: []variables.Block{{From: p.All[a : a+1], To: others, Coefs: variables.Coefs{X: -1}}}}
	row.Add(p.Y(a), 1)
	return row
}

// partner is a customer with a value, such as the sum of x or W between it and some node.
type partner struct {
	customer int
	value    float64
}

// partners sums a measure between node a and each customer. It returns the customers for which that is above zero.
func partners(p *variables.Point, a int, measure func(a, b int) float64) []partner {
	var all []partner
	for _, b := range p.Near[a] {
		c, value := p.Nodes[b].Customer, measure(a, b)
		if b == graph.Depot || value <= 0 {
			continue
		}
		if i := slices.IndexFunc(all, func(known partner) bool { return known.customer == c }); i >= 0 {
			all[i].value += value
		} else {
			all = append(all, partner{c, value})
		}
	}
	return all
}
