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

// Solver computes the Lagrangian bound of one network. A customer whom a partial plan may leave out is treated as
// one who must be served.
type Solver struct {
	net  *network.Network
	best *incumbent.Incumbent
	// unit is the cost that counts as 1 in the tables: about that of a leg between neighbours.
	unit float64
	// fewestRoutes is a lower bound on the number of routes. ampleRoutes is an estimate from above for a good
	// plan, and only steers the smoothed bound.
	fewestRoutes, ampleRoutes int
	// The total size of the customers that a plan serves lies between these two.
	leastSize, mostSize float64

	loadLevels levels.Levels
	layout     *layout
	lists      *candidateLists
	// nearby marks the keys that are always in the candidate lists.
	nearby []bool
	fleet  []*vehicle
	days   []*day
	exact  *exactPass
	point  *variables.Point
	random *rand.Rand
}

// The time and memory that a solver takes, as measured.
const (
	// levelTime is the time of one step for one tile at one level of one table.
	levelTime = 500 * time.Nanosecond
	// Each table takes levelBytes for each lane and level, and pairBytes for each pair of lanes. All tables
	// together take another sharedPairBytes for each pair.
	levelBytes, pairBytes, sharedPairBytes = 120, 16, 48
	// The number of load levels is chosen to leave time for goodSteps, but kept between coarsest and finest. With
	// fewer than fewestSteps, the bound would be no better than that of package quickbound.
	goodSteps, fewestSteps = 1500, 150
	coarsest, finest       = 150, 600
)

// New returns a solver whose load levels suit this much time and memory, or nil if those are too little. The
// incumbent's plan or bound gives the scale of the costs.
func New(ctx context.Context, net *network.Network, best *incumbent.Incumbent, allowed time.Duration, memory int64) *Solver {
	known := best.State()
	cost := known.Cost
	if known.Plan == nil {
		cost = known.Bound
	}
	if !net.Dense() || len(net.Customers) == 0 || cost == 0 || math.IsInf(cost, 1) {
		return nil
	}
	tables, nodes := len(net.Fleet)*len(net.DayTypes), net.Visits()+width
	if !net.Symmetric {
		tables *= 2
	}
	affordable := int(allowed / (levelTime * time.Duration(tables*nodes/width)))
	fits := func(capacity int) bool {
		return capacity*fewestSteps <= affordable && int64(nodes*(tables*(capacity*levelBytes+nodes*pairBytes)+nodes*sharedPairBytes)) <= memory
	}
	if !fits(1) {
		return nil
	}
	loadLevels := levels.New(ctx, net, max(coarsest, min(finest, affordable/goodSteps)))
	if !fits(loadLevels.MaxCapacity()) || ctx.Err() != nil {
		return nil
	}
	return newSolver(ctx, net, best, loadLevels, cost)
}

func newSolver(ctx context.Context, net *network.Network, best *incumbent.Incumbent, loadLevels levels.Levels, cost float64) *Solver {
	// A leg that costs more than this many whole routes stands for a missing road. Its cost is capped, so that the
	// float32 tables keep their precision. Lowering a cost keeps the bound valid.
	const legCapInRoutes = 10
	l := newLayout(net.Graph)
	s := &Solver{net: net, best: best, unit: unitOf(net, cost), loadLevels: loadLevels, layout: l, exact: newExactPass(l, loadLevels.MaxCapacity()), random: rand.New(rand.NewPCG(1, 1))}
	knapsack := s.countRoutes(loadLevels)
	routes := max(1, s.fewestRoutes, len(best.State().Plan))
	routeCost := cost / float64(routes)
	s.ampleRoutes = routes + routes/2 + 1
	for _, t := range net.Fleet {
		s.fleet = append(s.fleet, newVehicle(ctx, t, l, loadLevels, s.unit, legCapInRoutes*routeCost/s.unit))
	}
	for i, dayType := range net.DayTypes {
		d := newDay(spaceOf(net, dayType, knapsack), dayType.Share, l, newCover(net, dayType, l, loadLevels, s.unit, routeCost))
		for _, v := range s.fleet {
			for _, days := range v.directions {
				d.tables = append(d.tables, days[i])
			}
		}
		s.days = append(s.days, d)
	}
	s.point = s.days[0].pool.sp.NewPoint()
	s.listNeighbours()
	return s
}

// Levels returns the load levels that the tables use.
func (s *Solver) Levels() levels.Levels { return s.loadLevels }

// unitOf returns the cost unit: the mean cost of a leg to the fourth nearest neighbour, kept between a fifth of a
// plan's cost per expected stop and all of it.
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

// countRoutes sets fewestRoutes, leastSize and mostSize. It returns the knapsack constraint that needs the most
// routes, which is either the levels or the true loads.
func (s *Solver) countRoutes(loadLevels levels.Levels) rules.Knapsack {
	var required []int
	for c := range s.net.Customers {
		if s.net.Required(c) {
			required = append(required, c)
		}
	}
	knapsack := loadLevels.Knapsack()
	s.leastSize, s.mostSize = knapsack.Size(required), float64(loadLevels.Total())
	if loads := s.net.Loosest(); loads.Binds() && loads.Size(required)/loads.Capacity >= s.leastSize/knapsack.Capacity {
		knapsack = loads
	}
	if s.net.UseAll {
		s.fewestRoutes = s.net.Vehicles
	} else if required != nil {
		s.fewestRoutes = int(knapsack.FewestVehicles(knapsack.Size(required)))
	}
	return knapsack
}

// computeFlows solves the smoothed subproblems at a temperature, and finds their flows.
func (s *Solver) computeFlows(temperature float64) {
	// A route's value varies by the sum over its stops, so the choice of its load is made at a higher temperature.
	const routeTemperatureFactor = 2
	for _, d := range s.days {
		d.solveSmoothed(s.lists, temperature)
	}
	for _, v := range s.fleet {
		v.priceRoutes()
		v.chooseRoutes(float64(min(v.Count, s.ampleRoutes)), routeTemperatureFactor*temperature, !s.net.UseAll)
	}
	for _, d := range s.days {
		d.computeFlows(s.lists)
	}
}

// ascend takes one gradient step on every multiplier. A multiplier's gradient is by how much the flows violate its
// row.
func (s *Solver) ascend(rate float64) {
	// The first gradients are far larger than later ones, so the running mean of their squares must have a short
	// memory.
	params := simd.AdamParams{Rate: float32(rate), Epsilon: 0.003, MeanWeight: 0.08, SquareWeight: 0.05, Nesterov: 0.08}
	for _, d := range s.days {
		d.ascend(s.lists, params)
	}
	s.capPrizes()
	for _, v := range s.fleet {
		for _, days := range v.directions {
			if len(days) > 1 {
				ascendDays(days, params)
			}
		}
	}
}
