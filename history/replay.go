package history

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	dispatch "priori/internal/day"
	"priori/internal/day/drive"
	"priori/internal/text/spelling"
	"priori/model"
)

// Summary is the mean of some days.
type Summary struct {
	// Cost is as [model.Plan.ExpectedCost] counts it.
	Cost float64 `json:"cost"`
	// Distance leaves out the returns to the depot on days over capacity, as the
	// expected distance does. ReturnDistance is what they add.
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance"`
	// Duration is the time that all vehicles are out, in seconds, and Vehicles how many go out.
	Duration float64 `json:"duration"`
	Vehicles float64 `json:"vehicles"`
	// Overloaded and Late are the shares of days on which any route is.
	Overloaded float64 `json:"overloaded"`
	Late       float64 `json:"late"`
	// Unplanned counts the orders that are on no route, and Moved those that a repair gives to another driver.
	Unplanned float64 `json:"unplanned"`
	Moved     float64 `json:"moved"`
	// KeptDriver is the share of the orders of the plan's customers that their own route serves.
	KeptDriver float64 `json:"kept_driver"`
}

// Record is how a plan did on the days of a history.
type Record struct {
	Summary
	// Repair is as in [Options]. Under any but none, the days say nothing of the plan's risks.
	Repair string `json:"repair"`
	// ExpectedCost and ExpectedDistance are what the instance forecasts.
	ExpectedCost     float64       `json:"expected_cost"`
	ExpectedDistance float64       `json:"expected_distance"`
	Routes           []RouteRecord `json:"routes"`
	Days             []Day         `json:"days"`
	// Contradictions say which of the instance's risks the days have shown to be too low.
	Contradictions []string `json:"contradictions"`
	Warnings       []string `json:"warnings"`
	// ContradictionDetails and WarningDetails are the same, each with its code and values.
	ContradictionDetails []model.Fault `json:"contradiction_details"`
	WarningDetails       []model.Fault `json:"warning_details"`
}

// RouteRecord is one route's shares of days, beside the risks that the instance gives it.
type RouteRecord struct {
	Overloaded   float64 `json:"overloaded"`
	OverloadRisk float64 `json:"overload_risk"`
	Late         float64 `json:"late"`
	LateRisk     float64 `json:"late_risk"`
}

// Day is one date. Its figures are as in [Summary].
type Day struct {
	Date           string  `json:"date"`
	Cost           float64 `json:"cost"`
	Distance       float64 `json:"distance"`
	ReturnDistance float64 `json:"return_distance"`
	Duration       float64 `json:"duration"`
	Stops          int     `json:"stops"`
	Load           float64 `json:"load"`
	Overloaded     bool    `json:"overloaded"`
	Late           bool    `json:"late"`
	Unplanned      int     `json:"unplanned"`
	Moved          int     `json:"moved"`
	// Routes are those that went out.
	Routes []Trip `json:"routes"`

	// regular counts the orders of the plan's customers, and kept those that their own route served.
	regular, kept int
}

// Trip is one route on one day. It leaves at the best time for that day's stops.
type Trip struct {
	// Route is its index in the plan. Those of spare vehicles follow the plan's.
	Route      int     `json:"route"`
	Stops      int     `json:"stops"`
	Distance   float64 `json:"distance"`
	Load       float64 `json:"load"`
	Departure  float64 `json:"departure"`
	Duration   float64 `json:"duration"`
	Overloaded bool    `json:"overloaded"`
	// Lateness is as in [model.Schedule].
	Lateness float64 `json:"lateness"`
}

// Replay drives a plan through each day of a history, skipping those who did not
// order. An order with no quantity has the customer's demand. Its errors are [model.Faults], or ctx's.
func Replay(ctx context.Context, problem *model.Problem, plan *model.Plan, history model.History) (*Record, error) {
	return ReplayWith(ctx, problem, plan, history, Options{})
}

// ReplayWith is [Replay] for a caller who knows which demands were left out, or wants the days repaired. Of the options, it reads only NoDemand and Repair.
func ReplayWith(ctx context.Context, problem *model.Problem, plan *model.Plan, history model.History, options Options) (*Record, error) {
	if len(history.Days) == 0 {
		return nil, errNoOrders
	}
	repair, err := dispatch.ParseRepair(cmp.Or(options.Repair, string(dispatch.None)))
	if err != nil {
		return nil, model.Faults{{Parameter: "repair", Message: err.Error()}}
	}
	evaluation, err := problem.EvaluateContext(ctx, plan)
	if err != nil {
		return nil, err
	}
	d := newDispatcher(problem, evaluation.Plan, newScale(problem, history, options))
	r := &Record{Repair: string(repair), ExpectedCost: evaluation.Plan.ExpectedCost, ExpectedDistance: evaluation.Plan.ExpectedDistance, Routes: make([]RouteRecord, len(d.tours)), Warnings: []string{}, WarningDetails: []model.Fault{}, ContradictionDetails: []model.Fault{}}
	for _, given := range history.Days {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if repair == dispatch.None {
			r.Days = append(r.Days, d.drive(given))
			continue
		}
		day, err := d.repair(ctx, evaluation.Plan, given, repair)
		if err != nil {
			return nil, err
		}
		r.Days = append(r.Days, day)
	}
	r.Summary = summarise(r.Days)
	r.judge(problem, evaluation.Plan)
	r.warnOfPlan(evaluation.Violations, d)
	return r, nil
}

