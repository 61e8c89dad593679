package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"priori/internal/numeric/overload"
	"priori/internal/numeric/tolerance"
)

// visit is a stop by index.
type visit struct{ customer, location int }

// evaluator prices one plan.
type evaluator struct {
	*Problem
	ctx    context.Context // each loop that can be quadratic ends with it
	result Evaluation
	served []bool
	// broken counts the violations, of which the result lists the first maxListed.
	broken, maxListed int
}

// maxViolations keeps the report on a wholly wrong plan to a readable size.
const maxViolations = 1000

// Evaluate prices a plan from its stops alone and lists each rule that it
// breaks. A stop with no location is served at the customer's first. Stops that
// name an unknown customer or location are left out, and so are empty routes.
func (p *Problem) Evaluate(plan *Plan) Evaluation {
	return p.evaluate(context.Background(), plan, math.MaxInt)
}

// EvaluateContext is [Problem.Evaluate] for a plan that anyone may have sent.
// Pricing takes time that is quadratic in a route's length, so it stops when ctx
// ends, with ctx's error. It lists the first 1,000 violations, and a warning counts the rest.
func (p *Problem) EvaluateContext(ctx context.Context, plan *Plan) (Evaluation, error) {
	result := p.evaluate(ctx, plan, maxViolations)
	if err := ctx.Err(); err != nil {
		return Evaluation{}, err
	}
	return result, nil
}

func (p *Problem) evaluate(ctx context.Context, plan *Plan, maxListed int) Evaluation {
	e := &evaluator{Problem: p, ctx: ctx, served: make([]bool, len(p.Instance.Customers)), maxListed: maxListed}
	e.result = Evaluation{Plan: &Plan{Routes: []Route{}}, Violations: []Violation{}, Warnings: []string{}}
	priced := e.result.Plan
	for _, given := range plan.Routes {
		if visits := e.resolve(given.Stops); len(visits) > 0 {
			route := e.price(visits)
			priced.Routes = append(priced.Routes, route)
			priced.ExpectedDistance += route.ExpectedDistance
			priced.FullDistance += route.FullDistance
		}
	}
	for i, c := range p.Instance.Customers {
		if !e.served[i] {
			e.planBreaks(RuleUnserved, []string{c.ID}, "customer %q is on no route", c.ID)
		}
	}
	if fleet, used := p.Instance.Fleet, len(priced.Routes); fleet.Vehicles > 0 && used > fleet.Vehicles {
		e.planBreaks(RuleVehicles, nil, "%d routes for %d vehicles", used, fleet.Vehicles)
	} else if fleet.UseAll && used < fleet.Vehicles {
		e.planBreaks(RuleUseAll, nil, "%d routes, but use_all asks for %d", used, fleet.Vehicles)
	}
	if e.broken > maxListed {
		e.result.Warnings = append(e.result.Warnings, fmt.Sprintf("the list of violations ends after %d; there are %d more", maxListed, e.broken-maxListed))
	}
	return e.result
}

func (e *evaluator) planBreaks(rule Rule, customers []string, format string, args ...any) {
	e.broken++
	if e.broken > e.maxListed {
		return
	}
	e.result.Violations = append(e.result.Violations, Violation{Rule: rule, Customers: customers, Message: fmt.Sprintf(format, args...)})
}

// routeBreaks blames the route being priced, and the customers of these visits.
func (e *evaluator) routeBreaks(rule Rule, visits []visit, format string, args ...any) {
	e.broken++
	if e.broken > e.maxListed {
		return
	}
	index := len(e.result.Plan.Routes)
	customers := make([]string, len(visits))
	for i, v := range visits {
		customers[i] = e.Instance.Customers[v.customer].ID
	}
	message := fmt.Sprintf("route %d: ", index+1) + fmt.Sprintf(format, args...)
	e.result.Violations = append(e.result.Violations, Violation{Rule: rule, Route: &index, Customers: customers, Message: message})
}

