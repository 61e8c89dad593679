package testkit

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"priori/model"
)

// addFleet gives an instance a few of the features of real fleets, or now and then nearly all. tour is a typical route's length.
func addFleet(random *rand.Rand, in *model.Instance, tour float64) {
	rate := []float64{0.12, 0.3, 0.7}[random.IntN(3)]
	has := func() bool { return random.Float64() < rate }
	in.Fleet.UseAll, in.Partial = false, has()
	loads, pickups, skills, windows, skips, stays := has(), has(), has(), has(), has(), has()
	for i := range in.Customers {
		c := &in.Customers[i]
		if loads {
			c.Loads = map[string]float64{"pallets": float64(random.IntN(4))}
		}
		if pickups {
			c.Pickup = float64(random.IntN(10))
		}
		if skills && random.IntN(3) == 0 {
			c.Skills = []string{"cold"}
		}
		if opens := tour * random.Float64() / 2; windows && random.IntN(2) == 0 {
			c.Window, c.Windows = nil, []model.Window{{opens, opens + tour/5}, {opens + tour/2, opens + tour}}
		}
		if skips && random.IntN(2) == 0 {
			c.SkipCost = new(120 * random.Float64())
		}
	}
	for i := 0; i < len(in.Locations) && stays; i++ {
		in.Locations[i].ServiceTime = 15 * random.Float64()
	}
	if random.IntN(8) > 0 {
		addTypes(random, in, tour, has)
	}
}

func addTypes(random *rand.Rand, in *model.Instance, tour float64, has func() bool) {
	was := in.Fleet
	in.Fleet = model.Fleet{OverloadRisk: was.OverloadRisk, LateRisk: was.LateRisk}
	anywhere := func() string { return in.Locations[random.IntN(len(in.Locations))].ID }
	for k := range 1 + random.IntN(3) {
		t := model.VehicleType{
			ID: fmt.Sprint("t", k), Count: random.IntN(3), Capacity: math.Ceil(was.Capacity * (0.6 + 0.7*random.Float64())),
			Capacities: map[string]float64{"pallets": float64(3 + random.IntN(6))}, MaxDistance: was.MaxDistance, MaxDuration: was.MaxDuration,
		}
		for _, add := range []func(){
			func() { t.Start = anywhere() },
			func() { t.End = anywhere() },
			func() { t.Open, t.End = true, "" },
			func() { t.Shift = &model.Window{tour * random.Float64() / 3, tour * (1 + random.Float64())} },
			func() {
				t.Break = &model.Break{Duration: tour / 8, Window: model.Window{tour / 3, tour * (0.35 + 0.3*random.Float64())}}
			},
			func() { t.Speed = 0.7 + random.Float64() },
			func() { t.FixedCost = 80 * random.Float64() },
			func() { t.DistanceCost = new(float64(random.IntN(5)) / 2) },
			func() { t.TimeCost = random.Float64() },
		} {
			if has() {
				add()
			}
		}
		if random.IntN(3) > 0 {
			t.Skills = []string{"cold"}
		}
		in.VehicleTypes = append(in.VehicleTypes, t)
	}
	if !slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Loads != nil }) {
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].Capacities = nil
		}
	}
	if has() {
		in.Fleet.Drivers = 1 + random.IntN(2)
	}
}

// Fleets returns shapes with real fleets: by themselves, with rules, and with rules on days that vary.
func Fleets(customers, nodes int) []Shape {
	shapes := Kinds(customers, nodes)
	for i := range shapes {
		shapes[i].Fleet = true
	}
	return shapes
}

// Best returns the orders that the best plan loses and its cost, by trying every route on every
// vehicle through the model, and then every way to combine them. Both are +Inf if there is no plan.
func Best(p *model.Problem) (lost, cost float64) {
	in, vehicles := p.Instance, p.Vehicles()
	routes := make([]map[uint]float64, len(vehicles))
	for k, v := range vehicles {
		routes[k] = CheapestRoutes(p, v.ID)
	}
	lost, cost = math.Inf(1), math.Inf(1)
	used := make([]int, len(vehicles))
	var split func(open uint, routesUsed int, lostSoFar, costSoFar float64)
	split = func(open uint, routesUsed int, lostSoFar, costSoFar float64) {
		if open == 0 {
			if lostSoFar < lost-1e-9 || lostSoFar < lost+1e-9 && costSoFar < cost {
				lost, cost = lostSoFar, costSoFar
			}
			return
		}
		first := bits.TrailingZeros(open)
		if price := in.Customers[first].SkipCost; price != nil {
			split(open&^(1<<first), routesUsed, lostSoFar, costSoFar+*price*p.MeanProbability(first))
		} else if in.Partial {
			split(open&^(1<<first), routesUsed, lostSoFar+Loss(p, first), costSoFar)
		}
		for k, v := range vehicles {
			if v.Count > 0 && used[k] == v.Count || in.Fleet.Drivers > 0 && routesUsed == in.Fleet.Drivers {
				continue
			}
			used[k]++
			for set, price := range routes[k] {
				if set&^open == 0 && set>>first&1 == 1 {
					split(open&^set, routesUsed+1, lostSoFar, costSoFar+price)
				}
			}
			used[k]--
		}
	}
	split(1<<len(in.Customers)-1, 0, 0, 0)
	return lost, cost
}

// Loss is what a partial plan loses by leaving out a customer who has no skip cost. Even one who never orders counts a little.
func Loss(p *model.Problem, customer int) float64 { return max(p.MeanProbability(customer), 1e-6) }

// CheapestRoutes returns the cost of the best feasible route of a vehicle type, by set of customers.
func CheapestRoutes(p *model.Problem, vehicleType string) map[uint]float64 {
	cheapest := map[uint]float64{}
	var extend func(stops []model.Stop, set uint)
	extend = func(stops []model.Stop, set uint) {
		for i, c := range p.Instance.Customers {
			for k := 0; k < len(c.Locations) && set>>i&1 == 0; k++ {
				longer := append(slices.Clip(stops), model.Stop{Customer: c.ID, Location: c.Locations[k]})
				e := p.Check(&model.Plan{Routes: []model.Route{{VehicleType: vehicleType, Stops: longer}}})
				known, seen := cheapest[set|1<<i]
				if cost := e.Plan.Routes[0].ExpectedCost; (!seen || cost < known) && !slices.ContainsFunc(e.Violations, func(v model.Violation) bool { return v.Route != nil }) {
					cheapest[set|1<<i] = cost
				}
				extend(longer, set|1<<i)
			}
		}
	}
	extend(nil, 0)
	return cheapest
}
