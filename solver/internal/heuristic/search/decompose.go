package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/network"
)

const (
	// hottest and coldest are the temperatures of a full cooling, in units of a typical detour.
	hottest = 3
	coldest = 0.02
	// partSize is the number of customers that a part should have.
	partSize = 250
	// partRoutes is the fewest routes that make a useful part.
	partRoutes = 5
	// roundSteps is the steps per customer before the plan is divided anew.
	roundSteps = 15
	// fewestRounds is the least number of rounds that the steps left are cut into, so that the plan cools.
	fewestRounds = 8
	// warmSteps is the steps per customer that afford a start from hottest.
	warmSteps = 18000
)

// decompose cools one plan over the whole budget, from at most so many typical detours. Each round it cuts the routes
// into parts, anneals them apart, and puts them together again.
func (s *searcher) decompose(ctx context.Context, current network.Plan, mostHeat float64) {
	customers := float64(len(s.net.Customers))
	// With few steps per customer, a hot start would undo more than there is time to mend.
	hot := max(2*coldest, min(mostHeat, hottest*math.Sqrt(s.budget.left(s.Width)/customers/warmSteps)))
	for s.going(ctx) {
		temperature := s.unit * hot * math.Pow(coldest/hot, s.budget.spent())
		steps := min(roundSteps*customers, max(s.budget.left(s.Width)/fewestRounds, penaltyPeriod))
		parts := s.partition(current)
		if len(parts) == 1 {
			current = s.race(ctx, current, int64(steps)/int64(s.Width), temperature)
			continue
		}
		tasks := s.share(current, parts, int64(steps)/int64(len(parts))+1, temperature)
		s.run(ctx, tasks)
		best, last := solution{plan: network.Plan{}}, solution{}
		for _, t := range tasks {
			best.append(t.best)
			last.append(t.last)
		}
		s.offer(best)
		current = last.plan
	}
}

// share returns a task for each part, with its own vehicles, a share of the idle ones, and the customers near it who are left out.
func (s *searcher) share(plan network.Plan, parts []network.Plan, steps int64, temperature float64) []*task {
	idle, idleByType := s.net.Vehicles-len(plan), s.wholeFleet()
	for _, r := range plan {
		idleByType[r.Type]--
	}
	tasks, partOf := make([]*task, len(parts)), slices.Repeat([]int{-1}, len(s.net.Customers))
	for i, part := range parts {
		extra := idle / (len(parts) - i)
		tasks[i], idle = s.newTask(part, len(part)+extra, steps, temperature, temperature), idle-extra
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
	}
	s.run(ctx, tasks)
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
	count := max(1, customers/partSize)
	count = (count + s.Width - 1) / s.Width * s.Width
	if len(plan) == 0 {
		return []network.Plan{plan}
	}
	longest := len(longestRoute(plan))
	return s.bisect(slices.Clone(plan), max(1, min(count, len(plan)/partRoutes, customers/longest/2)))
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