func (e *evaluator) resolve(stops []Stop) []visit {
	visits := make([]visit, 0, len(stops))
	for _, stop := range stops {
		if e.ctx.Err() != nil {
			return nil
		}
		c, ok := e.customers[stop.Customer]
		if !ok {
			e.planBreaks(RuleUnknownCustomer, []string{stop.Customer}, "%q is not among the customers", stop.Customer)
			continue
		}
		allowed := e.Instance.Customers[c].Locations
		if stop.Location == "" {
			stop.Location = allowed[0]
		}
		l, ok := e.locations[stop.Location]
		if !ok {
			e.planBreaks(RuleLocation, []string{stop.Customer}, "customer %q is served at the unknown location %q", stop.Customer, stop.Location)
			e.served[c] = true
			continue
		}
		visits = append(visits, visit{c, l})
		if !slices.Contains(allowed, stop.Location) {
			e.routeBreaks(RuleLocation, []visit{{c, l}}, "customer %q cannot be served at %q", stop.Customer, stop.Location)
		}
		if e.served[c] {
			e.routeBreaks(RuleServedTwice, []visit{{c, l}}, "customer %q is served more than once", stop.Customer)
		}
		e.served[c] = true
	}
	return visits
}

func (e *evaluator) price(visits []visit) Route {
	route := Route{Stops: make([]Stop, len(visits)), ExpectedDistance: e.expectedDistance(e.ctx, visits)}
	orders := make([]overload.Order, len(visits))
	at := e.depot
	for i, v := range visits {
		c := &e.Instance.Customers[v.customer]
		route.Stops[i] = Stop{Customer: c.ID, Location: e.Instance.Locations[v.location].ID}
		orders[i] = overload.Order{Demand: c.Demand, Probability: c.Probability}
		route.Load += c.Demand
		route.FullDistance += e.Distance(at, v.location)
		at = v.location
	}
	route.FullDistance += e.Distance(at, e.depot)

	fleet := e.Instance.Fleet
	if fleet.OverloadRisk == 0 && route.Load > tolerance.Limit(fleet.Capacity) {
		e.routeBreaks(RuleCapacity, visits, "the load of %s is over the capacity of %v", figure(route.Load), fleet.Capacity)
	}
	if !e.hasRules {
		return route
	}
	_, risk := overload.ChanceContext(e.ctx, orders, tolerance.Limit(fleet.Capacity))
	route.OverloadRisk = &risk
	if risk > tolerance.Limit(fleet.OverloadRisk) {
		e.routeBreaks(RuleOverloadRisk, visits, "the chance of a day over capacity is %s and overload_risk is %v", figure(risk), fleet.OverloadRisk)
	}
	if route.FullDistance > tolerance.Limit(fleet.MaxDistance) {
		e.routeBreaks(RuleMaxDistance, visits, "it is %s long and max_distance is %s", figure(route.FullDistance), figure(fleet.MaxDistance))
	}
	e.schedule(visits, &route)
	return route
}

// expectedDistance sums every leg that a day can call for. With the depot
// (p = 1) at both ends of the stops s, and q = 1 − p:
//
//	E = Σ_{i<j} p_i · p_j · Π_{i<t<j} q_t · d(s_i, s_j)
func (p *Problem) expectedDistance(ctx context.Context, visits []visit) float64 {
	// A chance this small cannot move a float64 sum, whatever distance it weighs.
	const vanishing = 1e-40
	total := 0.0
	for i := -1; i < len(visits) && ctx.Err() == nil; i++ {
		from, chance := p.depot, 1.0
		if i >= 0 {
			from, chance = visits[i].location, p.Instance.Customers[visits[i].customer].Probability
		}
		for _, to := range visits[i+1:] {
			if chance < vanishing {
				chance = 0
				break
			}
			present := p.Instance.Customers[to.customer].Probability
			total += chance * present * p.Distance(from, to.location)
			chance *= 1 - present
		}
		total += chance * p.Distance(from, p.depot)
	}
	return total
}
