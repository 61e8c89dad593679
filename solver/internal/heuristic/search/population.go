package search

import (
	"context"
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/network"
)

const (
	// breedingSteps is the budget, in steps per customer squared, from which a population beats one slow cooling.
	breedingSteps = 4
	// population is the number of plans kept.
	population = 16
	// patience is the children per member, with no new record, after which a population is given up.
	patience = 15
	// founderSteps is the most steps per customer that anneal a founder. With under fewFounderSteps, the population shrinks, to half at most.
	founderSteps, fewFounderSteps = 150, 40
	// childShare is a child's steps per customer that it works on, as a share of a founder's.
	childShare = 0.45
	// founderShare is the share of the budget for the first generation.
	founderShare = 0.35
	// childHeat is a child's first temperature, in units of a typical detour.
	childHeat = 0.2
	// kinship is the share of links in which two plans must differ for both to stay.
	kinship = 0.2
	// A ruin seldom frees a vehicle of a mixed fleet. So these shares of the founders get no more
	// vehicles than the best plan uses, or one fewer, and of the children one fewer than they inherit.
	leanFounders, leanChildren = 0.7, 0.2
	// With up to fewRoutes, every founder may have sent two vehicles where one would do, which no child mends.
	// So after idlePatience children per member that gain less than idleGain, new founders join.
	fewRoutes, idlePatience, idleGain = 10, 2, 1e-3
)

