package segment_test

import (
	"math/rand/v2"
	"testing"

	"priori/internal/base/segment"
)

type order struct{ delivery, pickup float64 }

// carry sets out with every delivery, and follows the load from stop to stop.
func carry(orders []order) (trip segment.Load) {
	for _, o := range orders {
		trip.Delivery += o.delivery
		trip.Pickup += o.pickup
	}
	onBoard := trip.Delivery
	trip.Peak = onBoard
	for _, o := range orders {
		onBoard += o.pickup - o.delivery
		trip.Peak = max(trip.Peak, onBoard)
	}
	return trip
}

// joinLoads cuts the run at random, down to single stops, and merges the parts.
func joinLoads(random *rand.Rand, orders []order) segment.Load {
	switch len(orders) {
	case 0:
		return segment.Load{}
	case 1:
		return segment.StopLoad(orders[0].delivery, orders[0].pickup)
	}
	cut := random.IntN(len(orders) + 1)
	return joinLoads(random, orders[:cut]).Merge(joinLoads(random, orders[cut:]))
}

func TestLoadsMergedInAnyGroupingMatchASimulation(t *testing.T) {
	random, peaksOnTheWay := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		orders := make([]order, random.IntN(8))
		for i := range orders {
			orders[i] = order{float64(random.IntN(10)), float64(random.IntN(10))}
		}
		got, want := joinLoads(random, orders), carry(orders)
		if got != want {
			t.Fatalf("%v: got %+v, want %+v", orders, got, want)
		}
		if want.Peak > max(want.Delivery, want.Pickup) {
			peaksOnTheWay++
		}
	}
	if peaksOnTheWay < 200 {
		t.Errorf("only %d trips were fullest between two stops", peaksOnTheWay)
	}
}
