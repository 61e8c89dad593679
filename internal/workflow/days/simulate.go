package days

import (
	"context"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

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
	Overloaded float64          `json:"overloaded"`
	Routes     []RouteVariation `json:"routes"`
}

// RouteVariation is the same for one route of the plan.
type RouteVariation struct {
	Stops      Spread  `json:"stops"`
	Load       Spread  `json:"load"`
	Overloaded float64 `json:"overloaded"`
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
	days := max(200, min(2000, 2_000_000/(len(p.Instance.Customers)+1)))
	result := &Variation{Days: days, Seed: seed, Routes: make([]RouteVariation, len(plan.Routes))}
	distance, stops, load := make([]float64, days), make([]float64, days), make([]float64, days)
	overloaded, vehicles := make([]float64, days), make([]vehicle, days)
	for r, route := range plan.Routes {
		clear(stops)
		for day := range vehicles {
			vehicles[day] = vehicle{Problem: p, at: p.Depot()}
		}
		for _, stop := range visitsOf(p, route) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			customer, hash := &p.Instance.Customers[stop.customer], fnv.New64a()
			hash.Write([]byte(customer.ID))
			random := rand.New(rand.NewPCG(seed, hash.Sum64()))
			for day := range vehicles {
				if random.Float64() < customer.Probability {
					vehicles[day].serve(stop)
					stops[day]++
				}
			}
		}
		over := 0.0
		for day := range vehicles {
			v := &vehicles[day]
			v.finish()
			distance[day], load[day] = distance[day]+v.distance-v.detour, v.load
			result.ReturnDistance += v.detour / float64(days)
			if v.returns > 0 {
				over, overloaded[day] = over+1, 1
			}
		}
		result.Routes[r] = RouteVariation{spreadOf(stops), spreadOf(load), over / float64(days)}
	}
	result.Distance, result.Overloaded = spreadOf(distance), spreadOf(overloaded).Mean
	return result, nil
}
