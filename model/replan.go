package model

import (
	"cmp"
	"context"
	"slices"

	"priori/internal/base/routenames"
)

// Move is a customer who is on another route than in the initial plan. From and To are the routes' names.
type Move struct {
	Customer string `json:"customer"`
	From     string `json:"from"`
	To       string `json:"to"`
}

// initialRoutes is the initial plan by index: each route's name and vehicle, and each customer's route.
type initialRoutes struct {
	// names are by route, and all differ. A route that was given none has its number.
	names []string
	// vehicles are by route. One is nil if the route is empty, or if the fleet has no vehicle for it.
	vehicles []*Vehicle
	// routeOf has each customer's route, or noRoute.
	routeOf []int
}

const noRoute = routenames.None

// tiesToInitialPlan reports whether it matters which route a customer is on.
func (in *Instance) tiesToInitialPlan() bool {
	return in.InitialPlan != nil && (in.MoveCost > 0 || slices.ContainsFunc(in.Customers, func(c Customer) bool { return c.Pinned }))
}

func (p *Problem) indexInitialRoutes() *initialRoutes {
	routes := p.Instance.InitialPlan.Routes
	r := &initialRoutes{routeOf: slices.Repeat([]int{noRoute}, len(p.Instance.Customers))}
	weights := make([]int, len(routes))
	for i, route := range routes {
		r.names = append(r.names, route.Name)
		for _, stop := range route.Stops {
			if c, known := p.customers[stop.Customer]; known && r.routeOf[c] == noRoute {
				r.routeOf[c], weights[i] = i, weights[i]+p.weightOnRoute(c)
			}
		}
	}
	routenames.Number(r.names)
	r.vehicles = p.newEvaluator(context.Background(), 0, false).assignVehicles(p.Instance.InitialPlan)
	// The fleet may have fewer vehicles than routes. With one type, the solver chooses which routes are kept.
	// With several, those with the most pins, and then the most stops, are.
	used, order := map[*Vehicle]int{}, indices(len(routes))
	slices.SortStableFunc(order, func(a, b int) int { return weights[b] - weights[a] })
	for _, i := range order {
		v := r.vehicles[i]
		used[v]++
		if weights[i] == 0 || len(p.vehicles) > 1 && v.Count > 0 && used[v] > v.Count {
			r.vehicles[i] = nil
		}
	}
	return r
}

// weightOnRoute is how much it counts that a customer stays on its route. A pin outweighs all other customers together.
func (p *Problem) weightOnRoute(customer int) int {
	if p.Instance.Customers[customer].Pinned {
		return 1 + len(p.Instance.Customers)
	}
	return 1
}

