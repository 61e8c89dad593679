package days

import (
	"fmt"
	"math/rand/v2"
	"testing"

	dispatch "priori/internal/day"
	"priori/internal/testkit"
	"priori/model"
	"priori/solver"
)

// depot plans for 500 customers in a town 20 km across, of whom about 300 order on a day. A third have a window. With breaks,
// the vans take one and some customers have two windows. The fleet has no vehicle to spare.
func depot(b *testing.B, breaks bool) (*model.Problem, *model.Plan) {
	b.Helper()
	const hour = 3600
	random, van := rand.New(rand.NewPCG(1, 2)), model.VehicleType{ID: "van", Capacity: 1000, Shift: &model.Window{6 * hour, 15 * hour}}
	in := &model.Instance{Depot: "depot", Fleet: model.Fleet{OverloadRisk: 0.05}, Locations: []model.Location{{ID: "depot", Lat: new(52.0), Lon: new(10.0)}}}
	for i := range 500 {
		id, opens := fmt.Sprint("c", i), float64(7+random.IntN(4))*hour
		c := model.Customer{ID: id, Locations: []string{id}, Probability: 0.6, Demand: float64(5 + random.IntN(40)), DemandSpread: 0.3, ServiceTime: 300}
		if i%3 == 0 {
			c.Windows = []model.Window{{opens, opens + 2*hour}}
		}
		if i%6 == 0 && breaks {
			c.Windows = append(c.Windows, model.Window{13 * hour, 14 * hour})
		}
		lat, lon := somewhere(random)
		in.Customers, in.Locations = append(in.Customers, c), append(in.Locations, model.Location{ID: id, Lat: lat, Lon: lon})
	}
	if breaks {
		van.Break = &model.Break{Duration: hour / 2, Window: model.Window{9 * hour, 11 * hour}}
	}
	in.VehicleTypes = []model.VehicleType{van}
	options := solver.DefaultOptions()
	options.Exact, options.Iterations, options.Threads = false, 10_000, 1
	result, err := solver.Solve(b.Context(), in, options)
	testkit.Must(b, err)
	in.VehicleTypes[0].Count = len(result.Plan.Routes)
	return testkit.Problem(b, in), result.Plan
}

func somewhere(random *rand.Rand) (lat, lon *float64) {
	return new(52 + 0.18*(random.Float64()-0.5)), new(10 + 0.29*(random.Float64()-0.5))
}

// morning returns 300 orders, so many of them new, whose amounts are about the usual ones times a factor.
func morning(p *model.Problem, newcomers int, factor float64) []Order {
	random, orders := rand.New(rand.NewPCG(3, 4)), make([]Order, 300)
	for i, index := range random.Perm(len(p.Instance.Customers))[:len(orders)] {
		c := &p.Instance.Customers[index]
		orders[i] = Order{Customer: c.ID, Demand: new(c.Demand * factor * (0.5 + random.Float64()))}
		if i < newcomers {
			orders[i].Customer = fmt.Sprint("new", i)
			orders[i].Lat, orders[i].Lon = somewhere(random)
		}
	}
	return orders
}

// BenchmarkDay has the targets for 300 orders: under 50 ms for none, and under 1 s for minimal.
func BenchmarkDay(b *testing.B) {
	for _, breaks := range []bool{false, true} {
		p, plan := depot(b, breaks)
		for _, day := range []struct {
			name string
			Request
		}{
			{"usual", Request{Orders: morning(p, 3, 1)}},
			{"heavy", Request{Orders: morning(p, 10, 1.3)}},
			{"van-out", Request{Orders: morning(p, 10, 1.1), Out: []string{"1"}}},
			{"heavier-van-out", Request{Orders: morning(p, 10, 1.75), Out: []string{"1"}}},
		} {
			for _, day.Repair = range []dispatch.Repair{dispatch.None, dispatch.Minimal, dispatch.Free} {
				b.Run(fmt.Sprintf("breaks=%v/%s/%s", breaks, day.name, day.Repair), func(b *testing.B) {
					var result Day
					for b.Loop() {
						var err error
						result, err = Run(b.Context(), p, plan, day.Request, Options{})
						testkit.Must(b, err)
					}
					b.ReportMetric(result.Distance/1000, "km")
					b.ReportMetric(float64(len(result.Moved)), "moved")
					b.ReportMetric(float64(len(result.Unserved)), "unserved")
					b.ReportMetric(float64(len(result.Violations)), "violations")
				})
			}
		}
	}
}
