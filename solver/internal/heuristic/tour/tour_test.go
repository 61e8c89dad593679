package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/graph"
)

// scattered returns the graph of some points, and a route through them in any order.
func scattered(t *testing.T, count int, random *rand.Rand, place func(i int) (x, y float64)) (*graph.Graph, []int) {
	in := testkit.Town(count, 1)
	in.Fleet, in.Metric = model.Fleet{}, []model.Metric{model.Euclidean, model.EuclideanRounded}[random.IntN(2)]
	for i := range in.Customers {
		in.Customers[i].Probability, in.Customers[i].Locations = 1, in.Customers[i].Locations[:1]
		*in.Locations[1+2*i].X, *in.Locations[1+2*i].Y = place(i + 1)
	}
	*in.Locations[0].X, *in.Locations[0].Y = place(0)
	route := random.Perm(count)
	for i := range route {
		route[i]++
	}
	return graph.New(testkit.Problem(t, in)), route
}

func TestKicksKeepTheStopsAndTheLength(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, route := scattered(t, FewestStops+random.IntN(60), random, func(int) (x, y float64) { return float64(random.IntN(12)), float64(random.IntN(12)) })
		tour, last := New(t.Context(), g, route, seed), g.Cost(route)
		for range 50 {
			tour.Kick(0)
			now := tour.Route()
			if cost := g.Cost(now); !testkit.Close(cost, tour.Length(), 1e-9) || cost > last+1e-9 {
				t.Fatalf("seed %d: the length went from %v to %v, and is counted as %v", seed, last, cost, tour.Length())
			}
			if !slices.Equal(slices.Sorted(slices.Values(now)), slices.Sorted(slices.Values(route))) {
				t.Fatalf("seed %d: route %v", seed, now)
			}
			last = tour.Length()
		}
	}
}

func TestFindsTheBestTourOfAGrid(t *testing.T) {
	const side = 12
	g, route := scattered(t, side*side-1, rand.New(rand.NewPCG(1, 0)), func(i int) (x, y float64) { return float64(100 * (i % side)), float64(100 * (i / side)) })
	tour := New(t.Context(), g, route, 1)
	for range 500 {
		tour.Kick(0)
	}
	if math.Abs(tour.Length()-100*side*side) > 1e-6 {
		t.Errorf("length %v, want %v", tour.Length(), 100*side*side)
	}
}
