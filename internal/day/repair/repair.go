// Package repair makes a day's regular routes keep every rule, and changes them as little as it can.
//
// A [score] says what "little" means. The search is ruin and recreate around the misplaced stops: those that are not
// where the plan has them. So a day that needs no repair takes no search, and on any other day the stops that are far
// from the trouble stay as they are.
//
// Unlike the solver's search, this one never accepts a route that breaks a rule. It counts its work instead of its
// time, so the same day always gets the same routes.
package repair

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"priori/model"
)

// Route is a van's visits, in order.
type Route struct {
	Vehicle *model.Vehicle
	Visits  []model.Visit
	// Out means that the van cannot go out, so that others must take its visits.
	Out bool
}

// Spares are the vehicles that have no regular route. ByType counts them, and Most is how many may go out in all.
type Spares struct {
	ByType []int
	Most   int
}

const (
	// workBudget is the most work for one day, which takes about a quarter of a second. The unit of work is pricing one
	// gap.
	workBudget = 8_000_000
	// The search also ends after a number of steps with no better solution. That number is patience (less on a small
	// day), plus patiencePerStop for each misplaced stop.
	patience, patiencePerStop = 800, 60
	// While an order is unserved, the search goes on unservedFactor times as long.
	unservedFactor = 5
	// A round has roundSteps steps, plus roundStepsPerStop for each misplaced stop.
	roundSteps, roundStepsPerStop = 60, 4
)

// Minimal returns routes that keep every rule of a problem whose customers are all certain. They are the
// regular ones, in order, and then those of any spare vehicles. Whoever is on none could not be served.
func Minimal(ctx context.Context, p *model.Problem, regular []Route, spares Spares) []Route {
	s := &search{solution: newSolution(newNetwork(p, regular), spares), random: rand.New(rand.NewPCG(1, 1))}
	s.construct(ctx)
	best := s.snapshot()
	for round, sinceBest := 0, 0; s.work < workBudget && ctx.Err() == nil; round++ {
		misplaced := len(s.misplaced())
		if misplaced == 0 || sinceBest > s.patience(misplaced) {
			break
		}
		// Rounds come in pairs. The first may accept worse solutions, the second accepts none, and then the search
		// returns to the best solution so far.
		s.annealing = round%2 == 0
		for step := 0; step < roundSteps+roundStepsPerStop*misplaced && s.work < workBudget; step++ {
			s.step()
			sinceBest++
			if s.score.below(best.score) {
				best, sinceBest = s.snapshot(), 0
			}
		}
		if !s.annealing {
			s.restore(best)
		}
	}
	s.restore(best)
	s.reinsertMisplaced(ctx)
	return s.export(regular)
}

// search is the state of the ruin and recreate.
type search struct {
	*solution
	random *rand.Rand
	// annealing lets a step make the day worse. blinking lets an insertion pass over vans at random, so that the greedy
	// choice is not always the same.
	annealing, blinking bool
	open                []int       // the customers that this step has to place
	unconfirmed         []insertion // candidates whose times the model has yet to check
}

// patience returns how many steps with no better solution end the search.
func (s *search) patience(misplaced int) int {
	steps := min(patience, patiencePerStop*len(s.customers)) + patiencePerStop*misplaced
	if s.score.counts[unserved] > 0 {
		return unservedFactor * steps
	}
	return steps
}

// construct makes a first solution that keeps every rule.
//
// A regular route that keeps the rules stays as it is. Any other is emptied, and takes back as many of its own
// customers as fit: by priority, and the smallest orders first, since that leaves out the fewest. The customers who
// remain are then inserted on any route, the largest orders first, while there is still room for them.
func (s *search) construct(ctx context.Context) {
	for van, r := range s.routes {
		if !s.keepsRules(r) {
			s.edit(van).nodes = nil
			s.refresh(van)
		}
	}
	s.locate()
	s.open = s.misplaced()
	s.sortBySize(smallestFirst)
	slices.SortStableFunc(s.open, func(a, b int) int { return cmp.Compare(s.customers[b].priority(), s.customers[a].priority()) })
	s.insertOnRegularRoutes(ctx.Err)
	s.sortBySize(largestFirst)
	for _, c := range s.open {
		if ctx.Err() == nil {
			s.place(c, anywhere)
		}
	}
	s.commit()
}

// step removes some customers, inserts them again, and then keeps the result or undoes it.
func (s *search) step() {
	misplaced := s.misplaced()
	if len(misplaced) == 0 {
		return
	}
	before := s.score
	s.ruin(misplaced)
	s.blinking = s.chance(blinkStepRate)
	s.recreate()
	s.blinking = false
	if s.editsKeepRules() && s.accepts(s.total(), before) {
		s.commit()
	} else {
		s.undo()
	}
}

const (
	// blinkStepRate is the share of steps that blink. In such a step, an insertion passes over each van with
	// probability blinkRate.
	blinkStepRate, blinkRate = 0.3, 0.3
	// While annealing, a step that makes one of the score's counts worse by one is kept with probability uphillRate.
	// While an order is unserved that is unservedUphillRate, since making room for it can take several moves in a row.
	uphillRate, unservedUphillRate = 0.05, 0.3
	// temperature is the rise in cost that annealing typically accepts, as a share of a typical leg's cost.
	temperature = 0.5
)

func (s *search) chance(p float64) bool { return s.random.Float64() < p }

// accepts reports whether to keep a step that changed the score from before to now.
func (s *search) accepts(now, before score) bool {
	if !before.below(now) {
		return true
	}
	level, rise := now.firstDifference(before)
	if !s.annealing {
		return false
	}
	if rise == 0 {
		return now.cost-before.cost < temperature*s.legCost*s.random.ExpFloat64()
	}
	p := uphillRate
	if before.counts[unserved] > 0 && level > unserved {
		p = unservedUphillRate
	}
	return s.chance(math.Pow(p, float64(rise)))
}

// reinsertMisplaced moves each misplaced customer to its best place, until none has a better one.
func (s *search) reinsertMisplaced(ctx context.Context) {
	// Each pass gains less than the one before, and a day with thousands of misplaced stops must end too.
	const mostPasses = 5
	for pass, improved := 0, true; improved && pass < mostPasses; pass++ {
		improved = false
		for _, c := range s.misplaced() {
			s.remove(c)
			s.place(c, anywhere)
			if s.editsKeepRules() && s.total().below(s.score) {
				s.commit()
				improved = true
			} else {
				s.undo()
			}
			if ctx.Err() != nil {
				return
			}
		}
	}
}

// export returns the regular routes, even if they are empty, and then the spare routes that have stops.
func (s *search) export(regular []Route) []Route {
	var routes []Route
	for van, r := range s.routes {
		if van < len(regular) || len(r.nodes) > 0 {
			routes = append(routes, Route{Vehicle: r.vehicle.Vehicle, Visits: s.visits(r.nodes), Out: van < len(regular) && regular[van].Out})
		}
	}
	return routes
}
