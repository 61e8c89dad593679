package variables

// Graph is a sparse set of pairs of nodes, such as the support graph of an LP solution. Listing a row's
// coefficients on it takes time in proportion to the graph's pairs, not to all the pairs that the row covers. It
// is not safe for concurrent use.
type Graph struct {
	*Space
	// Near lists the nodes adjacent to each node, in either direction.
	Near [][]int
	has  []bool
	// A node is marked if its mark equals stamp, so raising stamp clears all marks.
	mark  []int
	stamp int
}

// NewGraph returns a graph with no pairs.
func (sp *Space) NewGraph() *Graph {
	return &Graph{Space: sp, Near: make([][]int, sp.N), has: make([]bool, sp.N*sp.N), mark: make([]int, sp.N)}
}

// Include adds a variable's pair, if it has one.
func (g *Graph) Include(v Var) {
	if kind, a, b := g.Decode(v); kind <= KindS && !g.has[a*g.N+b] {
		g.has[a*g.N+b], g.has[b*g.N+a] = true, true
		g.Near[a], g.Near[b] = append(g.Near[a], b), append(g.Near[b], a)
	}
}

// Clear removes all the pairs.
func (g *Graph) Clear() {
	for a, near := range g.Near {
		for _, b := range near {
			g.has[a*g.N+b] = false
		}
		g.Near[a] = near[:0]
	}
}

// Each calls visit for a row's terms and for its coefficients on the graph's
// pairs. A variable may be visited more than once, and the coefficients add up.
func (g *Graph) Each(r *Row, visit func(v Var, coef float64)) {
	for _, t := range r.Terms {
		visit(t.Var, t.Coef)
	}
	for i := range r.Blocks {
		block := &r.Blocks[i]
		to, within := block.To, block.To == nil
		if within {
			to = block.From
		}
		g.stamp++
		for _, b := range to {
			g.mark[b] = g.stamp
		}
		for _, a := range block.From {
			for _, b := range g.Near[a] {
				if g.mark[b] != g.stamp || within && b < a {
					continue
				}
				g.pair(block, a, b, visit)
				if !g.Symmetric && !block.OneWay {
					g.pair(block, b, a, visit)
				}
			}
		}
	}
}

func (g *Graph) pair(block *Block, a, b int, visit func(Var, float64)) {
	if coef := block.X + block.W*g.Both(a, b); coef != 0 {
		visit(g.X(a, b), coef)
	}
	if coef := block.S + block.W; coef != 0 && !g.Certain {
		visit(g.S(a, b), coef)
	}
}
