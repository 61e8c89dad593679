package cuts

import (
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
)

// Paths separates path cuts, which are the optimality cuts of the legs formulation. If a, t₁ … t_r, b are
// consecutive on a route, then a–b is driven when both are present and every t is absent.
//
//	s_ab ≥ Σ over paths of p_a · p_b · Π q_t · (x(path) − Σ y_t)
//
// The indicator x(path) − Σ y_t is 1 if the plan has the path, and at most 0 if not. So the sum may be over any
// distinct paths from a to b. At an integral point these cuts force every s to its true value.
func Paths(p *variables.Point) []*variables.Row {
	w := &pathWalk{Point: p, least: minViolation, need: make([]float64, p.N), paths: make([][][]int, p.N)}
	if p.Integral() {
		w.least = 1e-7
	}
	var rows []*variables.Row
	for a := range p.N {
		w.steps, w.reached = 0, w.reached[:0]
		for _, t := range p.Near[a] {
			if x := p.Value[p.X(a, t)]; x > 0 {
				w.extend([]int{a, t}, x, p.P[a])
			}
		}
		for _, b := range w.reached {
			if w.need[b] > p.Value[p.S(a, b)]+w.least {
				rows = append(rows, pathRow(p.Space, w.paths[b]))
			}
			w.need[b], w.paths[b] = 0, nil
		}
	}
	return rows
}

// pathWalk is a depth-first search over the paths from one node whose indicators are above zero.
type pathWalk struct {
	*variables.Point
	least   float64 // the least violation of interest
	steps   int
	reached []int
	need    []float64 // by last node: the right-hand side of the cut
	paths   [][][]int
}

// extend tries each next node of a path with this indicator. chance is the probability that the path's first node
// is present and those between its ends are absent.
func (w *pathWalk) extend(path []int, indicator, chance float64) {
	const mostSteps = 400
	a, t := path[0], path[len(path)-1]
	chance *= 1 - w.P[t]
	w.steps++
	if w.steps > mostSteps || chance*indicator < w.least {
		return
	}
	for _, b := range w.Near[t] {
		next := indicator + w.Value[w.X(t, b)] - w.Value[w.Y(t)]
		if next <= variables.IntegralityTolerance || slices.ContainsFunc(path, func(v int) bool { return w.Nodes[v].Customer == w.Nodes[b].Customer }) {
			continue
		}
		longer := append(slices.Clip(path), b)
		// An unordered pair is met from both ends. Once is enough.
		if !w.Symmetric || a < b {
			if w.paths[b] == nil {
				w.reached = append(w.reached, b)
			}
			w.need[b], w.paths[b] = w.need[b]+w.Chance(a, b, path[1:]...)*next, append(w.paths[b], longer)
		}
		if b != graph.Depot {
			w.extend(longer, next, chance)
		}
	}
}

func pathRow(sp *variables.Space, paths [][]int) *variables.Row {
	a, b := paths[0][0], paths[0][len(paths[0])-1]
	row := &variables.Row{Family: "path"}
	row.Add(sp.S(a, b), 1)
	for _, path := range paths {
		chance := sp.Chance(a, b, path[1:len(path)-1]...)
		for i, t := range path[1:] {
			row.Add(sp.X(path[i], t), -chance)
			if t != b {
				row.Add(sp.Y(t), chance)
			}
		}
	}
	return row
}
