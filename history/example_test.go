package history_test

import (
	"context"
	"fmt"
	"log"

	"priori/format"
	"priori/history"
	"priori/model"
)

func Example() {
	ctx := context.Background()
	problem, err := format.Read([]byte("customer,x,y\ndepot,0,0\nbakery,3,0\nflorist,3,4\n"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	orders, _, err := format.ReadHistory([]byte(`date,customer,quantity
2026-03-02,bakery,38
2026-03-02,florist,20
2026-03-03,bakery,15
2026-03-04,bakery,13`), "", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fit, err := history.Fit(ctx, orders, problem.Instance, history.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range fit.Instance.Customers {
		fmt.Printf("%s orders %.0f on %.0f%% of days\n", c.ID, c.Demand, 100*c.Probability)
	}

	plan := &model.Plan{Routes: []model.Route{{Stops: []model.Stop{{Customer: "bakery"}, {Customer: "florist"}}}}}
	record, err := history.Replay(ctx, problem, plan, orders)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the plan drove %.0f a day\n", record.Distance)
	// Output:
	// bakery orders 22 on 92% of days
	// florist orders 20 on 42% of days
	// the plan drove 8 a day
}
