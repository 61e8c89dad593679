package variables

// Graph is a sparse set of pairs. Reading a row off it takes time by the pairs
// that it has, not by those that the row covers. It is not safe for concurrent use.
type Graph struct {
	*Space
	// Near lists each node's partners, in either direction.
	Near [][]int
	has  []bool
	mark []int
	turn int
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
		g.turn++
		for _, b := range to {
			g.mark[b] = g.turn
		}
		for _, a := range block.From {
			for _, b := range g.Near[a] {
				if g.mark[b] != g.turn || within && b < a {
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
