package model_test

import (
	"errors"
	"fmt"
	"log"

	"priori/model"
)

// The van drives 3 + 4 + 5 on the days when the bakery orders, and 5 + 5 on the others.
func ExampleProblem_Evaluate() {
	problem, err := model.NewProblem(&model.Instance{
		Depot: "hub",
		Locations: []model.Location{
			{ID: "hub", X: new(0.0), Y: new(0.0)},
			{ID: "mill lane", X: new(3.0), Y: new(0.0)},
			{ID: "market", X: new(3.0), Y: new(4.0)},
		},
		Customers: []model.Customer{
			{ID: "bakery", Locations: []string{"mill lane"}, Probability: 0.5, Demand: 1},
			{ID: "florist", Locations: []string{"market"}, Probability: 1, Demand: 1},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	route := model.Route{Stops: []model.Stop{{Customer: "bakery"}, {Customer: "florist"}}}
	evaluation := problem.Evaluate(&model.Plan{Routes: []model.Route{route}})
	fmt.Println("with everyone present:", evaluation.Plan.FullDistance)
	fmt.Println("on average:", evaluation.Plan.ExpectedDistance)
	fmt.Println("broken rules:", len(evaluation.Violations))
	// Output:
	// with everyone present: 12
	// on average: 11
	// broken rules: 0
}

// One error lists everything that is wrong, each at its place in the instance.
func ExampleFaults() {
	_, err := model.NewProblem(&model.Instance{
		Depot:     "hub",
		Locations: []model.Location{{ID: "hub", X: new(0.0), Y: new(0.0)}},
		Customers: []model.Customer{{ID: "bakery", Locations: []string{"mill lane"}, Probability: 60, Demand: 1}},
	})
	faults, _ := errors.AsType[model.Faults](err)
	for _, fault := range faults {
		fmt.Println(fault.Pointer)
	}
	// Unordered output:
	// /customers/0/locations/0
	// /customers/0/probability
}
