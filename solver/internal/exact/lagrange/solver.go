package lagrange

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"priori/solver/internal/exact/levels"
	"priori/solver/internal/exact/simd"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
	"priori/solver/internal/rules"
)

// Solver raises the bound of one network. A customer whom a partial plan may lose counts as one who must be served.
type Solver struct {
	net  *network.Network
	best *incumbent.Incumbent
	// unit is the cost that counts as 1: about that of a leg between neighbours.
	unit float64
	// fewest is the least number of routes, and likely is more than a good plan has.
	fewest, likely int
	// The sizes of the customers that a plan serves add up to between these two.
	leastSize, mostSize float64

	room   levels.Levels
	layout *layout
	lists  *lists
	// nearby marks the keys that are always listed.
	nearby []bool
	fleet  []*vehicle
	days   []*day
	pass   *pass
	point  *variables.Point
	random *rand.Rand
}

// What a solver takes, as measured.
const (
	// levelTime is that of one tile at one level, for one driver and one step.
	levelTime = 500 * time.Nanosecond
	// levelBytes are for a lane at a level of one driver, and pairBytes for a pair of lanes. sharedPairBytes are needed once.
	levelBytes, pairBytes, sharedPairBytes = 120, 16, 48
	// The levels are as fine as allows for goodSteps, but there may always be coarsest of them.
	// With fewer than fewestSteps, the bound does not pass the floor.
	goodSteps, fewestSteps = 1500, 150
	coarsest, finest       = 150, 600
)

// New returns a solver that suits this much time and memory, or nil if there is none.
// The incumbent's plan or bound gives the scale of the costs.
func New(ctx context.Context, net *network.Network, best *incumbent.Incumbent, allowed time.Duration, memory int64) *Solver {
	known := best.State()
	cost := known.Cost
	if known.Plan == nil {
		cost = known.Bound
	}
	if !net.Dense() || len(net.Customers) == 0 || cost == 0 || math.IsInf(cost, 1) {
		return nil
	}
	drivers, nodes := len(net.Fleet)*len(net.DayTypes), net.Visits()+width
	if !net.Symmetric {
		drivers *= 2
	}
	affordable := int(allowed / (levelTime * time.Duration(drivers*nodes/width)))
	fits := func(top int) bool {
		return top*fewestSteps <= affordable && int64(nodes*(drivers*(top*levelBytes+nodes*pairBytes)+nodes*sharedPairBytes)) <= memory
	}
	if !fits(1) {
		return nil
	}
	room := levels.New(ctx, net, max(coarsest, min(finest, affordable/goodSteps)))
	if !fits(room.Top()) || ctx.Err() != nil {
		return nil
	}
	return newSolver(ctx, net, best, room, cost)
}

func newSolver(ctx context.Context, net *network.Network, best *incumbent.Incumbent, room levels.Levels, cost float64) *Solver {
	// A leg that costs more than so many whole routes stands for a missing road. It is capped, to keep the tables precise.
	const dearestLeg = 10
	l := newLayout(net.Graph)
	s := &Solver{net: net, best: best, unit: unitOf(net, cost), room: room, layout: l, pass: newPass(l, room.Top()), random: rand.New(rand.NewPCG(1, 1))}
	knapsack := s.countRoutes(room)
	routes := max(1, s.fewest, len(best.State().Plan))
	routeCost := cost / float64(routes)
	s.likely = routes + routes/2 + 1
	for _, t := range net.Fleet {
		s.fleet = append(s.fleet, newVehicle(ctx, t, l, room, s.unit, dearestLeg*routeCost/s.unit))
	}
	for i, dayType := range net.DayTypes {
		d := newDay(spaceOf(net, dayType, knapsack), dayType.Share, l, newCover(net, dayType, l, room, s.unit, routeCost))
		for _, v := range s.fleet {
			for _, days := range v.sides {
				d.drivers = append(d.drivers, days[i])
			}
		}
		s.days = append(s.days, d)
	}
	s.point = s.days[0].pool.sp.NewPoint()
	s.listNeighbours()
	return s
}

// Room returns the levels that the tables are over.
func (s *Solver) Room() levels.Levels { return s.room }

// unitOf returns the mean cost of a leg to a near neighbour, but near enough to a plan's cost for each stop.
func unitOf(net *network.Network, cost float64) float64 {
	const neighbour, leastPart = 4, 0.2
	leg, stops := 0.0, 0.0
	for a := 1; a < net.Visits(); a++ {
		if near := net.Nearest(a, neighbour); len(near) > 0 {
			leg += net.Scale * near[len(near)-1].Distance / float64(net.Visits()-1)
		}
	}
	for _, c := range net.Customers {
		stops += c.P
	}
	perStop := cost / max(stops, 1)
	return max(leastPart*perStop, min(perStop, leg))
}

// countRoutes sets the fewest routes and their sizes together. It returns the knapsack that calls for the most routes.
func (s *Solver) countRoutes(room levels.Levels) rules.Knapsack {
	var required []int
	for c := range s.net.Customers {
		if s.net.Required(c) {
			required = append(required, c)
		}
	}
	knapsack := room.Knapsack()
	s.leastSize, s.mostSize = knapsack.Size(required), float64(room.Total())
	if loads := s.net.Loosest(); loads.Binds() && loads.Size(required)/loads.Capacity >= s.leastSize/knapsack.Capacity {
		knapsack = loads
	}
	if s.net.UseAll {
		s.fewest = s.net.Vehicles
	} else if required != nil {
		s.fewest = int(knapsack.FewestVehicles(knapsack.Size(required)))
	}
	return knapsack
}

// drive finds the flows of the bound as it is smoothed at some heat.
func (s *Solver) drive(heat float64) {
	// A route's value swings by all its stops' together, so the choice of its size is softer.
	const routeHeat = 2
	for _, d := range s.days {
		d.soften(s.lists, heat)
	}
	for _, v := range s.fleet {
		v.price()
		v.choose(float64(min(v.Count, s.likely)), routeHeat*heat, !s.net.UseAll)
	}
	for _, d := range s.days {
		d.spread(s.lists)
	}
}

// climb moves every multiplier along the slope that the flows give it.
func (s *Solver) climb(rate float64) {
	// The first slopes are far steeper than the later ones, so the mean square must forget them soon.
	pace := simd.Pace{Rate: float32(rate), Flat: 0.003, Recent: 0.08, RecentSquare: 0.05, Lead: 0.08}
	for _, d := range s.days {
		d.climb(s.lists, pace)
	}
	s.capPrizes()
	for _, v := range s.fleet {
		for _, days := range v.sides {
			if len(days) > 1 {
				tieDays(days, pace)
			}
		}
	}
}
