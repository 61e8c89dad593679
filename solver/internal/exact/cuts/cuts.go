// Package cuts separates valid inequalities: it finds rows that every plan satisfies and a given point violates.
// Each family has a file. None needs symmetry or the triangle inequality.
//
// δ(S) is the boundary of a node set S without the depot, and C is a customer's nodes. x(a : T) is the sum of x
// between a and T. q is 1 − p, and H(T) = 1 − Π q is the chance that someone in T is present.
//
// Given the type of day, customers are independent. So a formula holds on each type, and a row has the mean of its
// coefficients over the types. A heuristic that looks for a violated row may use the probabilities over all days,
// because the row is valid whichever set it picks.
package cuts

import "priori/solver/internal/exact/variables"

// Separator returns rows of one family that the point violates.
type Separator func(*variables.Point) []*variables.Row

// minViolation is the least violation for which a cut is worth adding.
const minViolation = 1e-3

// Assignment returns the rows that every formulation starts from: each customer is served once, and the number of
// routes is within the fleet's.
//
//	y(C) + z(C) = 1        x(δ(0)) + 2·Σz ≤ 2K, or = 2K with use_all
func Assignment(sp *variables.Space) []*variables.Row {
	var rows []*variables.Row
	size := 0.0
	for i, c := range sp.Customers {
		row := &variables.Row{Lower: 1, Equal: true}
		for a := c.First; a < c.End; a++ {
			row.Add(sp.Y(a), 1)
			row.Add(sp.Z(a), 1)
		}
		rows, size = append(rows, row), size+sp.Knapsack.Sizes[i]
	}
	fleet := Routes(sp, sp.Knapsack.FewestVehicles(size))
	if !sp.UseAll {
		return append(rows, fleet, fleet.Opposite(2*float64(sp.Vehicles)))
	}
	fleet.Lower, fleet.Equal = 2*float64(sp.Vehicles), true
	return append(rows, fleet)
}

// Routes returns the row that there are at least this many routes.
func Routes(sp *variables.Space, count float64) *variables.Row {
	row := &variables.Row{Blocks: []variables.Block{{From: sp.All[:1], To: sp.All[1:], Coefs: variables.Coefs{X: 1}}}, Lower: 2 * count}
	for a := 1; a < sp.N; a++ {
		row.Add(sp.Z(a), 2)
	}
	return row
}

// Degrees returns the degree equations. A node in use has two neighbours, x(δ(a)) = 2·y_a. If expected, they say
// that it is reached and left whenever it is present, W(δ(a)) = 2·p_a·y_a. Where pairs are ordered, each equation
// is two rows, one for the pairs in and one for the pairs out.
func Degrees(sp *variables.Space, expected bool) []*variables.Row {
	var rows []*variables.Row
	for a := 1; a < sp.N; a++ {
		coefs, each := variables.Coefs{X: 1}, 1.0
		if expected {
			coefs, each = variables.Coefs{W: 1}, sp.P[a]
		}
		for _, side := range sidesOf(sp, a) {
			row := &variables.Row{Blocks: []variables.Block{side.block(sp.All, coefs)}, Equal: true}
			row.Add(sp.Y(a), -each*side.legs)
			rows = append(rows, row)
		}
	}
	return rows
}

// side is a set of pairs that meet at one node. If pairs are unordered, a node has one side, with all its pairs.
// If they are ordered it has two, outbound and inbound.
type side struct {
	sp      *variables.Space
	node    int
	inbound bool
	legs    float64 // how many legs a present node has on this side
}

func sidesOf(sp *variables.Space, a int) []side {
	if sp.Symmetric {
		return []side{{sp, a, false, 2}}
	}
	return []side{{sp, a, false, 1}, {sp, a, true, 1}}
}

func (s side) ends(b int) (from, to int) {
	if s.inbound {
		return b, s.node
	}
	return s.node, b
}

func (s side) x(b int) variables.Var { return s.sp.X(s.ends(b)) }
func (s side) s(b int) variables.Var { return s.sp.S(s.ends(b)) }

func (s side) block(others []int, coefs variables.Coefs) variables.Block {
	block := variables.Block{From: s.sp.All[s.node : s.node+1], To: others, OneWay: true, Coefs: coefs}
	if s.inbound {
		block.From, block.To = block.To, block.From
	}
	return block
}
