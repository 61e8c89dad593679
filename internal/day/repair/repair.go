// Package repair makes a day's regular routes keep every rule, and changes them as little as it can.
//
// What "little" means is a [score]. The search is ruin and recreate around the stops that are not
// where the plan has them, so a day that needs no repair costs nothing, and the rest of a day
// that does is left alone. It counts its work instead of its time: a day always gets the same routes.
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

// Spares are the vehicles that have no route: so many of each type, of which Most may go out.
type Spares struct {
	ByType []int
	Most   int
}

const (
	// budget is the most work for one day: about a quarter of a second. A unit is pricing one gap.
	budget = 8_000_000
	// The search also ends when it has found nothing better in patience steps, or fewer on a small day, and
	// patienceEach for each stop that is out of place. While an order is left out, it holds on anxiety times as long.
	patience, patienceEach, anxiety = 800, 60, 5
	// A round has roundSteps, and roundStepsEach for each such stop.
	roundSteps, roundStepsEach = 60, 4
)

// Minimal returns routes that keep every rule of a problem whose customers are all certain. They are the
// regular ones, in order, and then those of any spare vehicles. Whoever is on none could not be served.
func Minimal(ctx context.Context, p *model.Problem, regular []Route, spares Spares) []Route {
	s := &search{solution: newSolution(newNetwork(p, regular), spares), random: rand.New(rand.NewPCG(1, 1))}
	s.construct(ctx)
	best := s.snapshot()
	for round, stale := 0, 0; s.work < budget && ctx.Err() == nil; round++ {
		unsettled := len(s.unsettled())
		if unsettled == 0 || stale > s.patience(unsettled) {
			break
		}
		// A round that may go uphill is followed by one that only descends, and then the search returns to the best.
		s.bold = round%2 == 0
		for step := 0; step < roundSteps+roundStepsEach*unsettled && s.work < budget; step++ {
			s.step()
			stale++
			if s.score.below(best.score) {
				best, stale = s.snapshot(), 0
			}
		}
		if !s.bold {
			s.restore(best)
		}
	}
	s.restore(best)
	s.settle(ctx)
	return s.export(regular)
}

// search changes a solution.
type search struct {
	*solution
	random *rand.Rand
	// bold lets a step make the day worse, and blinking lets an insertion overlook a van.
	bold, blinking bool
	open           []int // the customers that this step has to place
	doubtful       []insertion
}

func (s *search) patience(unsettled int) int {
	steps := min(patience, patienceEach*len(s.customers)) + patienceEach*unsettled
	if s.score.counts[lost] > 0 {
		return anxiety * steps
	}
	return steps
}

// construct keeps the routes that keep the rules. Each other takes back what it can, the
// smallest orders first, which leaves out the fewest. Then the largest of the rest go first, while there is room.
func (s *search) construct(ctx context.Context) {
	for van, r := range s.routes {
		if !s.keepsRules(r) {
			s.edit(van).nodes = nil
			s.refresh(van)
		}
	}
	s.locate()
	s.open = s.unsettled()
	s.sortBySize(smallestFirst)
	slices.SortStableFunc(s.open, func(a, b int) int { return cmp.Compare(s.customers[b].claim(), s.customers[a].claim()) })
	s.sendHome(ctx.Err)
	s.sortBySize(largestFirst)
	for _, c := range s.open {
		if ctx.Err() == nil {
			s.place(c, anywhere)
		}
	}
	s.commit()
}

// step ruins and recreates a part of the day, and keeps or undoes that.
func (s *search) step() {
	unsettled := s.unsettled()
	if len(unsettled) == 0 {
		return
	}
	before := s.score
	s.ruin(unsettled)
	s.blinking = s.chance(blinkingShare)
	s.recreate()
	s.blinking = false
	if s.sound() && s.accepts(s.total(), before) {
		s.commit()
	} else {
		s.undo()
	}
}

const (
	// blinkingShare of the steps overlook each van with the chance blink.
	blinkingShare, blink = 0.3, 0.3
	// A bold step that makes a count worse by one is kept with the chance uphill, or
	// desperate while an order is left out, since making room can take a chain of moves.
	uphill, desperate = 0.05, 0.3
	// heat is the rise in cost that a bold step typically accepts, as a share of a leg's.
	heat = 0.5
)

func (s *search) chance(p float64) bool { return s.random.Float64() < p }

func (s *search) accepts(now, before score) bool {
	if !before.below(now) {
		return true
	}
	level, rise := now.firstDifference(before)
	if !s.bold {
		return false
	}
	if rise == 0 {
		return now.cost-before.cost < heat*s.legCost*s.random.ExpFloat64()
	}
	p := uphill
	if before.counts[lost] > 0 && level > lost {
		p = desperate
	}
	return s.chance(math.Pow(p, float64(rise)))
}

// settle gives each stop that is out of place its best place, until none has a better one.
func (s *search) settle(ctx context.Context) {
	// Each pass helps less, and a day with thousands out of place must end too.
	const mostPasses = 5
	for pass, improved := 0, true; improved && pass < mostPasses; pass++ {
		improved = false
		for _, c := range s.unsettled() {
			s.remove(c)
			s.place(c, anywhere)
			if s.sound() && s.total().below(s.score) {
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

func (s *search) export(regular []Route) []Route {
	var routes []Route
	for van, r := range s.routes {
		if van < len(regular) || len(r.nodes) > 0 {
			routes = append(routes, Route{Vehicle: r.vehicle.Vehicle, Visits: s.visits(r.nodes), Out: van < len(regular) && regular[van].Out})
		}
	}
	return routes
}