func indices(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

// pinnedTo returns the route of the initial plan that a customer must stay on, or noRoute.
func (p *Problem) pinnedTo(customer int) int {
	if !p.tiedToInitial || !p.Instance.Customers[customer].Pinned {
		return noRoute
	}
	if initial := p.initialRoutes().routeOf[customer]; initial != noRoute && p.initialRoutes().vehicles[initial] != nil {
		return initial
	}
	return noRoute
}

// matchToInitial returns, for each of these routes, the initial one that it continues, or noRoute. That is the one of its name or,
// if it has none, the one that it shares most with. With pins or a move cost, only a route of the same vehicle type can continue it.
func (p *Problem) matchToInitial(routes []Route, vehicles []*Vehicle) []int {
	r, toMatch := p.initialRoutes(), make([]routenames.Route, len(routes))
	for i, route := range routes {
		if len(route.Stops) > 0 {
			toMatch[i] = routenames.Route{Name: route.Name, Shared: p.claimsByRoute(route)}
		}
	}
	origins := routenames.Match(toMatch, r.names, func(route, origin int) bool { return !p.tiedToInitial || vehicles[route] == r.vehicles[origin] })
	taken := map[int]bool{}
	for _, origin := range origins {
		taken[origin] = true
	}
	// A route that is all new goes to a driver who has none left.
	for i, route := range routes {
		for origin := 0; origin < len(r.names) && origins[i] == noRoute && route.Name == "" && len(route.Stops) > 0; origin++ {
			if !taken[origin] && vehicles[i] == r.vehicles[origin] {
				origins[i], taken[origin] = origin, true
			}
		}
	}
	return origins
}

// claimsByRoute adds up the claims of a route's customers, by their route in the initial plan.
func (p *Problem) claimsByRoute(route Route) map[int]int {
	routeOf, weights := p.initialRoutes().routeOf, map[int]int{}
	for _, stop := range route.Stops {
		if c, known := p.customers[stop.Customer]; known {
			weights[routeOf[c]] += p.weightOnRoute(c)
		}
	}
	return weights
}

// namesOf returns the names of routes that continue these initial ones.
func (r *initialRoutes) namesOf(routes []Route, origins []int) []string {
	own := make([]string, len(routes))
	for i, route := range routes {
		own[i] = route.Name
	}
	return routenames.Inherit(own, r.names, origins)
}

// checkMoves charges the plan for those who have come to a tour from another route than its origin, and reports those of them who are pinned.
func (e *evaluator) checkMoves(tour *Tour, origin int) {
	r, plan := e.initialRoutes(), e.result.Plan
	for i, c := range tour.customers {
		if initial := r.routeOf[c]; initial != noRoute && initial != origin {
			plan.MoveCost, plan.ExpectedCost = plan.MoveCost+e.Instance.MoveCost, plan.ExpectedCost+e.Instance.MoveCost
		}
		if pin := e.pinnedTo(c); pin != noRoute && pin != origin {
			e.routeBreaks(RulePinned, tour.Visits[i:i+1], "pin_broken", "customer {customer:q} is pinned to route {route:q}", e.Instance.Customers[c].ID, r.names[pin])
		}
	}
}

// Succeed returns a priced plan as the successor of the initial one: with that plan's names
// for its routes, in that plan's order, and who has moved. With no initial plan it changes nothing.
func (p *Problem) Succeed(plan *Plan) (*Plan, []Move) {
	if p.Instance.InitialPlan == nil {
		return plan, nil
	}
	r, vehicles := p.initialRoutes(), make([]*Vehicle, len(plan.Routes))
	for i, route := range plan.Routes {
		index, _ := p.Vehicle(route.VehicleType)
		vehicles[i] = p.vehicles[index]
	}
	origins := p.matchToInitial(plan.Routes, vehicles)
	names, order := r.namesOf(plan.Routes, origins), indices(len(origins))
	place := func(i int) int { return cmp.Or(origins[i]+1, len(r.names)+1) } // New routes come last.
	slices.SortStableFunc(order, func(a, b int) int { return place(a) - place(b) })
	successor, moves := *plan, []Move{}
	successor.Routes = make([]Route, len(order))
	for at, i := range order {
		successor.Routes[at] = plan.Routes[i]
		successor.Routes[at].Name = names[i]
		for _, stop := range plan.Routes[i].Stops {
			if c, known := p.customers[stop.Customer]; known && r.routeOf[c] != noRoute && r.routeOf[c] != origins[i] {
				moves = append(moves, Move{stop.Customer, r.names[r.routeOf[c]], names[i]})
			}
		}
	}
	return &successor, moves
}

// Crews returns the fleet as a search must see it. Where pins or a move cost bind, each route of the initial plan is a type of
// its own with one vehicle, and the rest of each type follow. Otherwise these are the [Problem.Vehicles].
func (p *Problem) Crews() []*Vehicle {
	if !p.tiedToInitial {
		return p.vehicles
	}
	var crews []*Vehicle
	r, used := p.initialRoutes(), map[*Vehicle]int{}
	add := func(v Vehicle, count, origin int, name string) {
		v.Count, v.Route, v.origin = count, name, &origin
		crews = append(crews, &v)
	}
	for origin, v := range r.vehicles {
		if v != nil {
			add(*v, 1, origin, r.names[origin])
			used[v]++
		}
	}
	for _, v := range p.vehicles {
		if v.Count == 0 || used[v] < v.Count {
			add(*v, max(0, v.Count-used[v]), noRoute, "")
		}
	}
	return crews
}

// MoveCost returns what it costs that one of the [Problem.Crews] serves a customer.
func (v *Vehicle) MoveCost(customer int) float64 {
	if v.origin == nil {
		return 0
	}
	if initial := v.p.initialRoutes().routeOf[customer]; initial == noRoute || initial == *v.origin {
		return 0
	}
	return v.p.Instance.MoveCost
}

// honoursPin reports whether a customer is free to be served by a vehicle, which may be one of the [Problem.Crews].
func (v *Vehicle) honoursPin(customer int) bool {
	pin := noRoute
	if v.origin != nil {
		pin = v.p.pinnedTo(customer)
	}
	return pin == noRoute || pin == *v.origin
}

// LoosePins returns the customers who are pinned to no effect, since the initial plan has them on no route that has a vehicle.
func (p *Problem) LoosePins() []string {
	var loose []string
	for i, c := range p.Instance.Customers {
		if c.Pinned && p.pinnedTo(i) == noRoute {
			loose = append(loose, c.ID)
		}
	}
	return loose
}