// member is a plan in the population.
type member struct {
	solution
	// next and previous give each customer's neighbours on its route; −1 is the depot, and one who is left out has itself.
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

// differs returns the share of m's links that other lacks.
func (m *member) differs(other *member) float64 {
	missing := 0
	for c, next := range m.next {
		if next != other.next[c] && next != other.previous[c] {
			missing++
		}
	}
	return float64(missing) / float64(len(m.next))
}

// canBreed reports whether the budget that is left affords a population. With a few long routes it
// pays far sooner, since what matters most is which goes where, and one cooling often gets that wrong.
func (s *searcher) canBreed() bool {
	// The steps per customer are at least leastSteps, and the cube of the routes over routesDivisor.
	const fewestRoutes, leastSteps, routesDivisor = 3, 200, 12
	customers, routes := float64(len(s.net.Customers)), float64(len(s.best.plan))
	steps := breedingSteps * customers
	if routes >= fewestRoutes && !s.net.UseAll {
		steps = min(steps, max(leastSteps, routes*routes*routes/routesDivisor))
	}
	return s.budget.left(s.Width) > steps*customers
}

// evolve breeds populations, founding a new one whenever the last stops improving.
// The first comes from the heirs of a coarse search, if there are any.
func (s *searcher) evolve(ctx context.Context, heirs []network.Plan) {
	for first := s.best.plan; s.going(ctx); first, heirs = nil, nil {
		s.breed(ctx, first, heirs)
	}
}

// breed founds a population, and crosses its members until that stops paying.
// Without heirs, one founder comes from the plan given and the others from nothing.
func (s *searcher) breed(ctx context.Context, first network.Plan, heirs []network.Plan) {
	customers := float64(len(s.net.Customers))
	size := int(max(population/2, min(population, founderShare*s.budget.left(s.Width)/customers/fewFounderSteps)))
	if s.own.skilled {
		// Skills slow a plan's settling, so fewer founders get longer each.
		size = population / 2
	}
	size = max(size, 2*s.Width)
	hot := hottest * s.stiffness(s.best.plan) * s.timeFactor() * s.unit
	effort := min(founderSteps, founderShare*s.budget.left(s.Width)/float64(size)/customers)
	steps := int64(effort*customers) + 1
	b := brood{size: size}
	take := func(t *task) {
		s.offer(t.best)
		s.enrol(&b, t.best)
	}
	born := -1
	s.stream(ctx, func() *task {
		switch born++; {
		case born == size:
			return nil
		case heirs != nil:
			return s.whole(heirs[born%len(heirs)], steps, coarseHeat*s.unit, coldest*s.unit)
		case born == 0 && first != nil:
			return s.whole(first, steps, hot, coldest*s.unit)
		}
		return s.founder(steps, hot)
	}, take)
	s.stream(ctx, func() *task {
		switch {
		case b.stale >= patience*size && s.canBreed():
			return nil
		case b.idle > idlePatience*size && len(s.best.plan) <= fewRoutes && !s.net.UseAll:
			b.idle = 0
			return s.founder(steps, hot)
		}
		return s.cross(b.members, effort*childShare)
	}, take)
	if len(b.members) == size || s.members == nil {
		s.members = b.members
	}
}

// brood is a population, and how it has fared.
type brood struct {
	members []*member // best first
	size    int
	record  solution
	// stale counts the plans since the last record, and idle those since one that gained idleGain.
	stale, idle int
}

func (s *searcher) enrol(b *brood, plan solution) {
	b.members = s.admit(b.members, s.newMember(plan), b.size)
	b.stale, b.idle = b.stale+1, b.idle+1
	if gain := math.Abs(plan.cost - b.record.cost); b.record.plan == nil || plan.beats(&b.record, s.base) && gain > 1e-6*b.record.cost {
		if gain > idleGain*b.record.cost {
			b.idle = 0
		}
		b.record, b.stale = plan, 0
	}
}

// founder returns the task that builds a plan from nothing.
func (s *searcher) founder(steps int64, hot float64) *task {
	t := s.whole(nil, steps, hot, coldest*s.unit)
	t.forced = true
	if s.net.Mixed() && !s.net.UseAll && s.random.Float64() < leanFounders {
		t.vehicles = max(1, len(s.best.plan)-s.random.IntN(2))
	}
	return t
}

// cross returns the task for a child of two members, with so many steps for each customer that it works on.
func (s *searcher) cross(members []*member, effort float64) *task {
	a, b := s.parents(members)
	plan, seam := s.crossover(a, b)
	t := s.child(plan)
	wasServed := s.net.Served(slices.Concat(a, b).Nodes()...)
	t.focus = append(seam, slices.DeleteFunc(slices.Clone(t.missing), func(c int) bool { return !wasServed[c] })...)
	t.steps = int64(effort*float64(len(t.focus)+meanRemoved)) + 1
	return t
}

// child returns the task that finishes a crossover. In a mixed fleet it may have to do without one of the routes.
func (s *searcher) child(plan network.Plan) *task {
	heat := childHeat * s.stiffness(plan) * s.unit
	if !s.net.Mixed() || s.net.UseAll || len(plan) < 2 || s.random.Float64() >= leanChildren {
		return s.whole(plan, 0, heat, coldest*s.unit)
	}
	i, j := s.random.IntN(len(plan)), s.random.IntN(len(plan))
	if len(plan[j].Nodes) < len(plan[i].Nodes) {
		i = j
	}
	t := s.whole(slices.Delete(slices.Clone(plan), i, i+1), 0, heat, coldest*s.unit)
	t.vehicles = min(t.vehicles, len(plan)-1)
	return t
}

// parents draws two members, the better ones more often. Now and then the best
// plan known elsewhere stands in for one.
func (s *searcher) parents(members []*member) (a, b network.Plan) {
	draw := func() int { return min(s.random.IntN(len(members)), s.random.IntN(len(members))) }
	i, j := draw(), draw()
	if i == j {
		j = (j + 1) % len(members)
	}
	if s.Rival != nil && s.random.IntN(len(members)) == 0 {
		if rival := s.Rival(); rival != nil {
			return rival, members[j].plan
		}
	}
	return members[i].plan, members[j].plan
}

// admit adds a member to a population, which is kept best first. When it is full,
// the worse of two close kin leaves, or else the worst of all. What counts as
// close shrinks to nothing over the budget.
func (s *searcher) admit(members []*member, child *member, size int) []*member {
	at := slices.IndexFunc(members, func(m *member) bool { return child.beats(&m.solution, s.base) })
	if at < 0 {
		at = len(members)
	}
	members = slices.Insert(members, at, child)
	if len(members) <= size {
		return members
	}
	leaver, nearest := size, kinship*(1-s.budget.spent())+1e-9
	for i, worse := range members {
		for _, better := range members[:i] {
			if apart := worse.differs(better); apart <= nearest {
				leaver, nearest = i, apart
			}
		}
	}
	return slices.Delete(members, leaver, leaver+1)
}
