package history

import (
	"context"
	"fmt"
	"time"

	"priori/internal/day"
	dispatch "priori/internal/day"
	"priori/model"
)

// freeSteps is the search for each order of a replayed day that is planned afresh. A replay has hundreds of days.
const freeSteps = 100

// repair fits a day's orders into the plan as a morning would, and drives that.
func (d *dispatcher) repair(ctx context.Context, plan *model.Plan, given model.OrderDay, repair day.Repair) (Day, error) {
	day, request := Day{Date: given.Date.Format(time.DateOnly), Routes: []Trip{}}, dispatch.Request{Repair: repair}
	for _, order := range given.Orders {
		id := d.names.Usual(order.Customer)
		if c, known := d.p.Customer(id); known {
			request.Orders = append(request.Orders, d.scale.order(order, c, given.Date.Weekday()))
		} else {
			d.leaveOut(&day, id)
		}
	}
	today, err := dispatch.Plan(ctx, d.p, plan, request, dispatch.Options{Iterations: freeSteps * int64(len(request.Orders))})
	if err != nil {
		return Day{}, fmt.Errorf("repairing %s: %w", day.Date, err)
	}
	day.Moved = len(today.Moved)
	for _, left := range today.Unserved {
		d.leaveOut(&day, left.Customer)
	}
	for route, van := range today.Vans {
		day.Cost += van.Vehicle.FixedCost
		deliveries := make([]delivery, len(van.Visits))
		for i, visit := range van.Visits {
			deliveries[i] = delivery{place{route, i}, today.Problem.Instance.Customers[visit.Customer].Demand, 1}
			if today.Calls[visit.Customer].Home == route {
				day.kept++
			}
		}
		if len(deliveries) > 0 {
			day.send(today.Problem, van.Vehicle.Tour(van.Visits), deliveries)
		}
	}
	for _, call := range today.Calls {
		if call.Home != dispatch.NoVan {
			day.regular++
		}
	}
	return day, nil
}

// order returns an order with all its amounts.
func (s scale) order(given model.Order, customer int, w time.Weekday) dispatch.Order {
	usual := &s.customers[customer]
	quantity, proportion := s.amountOf(given, customer, w)
	order := dispatch.Order{Customer: usual.ID, Demand: &quantity, Pickup: new(proportion * usual.Pickup), Loads: map[string]float64{}}
	for kind, amount := range usual.Loads {
		order.Loads[kind] = proportion * amount
	}
	return order
}