// dispatcher sends out a priced plan's vehicles.
type dispatcher struct {
	p     *model.Problem
	names *spelling.Index
	tours []*model.Tour
	// places has each customer's route and position there.
	places    map[string]place
	scale     scale
	unplanned map[string]int // orders, of those who have no skip cost
}

type place struct{ route, position int }

// delivery is an order at its place in the plan.
type delivery struct {
	place
	quantity, proportion float64
}

func newDispatcher(p *model.Problem, plan *model.Plan, s scale) *dispatcher {
	d := &dispatcher{p: p, names: spelling.Customers(p.Instance), places: map[string]place{}, scale: s, unplanned: map[string]int{}}
	for r, route := range plan.Routes {
		d.tours = append(d.tours, p.Tour(route))
		for i, stop := range route.Stops {
			if _, twice := d.places[stop.Customer]; !twice {
				d.places[stop.Customer] = place{r, i}
			}
		}
	}
	return d
}

func (d *dispatcher) drive(given model.OrderDay) Day {
	day := Day{Date: given.Date.Format(time.DateOnly), Routes: []Trip{}}
	for _, tour := range d.tours {
		day.Cost += tour.Vehicle.FixedCost
	}
	var deliveries []delivery
	for _, order := range given.Orders {
		id := d.names.Usual(order.Customer)
		at, planned := d.places[id]
		if !planned {
			d.leaveOut(&day, id)
			continue
		}
		quantity, proportion := d.scale.amountOf(order, d.tours[at.route].Visits[at.position].Customer, given.Date.Weekday())
		deliveries = append(deliveries, delivery{at, quantity, proportion})
	}
	day.regular, day.kept = len(deliveries), len(deliveries)
	slices.SortFunc(deliveries, func(a, b delivery) int { return cmp.Or(a.route-b.route, a.position-b.position) })
	for len(deliveries) > 0 {
		count := 1
		for count < len(deliveries) && deliveries[count].route == deliveries[0].route {
			count++
		}
		day.send(d.p, d.tours[deliveries[0].route], deliveries[:count])
		deliveries = deliveries[count:]
	}
	return day
}

// leaveOut counts an order that no route serves, at its skip cost if it has one.
func (d *dispatcher) leaveOut(day *Day, id string) {
	day.Unplanned++
	if c, known := d.p.Customer(id); known && d.p.Instance.Customers[c].SkipCost != nil {
		day.Cost += *d.p.Instance.Customers[c].SkipCost
	} else {
		d.unplanned[id]++
	}
}

// send adds the trip for one route's deliveries to a day.
func (day *Day) send(p *model.Problem, tour *model.Tour, deliveries []delivery) {
	route := deliveries[0].route
	v, present := drive.Start(p, tour.Vehicle), make([]int, len(deliveries))
	for i, next := range deliveries {
		v.Serve(tour.Visits[next.position], next.quantity, next.proportion)
		present[i] = next.position
	}
	v.Finish()
	present = slices.Compact(present)
	times := tour.Schedule(present)
	trip := Trip{route, len(deliveries), v.Distance - v.Detour, v.Load, times.Departure, times.Return - times.Departure, v.Returns > 0, times.Lateness}
	day.Routes = append(day.Routes, trip)
	day.Cost += tour.DayCost(present)
	day.Distance += trip.Distance
	day.ReturnDistance += v.Detour
	day.Duration += trip.Duration
	day.Stops += trip.Stops
	day.Load += trip.Load
	day.Overloaded, day.Late = day.Overloaded || trip.Overloaded, day.Late || trip.Lateness > 0
}

func summarise(days []Day) (mean Summary) {
	count := float64(len(days))
	var overloaded, late, vehicles, unplanned, moved, regular, kept int
	for _, day := range days {
		mean.Cost += day.Cost / count
		mean.Distance += day.Distance / count
		mean.ReturnDistance += day.ReturnDistance / count
		mean.Duration += day.Duration / count
		vehicles, unplanned = vehicles+len(day.Routes), unplanned+day.Unplanned
		moved, regular, kept = moved+day.Moved, regular+day.regular, kept+day.kept
		if day.Overloaded {
			overloaded++
		}
		if day.Late {
			late++
		}
	}
	mean.Vehicles, mean.Unplanned = float64(vehicles)/count, float64(unplanned)/count
	mean.Overloaded, mean.Late = float64(overloaded)/count, float64(late)/count
	mean.Moved, mean.KeptDriver = float64(moved)/count, 1
	if regular > 0 {
		mean.KeptDriver = float64(kept) / float64(regular)
	}
	return mean
}

// warnOfPlan passes on what is wrong with the plan's stops. What it does to the other rules, the days show.
func (r *Record) warnOfPlan(violations []model.Violation, d *dispatcher) {
	for _, v := range violations {
		if slices.Contains([]model.Rule{model.RuleUnknownCustomer, model.RuleLocation, model.RuleServedTwice, model.RuleVehicles, model.RuleVehicleType, model.RuleSkills}, v.Rule) {
			r.Warnings = append(r.Warnings, v.Message)
		}
	}
	if len(d.unplanned) > 0 {
		orders, cause := 0, "are on no route"
		if r.Repair != string(dispatch.None) {
			cause = "are not in the instance, or did not fit that day"
		}
		for _, count := range d.unplanned {
			orders += count
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d orders are in no figure, because these customers %s: %s",
			orders, cause, firstFew(quoted(slices.Sorted(maps.Keys(d.unplanned))))))
	}
}
