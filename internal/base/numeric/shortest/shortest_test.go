package shortest_test

import (
	"testing"

	"priori/internal/base/numeric/shortest"
)

func TestWaysOutAndBackTakeTheirOwnDetours(t *testing.T) {
	// A one-way ring 0 → 1 → 2 → 3 → 0 of legs of 1. Every other road is 9.
	ring := [][]float64{{0, 1, 9, 9}, {9, 0, 1, 9}, {9, 9, 0, 1}, {1, 9, 9, 0}}
	const depot = 1
	road := func(from, to int) float64 { return ring[from][to] }
	out, back := shortest.From(len(ring), depot, road), shortest.To(len(ring), depot, road)
	for place, want := range map[int][2]float64{2: {1, 3}, 3: {2, 2}, 0: {3, 1}} {
		if got := [2]float64{out(place), back(place)}; got != want {
			t.Errorf("to %d and back is %v, want %v", place, got, want)
		}
	}
}
