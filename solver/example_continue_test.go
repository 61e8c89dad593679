package solver_test

import (
	"context"
	"fmt"
	"log"

	"priori/format"
	"priori/solver"
)

// Start gives a plan at once. Continue takes it further, in this process or another.
func ExampleContinue() {
	problem, err := format.Read([]byte(`customer,x,y
depot,0,0
bakery,0,30
florist,40,30
grocer,40,0`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	options := solver.DefaultOptions()
	options.Exact = false // or Start would prove so small an instance by itself
	options.Iterations = 100

	result, err := solver.Start(context.Background(), problem.Instance, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("first plan:", result.Plan.ExpectedDistance)

	if result.StopReason == "" {
		result, err = solver.Continue(context.Background(), problem.Instance, options, result)
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println("after", result.Statistics.Iterations, result.StopReason+":", result.Plan.ExpectedDistance)
	// Output:
	// first plan: 140
	// after 100 iterations: 140
}
