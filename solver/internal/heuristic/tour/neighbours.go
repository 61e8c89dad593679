package tour

import (
	"cmp"
	"context"
	"slices"
)

// A stop's neighbours are its nearestNeighbours nearest, and up to furtherNeighbours more in other directions.
const nearestNeighbours, furtherNeighbours = 5, 5

// findNeighbours lists the stops that a chain may join each one to, nearest first. The nearest alone would never
// lead out of a cluster, so it adds those that are nearer to the stop than to any neighbour so far.
func (t *Tour) findNeighbours(ctx context.Context) {
	others := slices.Clone(t.order)
	for a := int32(0); int(a) < len(t.order) && ctx.Err() == nil; a++ {
		slices.SortFunc(others, func(b, c int32) int { return cmp.Compare(t.distance(a, b), t.distance(a, c)) })
		var near, blockers []int32
		for _, b := range others {
			if b == a {
				continue
			}
			unblocked := !slices.ContainsFunc(blockers, func(c int32) bool { return t.distance(c, b) < t.distance(a, b) })
			if unblocked {
				blockers = append(blockers, b)
			}
			if unblocked || len(near) < nearestNeighbours {
				near = append(near, b)
			}
			if len(near) == nearestNeighbours+furtherNeighbours {
				break
			}
		}
		t.near = append(t.near, near)
	}
}
