package graph_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/graph"
)

func TestNearestMatchesBruteForce(t *testing.T) {
	testkit.Each(t, 30, testkit.Shape{Customers: 80, Nodes: 140}, func(t *testing.T, problem *model.Problem, random *rand.Rand) {
		if in := problem.Instance; in.Distances == nil && in.Metric == "" && random.IntN(2) == 0 {
			// Spread the points over a pole and the date line.
			for i, l := range in.Locations {
				in.Locations[i] = model.Location{ID: l.ID, Lat: new(*l.Y - 10), Lon: new(3.6**l.X - 180)}
			}
			problem, _ = model.NewProblem(in)
		}
		g := graph.New(problem)
		a := random.IntN(len(g.Nodes))
		nearest := slices.Repeat([]float64{math.Inf(1)}, len(g.Customers))
		for b, node := range g.Nodes[1:] {
			if node.Customer != g.Nodes[a].Customer {
				nearest[node.Customer] = min(nearest[node.Customer], g.Distance(a, b+1), g.Distance(b+1, a))
			}
		}
		slices.Sort(nearest)
		found := g.Nearest(a, 10)
		for k := range 10 {
			if !testkit.Close(found[k].Distance, nearest[k], 1e-9) {
				t.Errorf("neighbour %d is at %v, want %v", k, found[k].Distance, nearest[k])
			}
		}
	})
}
