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

// Local returns a separator of local cuts over this many independent customers. Most other families would also
// hold if the routes were planned afresh each day. These use the fact that the order is fixed.
//
// Take a few items, where an item is some of the nodes of one customer. Any plan visits some of the items, in some
// order. Its legs among them are at most those of that order with no other customer in between. So for any α, β ≥
// 0,
//
//	Σ α_ij·W(i : j) − Σ β_i·y(i) ≤ the largest value of the left side over all orders of all subsets
//
// A small LP, with a column for each order, finds the α and β that the point violates most.
func Local(ctx context.Context, size int, random *rand.Rand) Separator {
	return func(p *variables.Point) []*variables.Row {
		var rows []*variables.Row
		var found distinctSets
		o := &ordering{}
		// Each further customer about doubles the time of a try, so this keeps the time of a round about the same
		// at each size.
		tries := 12 << (MaxLocal - size)
		for _, seed := range random.Perm(p.N) {
			if p.Value[p.Y(seed)] <= random.Float64() {
				continue
			}
			items := neighbourhood(p, seed, size, random.IntN(2) == 0, random)
			if len(items) < 3 || !found.add(slices.Concat(items...)) {
				continue
			}
			if row := newSeparationLP(p, items, o).separate(); row != nil {
				rows = append(rows, row)
			}
			if len(found.sets) == tries || ctx.Err() != nil {
				break
			}
		}
		return rows
	}
}

// neighbourhood grows a set of nodes from a seed, along the legs that are driven most, and returns it as one item
// for each customer. If allNodes, an item has all its customer's nodes.
func neighbourhood(p *variables.Point, seed, size int, allNodes bool, random *rand.Rand) [][]int {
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
			if inside[a] || a != next && !allNodes && p.Value[p.Y(a)] > 0 {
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

// separationLP asks how much of the point's legs among some items a convex combination μ of orders can cover:
//
//	max λ   with   λ·W ≤ Σ μ·W(order),   Σ μ·[i in order] ≤ y(i),   Σ μ ≤ 1
//
// It has a row for each pair, one for each item, and a last one for Σ μ. If λ < 1, the duals of those rows are the
// α, the β and the right-hand side of a violated cut.
type separationLP struct {
	*variables.Point
	pricing *ordering
	items   [][]int
	pairs   [][2]int
	row     [maxItems][maxItems]int // 1 + a pair's row, or 0
	legs    []float64
}

func newSeparationLP(p *variables.Point, items [][]int, o *ordering) *separationLP {
	h := &separationLP{Point: p, pricing: o, items: items}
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

// separate solves the LP by column generation, and returns the cut, or nil if it finds none.
func (h *separationLP) separate() *variables.Row {
	// margin weakens each cut a little. In return the LP ends sooner, and pricing need not search among orders
	// that tie.
	const mostPivots, margin = 400, 1e-3
	limits := make([]float64, len(h.pairs), len(h.pairs)+len(h.items)+1)
	for _, item := range h.items {
		y := 0.0
		for _, a := range item {
			y += h.Value[h.Y(a)]
		}
		if y > 0.98 {
			y = 2 // Then the row cannot bind. Its dual would only give the cut a needless term.
		}
		limits = append(limits, y)
	}
	limits = append(limits, 1)
	lp, column := simplex.New(limits, 0), make([]float64, len(limits))
	copy(column, h.legs)
	cost := -1.0
	for pivot := 0; pivot < mostPivots && lp.Enter(cost, column) && lp.Objective() > -1+3*margin; pivot++ {
		clear(column)
		cost = 0
		if worst := slices.Max(lp.Duals); worst > 1e-9 {
			column[slices.Index(lp.Duals, worst)] = 1
			continue
		}
		most := h.setPrices(lp.Duals) + margin
		order, known := h.pricing.findAbove(most)
		if !known {
			break
		} else if order == nil {
			return h.cut(most)
		}
		h.writeColumn(order, column)
	}
	return nil
}

// setPrices copies α and β from the duals to the pricing problem, and returns the right-hand side.
func (h *separationLP) setPrices(duals []float64) float64 {
	for e, pair := range h.pairs {
		gain := max(0, -duals[e])
		h.pricing.gain[pair[0]][pair[1]], h.pricing.gain[pair[1]][pair[0]] = gain, gain
	}
	for i := range h.items {
		h.pricing.fee[i] = max(0, -duals[len(h.pairs)+i])
	}
	return max(0, -duals[len(duals)-1])
}

// writeColumn writes the LP column of an order.
func (h *separationLP) writeColumn(order []int, column []float64) {
	column[len(column)-1] = 1
	for k, i := range order {
		column[len(h.pairs)+i] = 1
		chance := h.pricing.p[i]
		for _, j := range order[k+1:] {
			if row := h.row[i][j]; row > 0 {
				column[row-1] = -chance * h.pricing.p[j]
			}
			chance *= 1 - h.pricing.p[j]
		}
	}
}

// cut writes the current α and β as a row, scaled so that the largest α is 1.
func (h *separationLP) cut(most float64) *variables.Row {
	o, scale := h.pricing, 1e-9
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
