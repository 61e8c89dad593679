package days

import (
	"context"
	"math"
	"slices"

	"priori/internal/base/numeric/overload"
	"priori/internal/base/numeric/presence"
	"priori/internal/day/drive"
	"priori/model"
)

// Variation says how a plan's days differ, from a seeded simulation.
type Variation struct {
	Days int    `json:"days"`
	Seed uint64 `json:"seed"`
	// Distance leaves out the returns to the depot, as the expected distance does.
	Distance Spread `json:"distance"`
	// ReturnDistance is the mean distance per day that those returns add.
	ReturnDistance float64 `json:"return_distance"`
	// Overloaded is the share of days on which any route is over capacity.
	Overloaded float64 `json:"overloaded"`
	// Late is the share on which any route has no departure time that keeps its time rules.
	Late   float64          `json:"late"`
	Routes []RouteVariation `json:"routes"`
}

// RouteVariation is the same for one route of the plan.
type RouteVariation struct {
	Stops      Spread  `json:"stops"`
	Load       Spread  `json:"load"`
	Overloaded float64 `json:"overloaded"`
	Late       float64 `json:"late"`
}

// Spread sums up a figure over the days.
type Spread struct {
	Mean float64 `json:"mean"`
	P5   float64 `json:"p5"`
	P50  float64 `json:"p50"`
	P95  float64 `json:"p95"`
	P99  float64 `json:"p99"`
}

func spreadOf(values []float64) Spread {
	slices.Sort(values)
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	rank := func(share float64) float64 { return values[int(math.Ceil(share*float64(len(values))))-1] }
	return Spread{sum / float64(len(values)), rank(0.05), rank(0.5), rank(0.95), rank(0.99)}
}

// Simulate drives a priced plan on random days: 2,000 of them, or fewer for over
// 1,000 customers. A customer's days depend on its id and the seed alone, so two
// plans for the same customers meet the same days. Its only error is ctx's.
func Simulate(ctx context.Context, p *model.Problem, plan *model.Plan, seed uint64) (*Variation, error) {
	const fewest, most, budget = 200, 2000, 2_000_000
	days := max(fewest, min(most, budget/(len(p.Instance.Customers)+1)))
	s := newSimulation(p, seed, days)
	result := &Variation{Days: days, Seed: seed, Routes: make([]RouteVariation, len(plan.Routes))}
	for r, route := range plan.Routes {
		result.Routes[r] = s.drive(ctx, route)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	result.Distance, result.ReturnDistance = spreadOf(s.distance), s.detours/float64(days)
	result.Overloaded, result.Late = spreadOf(s.overloaded).Mean, spreadOf(s.late).Mean
	return result, nil
}

// simulation has each day's type and factor, and its totals over the routes so far.
type simulation struct {
	p       *model.Problem
	seed    uint64
	types   []int
	factors []float64
	// overloaded and late are 1 on a day when any route is.
	distance, overloaded, late []float64
	detours                    float64
}

func newSimulation(p *model.Problem, seed uint64, days int) *simulation {
	s := &simulation{p: p, seed: seed, distance: make([]float64, days), overloaded: make([]float64, days), late: make([]float64, days)}
	var shares []float64
	for _, t := range p.DayTypes() {
		shares = append(shares, t.Share)
	}
	s.types = presence.Types(shares, days)
	random := presence.Random(seed, "") // which is no customer's id
	for _, t := range s.types {
		s.factors = append(s.factors, p.DayTypes()[t].DemandFactor*overload.Lognormal(p.Instance.DaySpread, random.NormFloat64()))
	}
	return s
}

func (s *simulation) drive(ctx context.Context, route model.Route) RouteVariation {
	days, tour := len(s.types), s.p.Tour(route)
	visits, vehicles, present := tour.Visits, make([]drive.Vehicle, days), make([][]int, days)
	for day := range vehicles {
		vehicles[day] = drive.Start(s.p, tour.Vehicle)
	}
	stops, load := make([]float64, days), make([]float64, days)
	for i := 0; i < len(visits) && ctx.Err() == nil; i++ {
		c := visits[i].Customer
		customer := &s.p.Instance.Customers[c]
		random := presence.Random(s.seed, customer.ID)
		for day, t := range s.types {
			if random.Float64() >= s.p.Probability(c, t) {
				continue
			}
			proportion := s.factors[day]
			if customer.DemandSpread > 0 {
				proportion *= overload.Lognormal(customer.DemandSpread, random.NormFloat64())
			}
			vehicles[day].Serve(visits[i], proportion*customer.Demand, proportion)
			stops[day]++
			// A route that can never be late needs no timing.
			if route.LateRisk != nil && *route.LateRisk > 0 {
				present[day] = append(present[day], i)
			}
		}
	}
	overloaded, late := 0.0, 0.0
	for day := range vehicles {
		v := &vehicles[day]
		v.Finish()
		s.distance[day], s.detours, load[day] = s.distance[day]+v.Distance-v.ReturnDistance, s.detours+v.ReturnDistance, v.Load
		if v.Returns > 0 {
			overloaded, s.overloaded[day] = overloaded+1, 1
		}
		if present[day] != nil && tour.Schedule(present[day]).Lateness > 0 {
			late, s.late[day] = late+1, 1
		}
	}
	return RouteVariation{spreadOf(stops), spreadOf(load), overloaded / float64(days), late / float64(days)}
}
