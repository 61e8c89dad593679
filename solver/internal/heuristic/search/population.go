package search

import (
	"context"
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

const (
	// A population beats one slow cooling from a budget of populationStepsFactor × customers² steps.
	populationStepsFactor = 4
	// populationSize is the most plans kept.
	populationSize = 16
	// A population is replaced by a new one after patience children per member with no new best plan.
	patience = 15
	// Each plan of the first generation is annealed for at most initialSteps steps per customer. If the budget gives
	// each fewer than fewInitialSteps, the population shrinks, to half its size at the least.
	initialSteps, fewInitialSteps = 150, 40
	// A child is annealed for childShare as many steps, for each customer that it works on.
	childShare = 0.45
	// initialShare is the share of the budget for the first generation.
	initialShare = 0.35
	// childTemp is a child's first temperature, in units of a typical detour.
	childTemp = 0.2
	// minDiversity is the broken-pairs distance below which two plans are too alike for both to stay.
	minDiversity = 0.2
	// In a mixed fleet, a ruin seldom frees a whole vehicle. So the share fewerVehiclesInitial of the first generation
	// may use no more vehicles than the best plan does, or one fewer. The share fewerVehiclesChild of the children must
	// do with one fewer than they inherit.
	fewerVehiclesInitial, fewerVehiclesChild = 0.7, 0.2
	// With up to fewRoutes routes, every member may use two vehicles where one would do, and no crossover can fix that.
	// So a new plan is built from nothing after stallPatience children per member that improve the best cost by less
	// than the share stallGain.
	fewRoutes, stallPatience, stallGain = 10, 2, 1e-3
)

// member is a plan in the population.
type member struct {
	solution
	// next and previous have the customers after and before each one on its route. The depot is −1. A customer who is
	// left out has itself.
	next, previous []int
}

func (s *searcher) newMember(plan solution) *member {
	m := &member{solution: plan, next: make([]int, len(s.net.Customers)), previous: make([]int, len(s.net.Customers))}
	for c := range m.next {
		m.next[c], m.previous[c] = c, c
	}
	for _, r := range plan.plan.Nodes() {
		path := s.net.Owners(graph.Closed(r))
		for i := 1; i <= len(r); i++ {
			m.previous[path[i]], m.next[path[i]] = path[i-1], path[i+1]
		}
	}
	return m
}

// brokenPairsDistance returns the share of m's pairs of consecutive stops that other does not have, in either
// direction.
func (m *member) brokenPairsDistance(other *member) float64 {
	missing := 0
	for c, next := range m.next {
		if next != other.next[c] && next != other.previous[c] {
			missing++
		}
	}
	return float64(missing) / float64(len(m.next))
}

// affordsPopulation reports whether the budget that is left is enough for a population. With a few long routes much
// less is enough: what matters most there is which route serves which area, and a single cooling often gets that wrong.
func (s *searcher) affordsPopulation() bool {
	// From fewestRoutes routes, routes³/routesDivisor steps per customer are enough, but no fewer than leastSteps.
	const fewestRoutes, leastSteps, routesDivisor = 3, 200, 12
	customers, routes := float64(len(s.net.Customers)), float64(len(s.best.plan))
	steps := populationStepsFactor * customers
	if routes >= fewestRoutes && !s.net.UseAll {
		steps = min(steps, max(leastSteps, routes*routes*routes/routesDivisor))
	}
	return s.budget.left(s.Width) > steps*customers
}

// geneticSearch runs one population after another, until the budget ends. The first starts from the expanded plans of a
// coarse search, if there are any.
func (s *searcher) geneticSearch(ctx context.Context, expanded []network.Plan) {
	for first := s.best.plan; s.hasWork(ctx); first, expanded = nil, nil {
		s.runPopulation(ctx, first, expanded)
	}
}

// runPopulation anneals a first generation, and then makes children until they stop improving. The first generation
// starts from the expanded plans. If there are none, one member starts from the plan first, and the others are built
// from nothing.
func (s *searcher) runPopulation(ctx context.Context, first network.Plan, expanded []network.Plan) {
	customers := float64(len(s.net.Customers))
	size := int(max(populationSize/2, min(populationSize, initialShare*s.budget.left(s.Width)/customers/fewInitialSteps)))
	if s.repairer.hasSkills {
		// With skills a plan takes longer to converge, so there are fewer members and each gets more steps.
		size = populationSize / 2
	}
	size = max(size, 2*s.Width)
	startTemp := highestTemp * s.lengthFactor(s.best.plan) * s.timeFactor() * s.typicalDetour
	effort := min(initialSteps, initialShare*s.budget.left(s.Width)/float64(size)/customers)
	steps := int64(effort*customers) + 1
	p := population{size: size}
	take := func(t *task) {
		s.offer(t.best)
		s.addToPopulation(&p, t.best)
	}
	started := -1
	s.stream(ctx, func() *task {
		switch started++; {
		case started == size:
			return nil
		case expanded != nil:
			return s.wholeTask(expanded[started%len(expanded)], steps, expandedTemp*s.typicalDetour, lowestTemp*s.typicalDetour)
		case started == 0 && first != nil:
			return s.wholeTask(first, steps, startTemp, lowestTemp*s.typicalDetour)
		}
		return s.newPlanTask(steps, startTemp)
	}, take)
	s.stream(ctx, func() *task {
		switch {
		case p.sinceRecord >= patience*size && s.affordsPopulation():
			return nil
		case p.stalled > stallPatience*size && len(s.best.plan) <= fewRoutes && !s.net.UseAll:
			p.stalled = 0
			return s.newPlanTask(steps, startTemp)
		}
		return s.childTask(p.members, effort*childShare)
	}, take)
	if len(p.members) == size || s.members == nil {
		s.members = p.members
	}
}

// population is the plans of a genetic search, and its progress.
type population struct {
	members []*member // best first
	size    int
	record  solution
	// sinceRecord counts the plans added since the last new record, and stalled those since a record that gained at
	// least stallGain.
	sinceRecord, stalled int
}

// addToPopulation adds a plan, and updates the record.
func (s *searcher) addToPopulation(p *population, plan solution) {
	p.members = s.selectSurvivors(p.members, s.newMember(plan), p.size)
	p.sinceRecord, p.stalled = p.sinceRecord+1, p.stalled+1
	if gain := math.Abs(plan.cost - p.record.cost); p.record.plan == nil || plan.beats(&p.record, s.base) && gain > 1e-6*p.record.cost {
		if gain > stallGain*p.record.cost {
			p.stalled = 0
		}
		p.record, p.sinceRecord = plan, 0
	}
}

// newPlanTask returns the task that builds a plan from nothing.
func (s *searcher) newPlanTask(steps int64, startTemp float64) *task {
	t := s.wholeTask(nil, steps, startTemp, lowestTemp*s.typicalDetour)
	t.forced = true
	if s.net.Mixed() && !s.net.UseAll && s.random.Float64() < fewerVehiclesInitial {
		t.vehicles = max(1, len(s.best.plan)-s.random.IntN(2))
	}
	return t
}

// childTask crosses two members, and returns the task that anneals the child. Its moves start only where the parents
// meet, and it gets effort steps for each customer there.
func (s *searcher) childTask(members []*member, effort float64) *task {
	a, b := s.parents(members)
	plan, border := s.crossover(a, b)
	t := s.finishChild(plan)
	wasServed := s.net.Served(slices.Concat(a, b).Nodes()...)
	t.focus = append(border, slices.DeleteFunc(slices.Clone(t.missing), func(c int) bool { return !wasServed[c] })...)
	t.steps = int64(effort*float64(len(t.focus)+meanRemoved)) + 1
	return t
}

// finishChild returns the task that inserts a child's missing customers and anneals it. In a mixed fleet it sometimes
// drops a short route, and must do without that vehicle.
func (s *searcher) finishChild(plan network.Plan) *task {
	temperature := childTemp * s.lengthFactor(plan) * s.typicalDetour
	if !s.net.Mixed() || s.net.UseAll || len(plan) < 2 || s.random.Float64() >= fewerVehiclesChild {
		return s.wholeTask(plan, 0, temperature, lowestTemp*s.typicalDetour)
	}
	i, j := s.random.IntN(len(plan)), s.random.IntN(len(plan))
	if len(plan[j].Nodes) < len(plan[i].Nodes) {
		i = j
	}
	t := s.wholeTask(slices.Delete(slices.Clone(plan), i, i+1), 0, temperature, lowestTemp*s.typicalDetour)
	t.vehicles = min(t.vehicles, len(plan)-1)
	return t
}

// parents draws two members, each by a binary tournament. Sometimes the incumbent takes the place of one.
func (s *searcher) parents(members []*member) (a, b network.Plan) {
	draw := func() int { return min(s.random.IntN(len(members)), s.random.IntN(len(members))) }
	i, j := draw(), draw()
	if i == j {
		j = (j + 1) % len(members)
	}
	if s.Incumbent != nil && s.random.IntN(len(members)) == 0 {
		if incumbent := s.Incumbent(); incumbent != nil {
			return incumbent, members[j].plan
		}
	}
	return members[i].plan, members[j].plan
}

// selectSurvivors adds a child to the members, which are kept best first. If there are then too many, it drops the
// worse of the two that are most alike, if they are closer than minDiversity, or else the worst of all. That threshold
// falls to zero over the budget.
func (s *searcher) selectSurvivors(members []*member, child *member, size int) []*member {
	at := slices.IndexFunc(members, func(m *member) bool { return child.beats(&m.solution, s.base) })
	if at < 0 {
		at = len(members)
	}
	members = slices.Insert(members, at, child)
	if len(members) <= size {
		return members
	}
	dropped, nearest := size, minDiversity*(1-s.budget.spent())+1e-9
	for i, worse := range members {
		for _, better := range members[:i] {
			if apart := worse.brokenPairsDistance(better); apart <= nearest {
				dropped, nearest = i, apart
			}
		}
	}
	return slices.Delete(members, dropped, dropped+1)
}
