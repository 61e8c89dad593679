package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"priori/internal/base/message"
	"priori/internal/base/numeric/tolerance"
)

// evaluator prices one plan.
type evaluator struct {
	*Problem
	ctx    context.Context // each loop that can be quadratic ends with it
	result Evaluation
	served []bool
	// name is that of the route being priced, and prefix starts a message about it.
	name, prefix string
	// describe adds the figures that no rule needs.
	describe bool
	// broken counts the violations, of which the result lists the first maxListed.
	broken, maxListed int
}

// maxViolations keeps the report on a wholly wrong plan to a readable size.
const maxViolations = 1000

// Evaluate prices a plan from its stops alone and lists each rule that it
// breaks. A stop with no location is served at the customer's first. Stops that
// name an unknown customer or location are left out, and so are empty routes.
// Among several vehicle types, a route that names none gets the one that suits it best.
// Where pins or a move cost bind, a route with no name gets that of the initial route that it carries on.
func (p *Problem) Evaluate(plan *Plan) Evaluation {
	return p.evaluate(context.Background(), plan, math.MaxInt, true)
}

// Check is [Problem.Evaluate] for a search, which tries many plans. It finds the same
// distances and violations, and leaves out the warnings and the slower figures that no rule needs.
func (p *Problem) Check(plan *Plan) Evaluation {
	return p.evaluate(context.Background(), plan, math.MaxInt, false)
}

// EvaluateContext is [Problem.Evaluate] for a plan that anyone may have sent.
// Pricing takes time that is quadratic in a route's length, so it stops when ctx
// ends, with ctx's error. It lists the first 1,000 violations, and a warning counts the rest.
func (p *Problem) EvaluateContext(ctx context.Context, plan *Plan) (Evaluation, error) {
	result := p.evaluate(ctx, plan, maxViolations, true)
	if err := ctx.Err(); err != nil {
		return Evaluation{}, err
	}
	return result, nil
}

func (p *Problem) evaluate(ctx context.Context, plan *Plan, maxListed int, describe bool) Evaluation {
	e := p.newEvaluator(ctx, maxListed, describe)
	priced := e.result.Plan
	var tours []*Tour
	var origins []int
	var names []string
	vehicles := e.assignVehicles(plan)
	if p.tiedToInitial {
		origins = p.matchToInitial(plan.Routes, vehicles)
		names = p.initialRoutes().namesOf(plan.Routes, origins)
	}
	for r, vehicle := range vehicles {
		if e.name = plan.Routes[r].Name; p.tiedToInitial {
			e.name = names[r]
		}
		e.prefix = "route " + e.label().Text + ": "
		if visits := e.resolve(plan.Routes[r].Stops); len(visits) > 0 {
			tours = append(tours, vehicle.Tour(visits))
			if p.tiedToInitial {
				e.checkMoves(tours[len(tours)-1], origins[r])
			}
			route := e.price(tours[len(tours)-1])
			priced.Routes = append(priced.Routes, route)
			priced.ExpectedCost += route.ExpectedCost
			priced.ExpectedDistance += route.ExpectedDistance
			priced.FullDistance += route.FullDistance
		}
	}
	if p.hasRules && describe {
		priced.OverloadRisk = new(p.anyOverloadRisk(ctx, tours, priced.Routes))
	}
	e.checkUnserved(tours)
	e.checkCounts(tours)
	if e.broken > maxListed {
		e.warn("too_many_violations", "the list of violations ends after {limit}; there are {more} more", maxListed, e.broken-maxListed)
	}
	return e.result
}

func (p *Problem) newEvaluator(ctx context.Context, maxListed int, describe bool) *evaluator {
	return &evaluator{
		Problem: p, ctx: ctx, served: make([]bool, len(p.Instance.Customers)), maxListed: maxListed, describe: describe,
		result: Evaluation{Plan: &Plan{Routes: []Route{}}, Violations: []Violation{}, Warnings: []string{}, WarningDetails: []Fault{}},
	}
}

func (e *evaluator) warn(code message.Code, template string, args ...any) {
	warning, r := faultAt("", message.New(code, template, args...)), &e.result
	r.Warnings, r.WarningDetails = append(r.Warnings, warning.Message), append(r.WarningDetails, warning)
}

func (e *evaluator) planBreaks(rule Rule, customers []string, code message.Code, template string, args ...any) {
	e.broken++
	if e.broken > e.maxListed {
		return
	}
	m := message.New(code, template, args...)
	e.result.Violations = append(e.result.Violations, Violation{Rule: rule, Customers: customers, Message: m.Text, Code: string(code), Values: Values(m.Values)})
}

// label names the route being priced, in a message. Its value is the route's name, or else its number.
func (e *evaluator) label() message.Shown {
	index := len(e.result.Plan.Routes)
	return message.As(cmp.Or(e.name, strconv.Itoa(index+1)), Route{Name: e.name}.Label(index))
}

// routeBreaks adds a violation by the route being priced, about the customers of these visits.
func (e *evaluator) routeBreaks(rule Rule, visits []Visit, code message.Code, template string, args ...any) {
	listed := len(e.result.Violations)
	if e.planBreaks(rule, nil, code, template, args...); len(e.result.Violations) == listed {
		return
	}
	v := &e.result.Violations[listed]
	v.Route, v.Message, v.Customers = new(len(e.result.Plan.Routes)), e.prefix+v.Message, make([]string, len(visits))
	for i, visit := range visits {
		v.Customers[i] = e.Instance.Customers[visit.Customer].ID
	}
}

