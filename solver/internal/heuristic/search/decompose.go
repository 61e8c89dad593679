package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

const (
	// A part has about partRoutes routes, but from leastPart to mostPart customers, and never fewer than fewestRoutes.
	partRoutes, fewestRoutes = 10, 5
	leastPart, mostPart      = 200, 600
	// apartFrom is the nodes from which a part is worth a network of its own.
	apartFrom = 600
	// A round, after which the plan is divided anew, has so many steps for each customer. There are at least fewestRounds, so that the plan cools.
	roundSteps, fewestRounds = 8, 25
	// Where a part's distances must be measured anew, it gets at least a step for every cellsPerStep of them.
	cellsPerStep = 25
	// From this share of the budget on, a part that has lost its feasibility might never regain it.
	late = 0.5
)

// decompose cools one plan over the rest of the budget, between two heats in typical detours. Each round it cuts the routes
// into parts, anneals them apart, and puts them together again.
func (s *searcher) decompose(ctx context.Context, current network.Plan, hot, cold float64) {
	customers := float64(len(s.net.Customers))
	perCustomer := float64(roundSteps)
	if !s.net.Dense() {
		nodes := float64(len(s.net.Nodes)) / customers
		perCustomer = max(perCustomer, float64(s.partSize(current))*nodes*nodes/cellsPerStep)
	}
	steps := int64(max(penaltyPeriod, min(perCustomer*customers, s.budget.left(s.Width)/fewestRounds)))
	// Far from the depot a unit of load is worth more than near it, so each customer keeps its last part's penalties.
	prices := slices.Repeat([]rules.Penalties{s.price}, len(s.net.Customers))
	for s.going(ctx) {
		heat := hot * math.Pow(cold/hot, s.budget.spent())
		parts := s.partition(current)
		if len(parts) == 1 {
			current = s.race(ctx, current, steps/int64(s.Width), heat*s.unit)
			continue
		}
		tasks := s.share(current, parts, steps/int64(len(parts))+1)
		members := make([][]int, len(tasks))
		for i, t := range tasks {
			members[i] = s.net.Owners(slices.Concat(t.plan.Nodes()...))
			t.price, t.hot = meanPenalties(prices, members[i]), heat*s.unit*s.detourOf(members[i])
			t.cold, t.urgent = t.hot, s.budget.spent() > late
		}
		s.run(ctx, tasks...)
		for i, t := range tasks {
			for _, c := range members[i] {
				prices[c] = t.price
			}
		}
		current = s.join(tasks)
	}
}

// join offers the best of each part as one plan, and returns the plan to go on from.
func (s *searcher) join(tasks []*task) network.Plan {
	best, last := solution{plan: network.Plan{}}, solution{}
	for _, t := range tasks {
		best.append(t.best)
		if t.best.feasible() && !t.last.feasible() && s.budget.spent() > late {
			last.append(t.best)
		} else {
			last.append(t.last)
		}
	}
	s.offer(best)
	return last.plan
}

// share returns a task for each part, with its own vehicles, a share of the idle ones, and the customers near it who are left out.
func (s *searcher) share(plan network.Plan, parts []network.Plan, steps int64) []*task {
	idle, idleByType := s.net.Vehicles-len(plan), s.wholeFleet()
	for _, r := range plan {
		idleByType[r.Type]--
	}
	tasks, partOf := make([]*task, len(parts)), slices.Repeat([]int{-1}, len(s.net.Customers))
	for i, part := range parts {
		extra := idle / (len(parts) - i)
		tasks[i], idle = s.newTask(part, len(part)+extra, steps, 0, 0), idle-extra
		tasks[i].part, tasks[i].apart = true, s.net.Skips == nil && len(s.net.Nodes) > apartFrom
		for k, left := range idleByType {
			tasks[i].fleet[k] = left / (len(parts) - i)
			idleByType[k] -= tasks[i].fleet[k]
		}
		for _, r := range part {
			tasks[i].fleet[r.Type]++
			for _, v := range r.Nodes {
				partOf[s.net.Nodes[v].Customer] = i
			}
		}
	}
	for c, part := range partOf {
		if part >= 0 {
			continue
		}
		part = s.random.IntN(len(parts))
		if near := slices.IndexFunc(s.net.Customers[c].Neighbours, func(other int32) bool { return partOf[other] >= 0 }); near >= 0 {
			part = partOf[s.net.Customers[c].Neighbours[near]]
		}
		tasks[part].missing = append(tasks[part].missing, c)
	}
	return tasks
}

// race has each thread anneal the whole plan, and goes on from the one that does best.
func (s *searcher) race(ctx context.Context, plan network.Plan, steps int64, temperature float64) network.Plan {
	tasks := make([]*task, s.Width)
	for i := range tasks {
		tasks[i] = s.whole(plan, steps+1, temperature, temperature)
		tasks[i].urgent = s.budget.spent() > late
	}
	s.run(ctx, tasks...)
	for _, t := range tasks {
		s.offer(t.best)
	}
	return slices.MinFunc(tasks, func(a, b *task) int {
		return cmp.Compare(a.last.cost+a.last.violation.Cost(&s.price), b.last.cost+b.last.violation.Cost(&s.price))
	}).last.plan
}

// partition cuts a plan into parts of nearby routes, differently each time.
func (s *searcher) partition(plan network.Plan) []network.Plan {
	customers := len(s.net.Customers)
	if len(plan) == 0 {
		return []network.Plan{plan}
	}
	count := max(1, customers/s.partSize(plan))
	count = (count + s.Width - 1) / s.Width * s.Width
	longest := len(longestRoute(plan))
	count = max(1, min(count, len(plan)/fewestRoutes, customers/longest/2))
	if count > s.Width {
		count -= count % s.Width
	}
	return s.bisect(slices.Clone(plan), count)
}

// partSize returns the customers that a part of a plan should have.
func (s *searcher) partSize(plan network.Plan) int {
	return max(leastPart, min(mostPart, partRoutes*len(s.net.Customers)/max(len(plan), 1)))
}

// bisect splits routes by whether they lie nearer to one customer or to another far from it.
func (s *searcher) bisect(routes network.Plan, parts int) []network.Plan {
	if parts == 1 {
		return []network.Plan{routes}
	}
	anyNode := func() int {
		r := routes[s.random.IntN(len(routes))].Nodes
		return r[s.random.IntN(len(r))]
	}
	a, b := anyNode(), anyNode()
	if c := anyNode(); s.net.Distance(a, c) > s.net.Distance(a, b) {
		b = c
	}
	lean := make(map[int]float64, len(routes)) // by first node
	for _, r := range routes.Nodes() {
		for _, v := range r {
			lean[r[0]] += (s.net.Distance(a, v) - s.net.Distance(b, v)) / float64(len(r))
		}
	}
	slices.SortStableFunc(routes, func(x, y network.Route) int { return cmp.Compare(lean[x.Nodes[0]], lean[y.Nodes[0]]) })
	half := parts / 2
	cut := len(routes) * half / parts
	return append(s.bisect(routes[:cut:cut], half), s.bisect(routes[cut:], parts-half)...)
}
