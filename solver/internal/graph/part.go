package graph

import (
	"context"
	"slices"
)

// Part returns a fleet's graphs with only some of the customers, in the order given. It also returns each of their
// nodes' numbers in the whole. A part has matrices even where the whole is too large for them, and they fit in the
// processor's cache.
func Part(fleet []*Graph, customers []int) (parts []*Graph, nodes []int) {
	whole := fleet[0]
	base := Graph{Problem: whole.Problem, Certain: whole.Certain}
	nodes = []int{Depot}
	numbers := slices.Repeat([]int32{-1}, len(whole.Customers))
	for i, c := range customers {
		numbers[c] = int32(i)
	}
	for _, c := range customers {
		customer := whole.Customers[c]
		first := len(nodes)
		for a := customer.First; a < customer.End; a++ {
			nodes = append(nodes, a)
		}
		near := make([]int32, 0, len(customer.Neighbours))
		for _, other := range customer.Neighbours {
			if numbers[other] >= 0 {
				near = append(near, numbers[other])
			}
		}
		customer.First, customer.End, customer.Neighbours = first, len(nodes), near
		base.Customers = append(base.Customers, customer)
	}
	shift := whole.Visits() - len(nodes)
	for a := whole.Visits(); a < len(whole.Nodes); a++ {
		nodes = append(nodes, a)
	}
	base.Nodes = pick(whole.Nodes, nodes)
	for a := range base.Nodes {
		if node := &base.Nodes[a]; node.Customer >= 0 {
			node.Customer = int(numbers[node.Customer])
		}
	}
	for _, t := range whole.DayTypes {
		base.DayTypes = append(base.DayTypes, DayType{t.Share, pick(t.P, nodes)})
	}
	base.size, base.shared = len(nodes), emptyMatrices(whole.shared.symmetric)
	for _, g := range fleet {
		part := base
		part.Vehicle, part.Terminal = g.Vehicle, max(Depot, g.Terminal-shift)
		part.whole, part.inWhole = g, nodes
		part.measureDistances(context.Background(), len(fleet) > 1)
		parts = append(parts, &part)
	}
	return parts, nodes
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}
