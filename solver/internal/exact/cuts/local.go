package cuts

import (
	"context"
	"math/rand/v2"
	"slices"

	"priori/solver/internal/exact/simplex"
	"priori/solver/internal/exact/variables"
)

// MaxLocal is the most customers that a local cut can span.
const MaxLocal = maxItems

// Local returns a separator of local cuts over this many independent customers. The other
// families mostly hold for any daily routes; these use that the order is fixed.
//
// Take a few customers, each at some of its nodes. Any plan puts those that it
// serves there in some order, and its legs among them are at most what that
// order gives with no one else in between. So for any α, β ≥ 0,
//
//	Σ α_ij·W(i : j) − Σ β_i·y(i) ≤ the most that any order of any of them reaches
//
// A small LP over the orders finds the α and β that the point breaks most.
func Local(ctx context.Context, size int, random *rand.Rand) Separator {
	return func(p *variables.Point) []*variables.Row {
		var rows []*variables.Row
		var found finds
		o := &ordering{}
		// A round takes about the same time at each size.
		tries := 12 << (MaxLocal - size)
		for _, seed := range random.Perm(p.N) {
			if p.Value[p.Y(seed)] <= random.Float64() {
				continue
			}
			items := neighbourhood(p, seed, size, random.IntN(2) == 0, random)
			if len(items) < 3 || !found.add(slices.Concat(items...)) {
				continue
			}
			if row := newHull(p, items, o).separate(); row != nil {
				rows = append(rows, row)
			}
			if len(found.sets) == tries || ctx.Err() != nil {
				break
			}
		}
		return rows
	}
}

// neighbourhood grows a set from a node along the legs that are driven most, and
// returns it by customer. If whole, each customer comes with all its nodes.
func neighbourhood(p *variables.Point, seed, size int, whole bool, random *rand.Rand) [][]int {
	var items [][]int
	link, inside := make([]float64, p.N), make([]bool, p.N)
	for next := seed; next != 0; {
		customer := p.Nodes[next].Customer
		i := slices.IndexFunc(items, func(item []int) bool { return p.Nodes[item[0]].Customer == customer })
		if i < 0 && len(items) == size {
			break
		} else if i < 0 {
			i, items = len(items), append(items, nil)
		}
		for _, a := range p.NodesOf(customer) {
			if inside[a] || a != next && !whole && p.Value[p.Y(a)] > 0 {
				continue
			}
			items[i], inside[a] = append(items[i], a), true
			for _, b := range p.Near[a] {
				link[b] += p.Driven(a, b)
			}
		}
		next = 0
		most := 0.0
		for b := 1; b < p.N; b++ {
			if link[b] > 0 && !inside[b] {
				if pull := link[b] / (0.1 + p.Value[p.Y(b)]) * (0.5 + random.Float64()); pull > most {
					next, most = b, pull
				}
			}
		}
	}
	return items
}

// hull is the LP that asks how much of the point's legs among some items a mix of orders can cover:
//
//	max λ   with   λ·W ≤ Σ μ·W(order),   Σ μ·[i in order] ≤ y(i),   Σ μ ≤ 1
//
// Its rows are the pairs, the items and the last; if λ < 1, their duals are α, β and the right-hand side.
type hull struct {
	*variables.Point
	order *ordering
	items [][]int
	pairs [][2]int
	row   [maxItems][maxItems]int // 1 + a pair's row, or 0
	legs  []float64
}

func newHull(p *variables.Point, items [][]int, o *ordering) *hull {
	h := &hull{Point: p, order: o, items: items}
	o.n, o.gain = len(items), [maxItems + 1][maxItems]float64{}
	for i, item := range items {
		o.p[i] = p.P[item[0]]
		for j, other := range items[:i] {
			w := 0.0
			for _, a := range item {
				for _, b := range other {
					w += p.Driven(a, b)
				}
			}
			if w > 1e-4 {
				h.pairs, h.legs = append(h.pairs, [2]int{i, j}), append(h.legs, w)
				h.row[i][j], h.row[j][i] = len(h.pairs), len(h.pairs)
			}
		}
	}
	return h
}

func (h *hull) separate() *variables.Row {
	// margin weakens each cut a little. In return the LP ends sooner, and ties need no search.
	const mostPivots, margin = 400, 1e-3
	limits := make([]float64, len(h.pairs), len(h.pairs)+len(h.items)+1)
	for _, item := range h.items {
		y := 0.0
		for _, a := range item {
			y += h.Value[h.Y(a)]
		}
		if y > 0.98 {
			y = 2 // It cannot bind, and would only give the cut a needless term.
		}
		limits = append(limits, y)
	}
	limits = append(limits, 1)
	simplex, column := simplex.New(limits, 0), make([]float64, len(limits))
	copy(column, h.legs)
	cost := -1.0
	for pivot := 0; pivot < mostPivots && simplex.Enter(cost, column) && simplex.Objective() > -1+3*margin; pivot++ {
		clear(column)
		cost = 0
		if worst := slices.Max(simplex.Duals); worst > 1e-9 {
			column[slices.Index(simplex.Duals, worst)] = 1
			continue
		}
		most := h.price(simplex.Duals) + margin
		line, known := h.order.beat(most)
		if !known {
			break
		} else if line == nil {
			return h.cut(most)
		}
		h.describe(line, column)
	}
	return nil
}

// price gives the ordering α and β from the duals, and returns the right-hand side.
func (h *hull) price(duals []float64) float64 {
	for e, pair := range h.pairs {
		gain := max(0, -duals[e])
		h.order.gain[pair[0]][pair[1]], h.order.gain[pair[1]][pair[0]] = gain, gain
	}
	for i := range h.items {
		h.order.fee[i] = max(0, -duals[len(h.pairs)+i])
	}
	return max(0, -duals[len(duals)-1])
}

// describe writes an order's column.
func (h *hull) describe(line []int, column []float64) {
	column[len(column)-1] = 1
	for k, i := range line {
		column[len(h.pairs)+i] = 1
		chance := h.order.p[i]
		for _, j := range line[k+1:] {
			if row := h.row[i][j]; row > 0 {
				column[row-1] = -chance * h.order.p[j]
			}
			chance *= 1 - h.order.p[j]
		}
	}
}

// cut writes the ordering's α and β as a row, with the largest α at 1.
func (h *hull) cut(most float64) *variables.Row {
	o, scale := h.order, 1e-9
	for _, pair := range h.pairs {
		scale = max(scale, o.gain[pair[0]][pair[1]])
	}
	row := &variables.Row{Family: "local", Lower: -most / scale}
	for _, pair := range h.pairs {
		if gain := o.gain[pair[0]][pair[1]] / scale; gain > 1e-6 {
			row.Blocks = append(row.Blocks, variables.Block{From: h.items[pair[0]], To: h.items[pair[1]], Coefs: variables.Coefs{W: -gain}})
		}
	}
	for i, item := range h.items {
		for _, a := range item {
			row.Add(h.Y(a), o.fee[i]/scale)
		}
	}
	return row
}
