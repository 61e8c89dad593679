// Package variables defines the variables of the exact search, the rows (linear constraints) on them, and points
// that give them values. A row is written once, over all the variables, and its coefficients are then computed for
// whichever columns an LP holds at the time.
//
//	x_ab  a and b are neighbours on a route of two or more stops
//	s_ab  the expected number of times that a–b is driven because stops between are skipped
//	y_a   node a is on a route of two or more stops
//	z_a   node a is a route by itself
//	θ     the expected saving from skipping, for the classic second stage
//
// W_ab = p_a·p_b·x_ab + s_ab is the expected number of times that a–b is driven. Pairs are ordered if distances
// are asymmetric, and unordered if not.
package variables

import (
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

// Var numbers a variable.
type Var int32

// Kind tells the variables' families apart.
type Kind int

// The kinds.
const (
	KindX Kind = iota
	KindS
	KindY
	KindZ
	KindTheta
)

// Space numbers the variables of a network.
type Space struct {
	*network.Network
	// N is the number of nodes, and All lists them.
	N   int
	All []int
	// P is each node's probability, over all days.
	P []float64
	// both caches the result of Both for each pair. It is nil if customers order independently.
	both []float64
}

// New returns the space of a network.
func New(net *network.Network) *Space {
	sp := &Space{Network: net, N: len(net.Nodes)}
	for a, node := range net.Nodes {
		sp.All, sp.P = append(sp.All, a), append(sp.P, node.P)
	}
	if !net.Independent() {
		sp.both = make([]float64, sp.N*sp.N)
		for i := range sp.both {
			sp.both[i] = net.Chance(i/sp.N, i%sp.N)
		}
	}
	return sp
}

// Both returns the chance that two nodes are present on one day. Formulas write it p_a·p_b.
func (sp *Space) Both(a, b int) float64 {
	if sp.both == nil {
		return sp.P[a] * sp.P[b]
	}
	return sp.both[a*sp.N+b]
}

// Size returns the number of variables.
func (sp *Space) Size() int { return int(sp.Theta()) + 1 }

// X returns x_ab.
func (sp *Space) X(a, b int) Var {
	if a > b && sp.Symmetric {
		a, b = b, a
	}
	return Var(a*sp.N + b)
}

// S returns s_ab.
func (sp *Space) S(a, b int) Var { return sp.X(a, b) + Var(sp.N*sp.N) }

// Y returns y_a.
func (sp *Space) Y(a int) Var { return Var(2*sp.N*sp.N + a) }

// Z returns z_a.
func (sp *Space) Z(a int) Var { return sp.Y(sp.N + a) }

// Theta returns θ.
func (sp *Space) Theta() Var { return sp.Z(sp.N) }

// Decode returns a variable's kind and nodes. For a variable of one node, a and b are both that node.
func (sp *Space) Decode(v Var) (kind Kind, a, b int) {
	row, column := int(v)/sp.N, int(v)%sp.N
	if row < 2*sp.N {
		return Kind(row / sp.N), row % sp.N, column
	}
	return KindY + Kind(row-2*sp.N), column, column
}

// Pairs calls visit for each pair of nodes that has variables: any two but those of one customer.
func (sp *Space) Pairs(visit func(a, b int)) {
	for a := range sp.N {
		b := 0
		if sp.Symmetric {
			b = a + 1
		}
		for owner := sp.Nodes[a].Customer; b < sp.N; b++ {
			if sp.Nodes[b].Customer != owner {
				visit(a, b)
			}
		}
	}
}

// NodesOf returns the nodes of some customers.
func (sp *Space) NodesOf(customers ...int) []int {
	var nodes []int
	for _, c := range customers {
		nodes = append(nodes, sp.All[sp.Customers[c].First:sp.Customers[c].End]...)
	}
	return nodes
}

// Outside returns the nodes, the depot among them, that are not in a set.
func (sp *Space) Outside(set []int) []int {
	inside := make([]bool, sp.N)
	for _, a := range set {
		inside[a] = true
	}
	rest := make([]int, 0, sp.N-len(set))
	for a, in := range inside {
		if !in {
			rest = append(rest, a)
		}
	}
	return rest
}

// Route returns the x, y and z that a route sets to 1. One that it sets twice appears twice.
func (sp *Space) Route(route []int) []Var {
	if len(route) == 1 {
		return []Var{sp.Z(route[0])}
	}
	vars, last := make([]Var, 0, 2*len(route)+1), graph.Depot
	for _, a := range route {
		vars, last = append(vars, sp.X(last, a), sp.Y(a)), a
	}
	return append(vars, sp.X(last, graph.Depot))
}
