package format_test

import (
	"fmt"
	"log"
	"os"

	"priori/format"
)

// Read tells the format from the content: here, a sheet with semicolons and decimal commas.
func ExampleRead() {
	problem, err := format.Read([]byte(`customer;location;x;y;probability
depot;hub;0;0;
bakery;front door;4;1;0,6
bakery;locker;3;3;
florist;locker;3;3;1`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, customer := range problem.Instance.Customers {
		fmt.Printf("%s %v %q\n", customer.ID, customer.Probability, customer.Locations)
	}
	// Output:
	// bakery 0.6 ["front door" "locker"]
	// florist 1 ["locker"]
}

// A plan is read as stops alone. The problem prices it, and then it can be written.
func ExampleWritePlan() {
	problem, err := format.Read([]byte(`customer,x,y,probability
depot,0,0,
bakery,3,0,0.5
florist,3,4,1`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, _, err := format.ReadPlan([]byte(`van,customer
blue,florist
blue,bakery`), problem, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := format.WritePlan(os.Stdout, "sol", problem, problem.Evaluate(plan).Plan); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Route #1: 2 1
	// Cost 11
}
