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
	// A part is a subproblem. It has about partRoutes routes and from leastPart to mostPart customers, and never fewer
	// than fewestRoutes routes.
	partRoutes, fewestRoutes = 10, 5
	leastPart, mostPart      = 200, 600
	// Above ownNetworkFrom nodes in the whole, each part gets a network of its own, whose matrices fit in the
	// processor's cache.
	ownNetworkFrom = 600
	// A round has roundSteps steps per customer, and then the plan is divided again. The temperature falls only between
	// rounds, so there are at least fewestRounds.
	roundSteps, fewestRounds = 8, 25
	// If the whole has no matrix, a part must work out its own. To be worth that, it gets at least one step for every
	// cellsPerStep cells.
	cellsPerStep = 25
	// After this share of the budget, a part that becomes infeasible may have no time to become feasible again.
	lateShare = 0.5
)

// decompose cools one plan over the rest of the budget, between two temperatures in typical detours. In each round it
// cuts the routes into parts, anneals each part on its own, and joins them again.
func (s *searcher) decompose(ctx context.Context, current network.Plan, startTemp, endTemp float64) {
	customers := float64(len(s.net.Customers))
	perCustomer := float64(roundSteps)
	if !s.net.Dense() {
		nodes := float64(len(s.net.Nodes)) / customers
		perCustomer = max(perCustomer, float64(s.partSize(current))*nodes*nodes/cellsPerStep)
	}
	steps := int64(max(penaltyPeriod, min(perCustomer*customers, s.budget.left(s.Width)/fewestRounds)))
	// Far from the depot a unit of load is worth more than near it, so each customer keeps its last part's penalties.
	prices := slices.Repeat([]rules.Penalties{s.price}, len(s.net.Customers))
	for s.hasWork(ctx) {
		temperature := startTemp * math.Pow(endTemp/startTemp, s.budget.spent())
		parts := s.partition(current)
		if len(parts) == 1 {
			current = s.annealCopies(ctx, current, steps/int64(s.Width), temperature*s.typicalDetour)
			continue
		}
		tasks := s.partTasks(current, parts, steps/int64(len(parts))+1)
		members := make([][]int, len(tasks))
		for i, t := range tasks {
			members[i] = s.net.Owners(slices.Concat(t.plan.Nodes()...))
			t.price, t.startTemp = meanPenalties(prices, members[i]), temperature*s.typicalDetour*s.detourOf(members[i])
			t.endTemp, t.seekFeasible = t.startTemp, s.budget.spent() > lateShare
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
		if t.best.feasible() && !t.last.feasible() && s.budget.spent() > lateShare {
			last.append(t.best)
		} else {
			last.append(t.last)
		}
	}
	s.offer(best)
	return last.plan
}

// partTasks returns a task for each part. It has the part's own vehicles, a share of the idle ones, and the skipped
// customers near it.
func (s *searcher) partTasks(plan network.Plan, parts []network.Plan, steps int64) []*task {
	idle, idleByType := s.net.Vehicles-len(plan), s.wholeFleet()
	for _, r := range plan {
		idleByType[r.Type]--
	}
	tasks, partOf := make([]*task, len(parts)), slices.Repeat([]int{-1}, len(s.net.Customers))
	for i, part := range parts {
		extra := idle / (len(parts) - i)
		tasks[i], idle = s.newTask(part, len(part)+extra, steps, 0, 0), idle-extra
		tasks[i].part, tasks[i].ownNetwork = true, s.net.Skips == nil && len(s.net.Nodes) > ownNetworkFrom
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

// annealCopies is a round for a plan that is too small to divide. Each thread anneals a copy of it, and the search goes
// on from the best result.
func (s *searcher) annealCopies(ctx context.Context, plan network.Plan, steps int64, temperature float64) network.Plan {
	tasks := make([]*task, s.Width)
	for i := range tasks {
		tasks[i] = s.wholeTask(plan, steps+1, temperature, temperature)
		tasks[i].seekFeasible = s.budget.spent() > lateShare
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

// bisect splits routes into parts, recursively. It draws two customers who are far apart, and sorts the routes by how
// much nearer they are to one than to the other.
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
	preference := make(map[int]float64, len(routes)) // by first node
	for _, r := range routes.Nodes() {
		for _, v := range r {
			preference[r[0]] += (s.net.Distance(a, v) - s.net.Distance(b, v)) / float64(len(r))
		}
	}
	slices.SortStableFunc(routes, func(x, y network.Route) int { return cmp.Compare(preference[x.Nodes[0]], preference[y.Nodes[0]]) })
	half := parts / 2
	cut := len(routes) * half / parts
	return append(s.bisect(routes[:cut:cut], half), s.bisect(routes[cut:], parts-half)...)
}