func (e *evaluator) resolve(stops []Stop) []Visit {
	visits := make([]Visit, 0, len(stops))
	for _, stop := range stops {
		if e.ctx.Err() != nil {
			return nil
		}
		c, ok := e.customers[stop.Customer]
		if !ok {
			e.planBreaks(RuleUnknownCustomer, []string{stop.Customer}, "unknown_customer", "{customer:q} is not among the customers", stop.Customer)
			continue
		}
		allowed := e.Instance.Customers[c].Locations
		if stop.Location == "" {
			stop.Location = allowed[0]
		}
		l, ok := e.locations[stop.Location]
		if !ok {
			e.planBreaks(RuleLocation, []string{stop.Customer}, "stop_at_unknown_location", "customer {customer:q} is served at the unknown location {location:q}", stop.Customer, stop.Location)
			e.served[c] = true
			continue
		}
		visits = append(visits, Visit{c, l})
		if !slices.Contains(allowed, stop.Location) {
			e.routeBreaks(RuleLocation, []Visit{{c, l}}, "stop_at_wrong_location", "customer {customer:q} cannot be served at {location:q}", stop.Customer, stop.Location)
		}
		if e.served[c] {
			e.routeBreaks(RuleServedTwice, []Visit{{c, l}}, "served_twice", "customer {customer:q} is served more than once", stop.Customer)
		}
		e.served[c] = true
	}
	return visits
}

func (e *evaluator) price(tour *Tour) Route {
	v := tour.Vehicle
	route := Route{Name: e.name, VehicleType: v.ID, Stops: make([]Stop, len(tour.Visits)), FullDistance: tour.fullDistance()}
	route.ExpectedDistance, route.ExpectedCost = tour.price(e.ctx)
	for i, visit := range tour.Visits {
		c := &e.Instance.Customers[visit.Customer]
		route.Stops[i] = Stop{Customer: c.ID, Location: e.Instance.Locations[visit.Location].ID}
		route.add(c)
		if skill, lacking := v.lacks(visit.Customer); lacking {
			e.routeBreaks(RuleSkills, tour.Visits[i:i+1], "skill_missing", "customer {customer:q} needs the skill {skill:q}, which its vehicle lacks", c.ID, skill)
		}
		if !v.reaches(visit.Location) {
			e.routeBreaks(RuleLocation, tour.Visits[i:i+1], "stop_without_road", "no road leads to customer {customer:q} and on to the route's end", c.ID)
		}
	}
	limit := e.Instance.Fleet.OverloadRisk
	for kind, peak := range tour.peaks() {
		switch {
		case limit > 0 || peak.heavy <= v.Limits[kind]:
		case kind == 0 && peak.mean != route.Load:
			e.routeBreaks(RuleCapacity, tour.Visits, "pickups_over_capacity", "pickups bring the load to {load}, over {limit}", e.atPeak(peak), v.capacityOf(kind))
		default:
			e.routeBreaks(RuleCapacity, tour.Visits, "load_over_capacity", "the load of {load} is over {limit}", e.atPeak(peak), v.capacityOf(kind))
		}
	}
	if !e.hasRules {
		return route
	}
	_, risk := tour.OverloadRisk(e.ctx)
	route.OverloadRisk = &risk
	if risk > tolerance.Limit(limit) {
		e.routeBreaks(RuleOverloadRisk, tour.Visits, "overload_risk_exceeded", "the chance of a day over capacity is {risk} and overload_risk is {limit}", figure(risk), limit)
	}
	if route.FullDistance > tolerance.Limit(v.MaxDistance) {
		e.routeBreaks(RuleMaxDistance, tour.Visits, "route_too_long", "it is {distance} long and max_distance is {limit}", e.asDistance(route.FullDistance), e.asDistance(v.MaxDistance))
	}
	e.schedule(tour, &route)
	return route
}

// add counts a customer in the route's totals.
func (r *Route) add(c *Customer) {
	r.Load, r.Pickup = r.Load+c.Demand, r.Pickup+c.Pickup
	for kind, amount := range c.Loads {
		if r.Loads == nil {
			r.Loads = map[string]float64{}
		}
		r.Loads[kind] += amount
	}
}

// atPeak shows a load, and what it comes to on heavy days. The latter is its value.
func (p *Problem) atPeak(l load) message.Shown {
	switch {
	case l.heavy == l.mean:
		return figure(l.mean)
	case tolerance.Limit(l.heavy) < l.mean*p.peak:
		return message.As(l.heavy, fmt.Sprintf("%s (%s with each order on its heaviest type of day)", figure(l.mean), figure(l.heavy)))
	}
	heaviest := slices.IndexFunc(p.dayTypes, func(t DayType) bool { return t.DemandFactor == p.peak })
	return message.As(l.heavy, fmt.Sprintf("%s (%s on a day of type %q)", figure(l.mean), figure(l.heavy), p.dayTypes[heaviest].ID))
}
