package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// islands has two depots and five customers, of whom some have two locations, with most roads missing.
func islands(random *rand.Rand) *model.Instance {
	const size = 8
	in := &model.Instance{Partial: true, VehicleTypes: []model.VehicleType{
		{ID: "north", Start: "0", Count: 2, Capacity: 3},
		{ID: "south", Start: "1", Count: 1, Open: random.IntN(4) == 0},
	}}
	for from := range size {
		row := make([]float64, size)
		for to := range row {
			row[to] = math.NaN()
			if from%2 == to%2 && random.IntN(5) > 0 || random.IntN(12) == 0 {
				row[to] = float64(1 + random.IntN(20))
			}
		}
		in.Locations, in.Distances = append(in.Locations, model.Location{ID: fmt.Sprint(from)}), append(in.Distances, row)
	}
	for i := range 5 {
		locations := []string{fmt.Sprint(2 + i), "7"}[:1+random.IntN(2)]
		in.Customers = append(in.Customers, model.Customer{ID: fmt.Sprint(i), Locations: locations, Demand: 1, Probability: 0.2 + 0.8*random.Float64()})
	}
	return in
}

func TestMissingRoadsAreNeverDriven(t *testing.T) {
	for seed := range uint64(40) {
		p, err := model.NewProblem(islands(rand.New(rand.NewPCG(seed, 0))))
		if err != nil {
			continue // An open route meets a gap.
		}
		result, err := Solve(t.Context(), p.Instance, DefaultOptions())
		testkit.Must(t, err)
		lost, cost := testkit.Best(p)
		if e := p.Evaluate(result.Plan); len(e.Violations) > 0 || !testkit.Close(e.Plan.ExpectedCost, cost, 1e-8) || !testkit.Close(lostBy(p, e.Plan), lost, 1e-8) {
			t.Errorf("seed %d: cost %v with %v; the best is %v", seed, e.Plan.ExpectedCost, e.Violations, cost)
		}
	}
}
