// Package testkit makes instances for tests, and has the helpers that many of them need.
package testkit

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"priori/model"
)

// Shape limits a random instance.
type Shape struct {
	// Customers and Nodes are the most of each. A node is one of a customer's locations.
	Customers, Nodes int
	// Rules adds time, length and overbooking rules, alone and together.
	Rules bool
	// Days adds day types, spreads and a late risk, alone and together.
	Days bool
	// Fleet adds vehicle types and all that customers can ask of them, alone and together.
	Fleet bool
}

// Each runs a check on the first count random instances that are valid and not plainly infeasible.
// They are the same on every run, and a subtest is named for its seed.
func Each(t *testing.T, count int, shape Shape, check func(t *testing.T, problem *model.Problem, random *rand.Rand)) {
	t.Helper()
	for seed := uint64(0); count > 0; seed++ {
		random := rand.New(rand.NewPCG(seed, uint64(shape.Customers)))
		if problem, err := model.NewProblem(Instance(random, shape)); err == nil && problem.Obstacles() == nil {
			count--
			t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { check(t, problem, random) })
		}
	}
}

// Instance returns an instance with a random mix of awkward features: asymmetry,
// broken triangles, ties, shared locations, and probabilities of 0 and 1.
func Instance(random *rand.Rand, shape Shape) *model.Instance {
	chance := func(p float64) bool { return random.Float64() < p }
	in := &model.Instance{Depot: "l0"}
	addLocation := func() string {
		id := fmt.Sprint("l", len(in.Locations))
		in.Locations = append(in.Locations, model.Location{ID: id, X: new(100 * random.Float64()), Y: new(100 * random.Float64())})
		return id
	}
	addLocation()
	count := max(1, shape.Customers-random.IntN(1+shape.Customers/3))
	certain, fractional, spare := chance(0.2), chance(0.25), shape.Nodes-count
	total, largest := 0.0, 0.0
	for i := range count {
		c := model.Customer{ID: fmt.Sprint("c", i), Locations: []string{addLocation()}, Probability: 1, Demand: float64(1 + random.IntN(9))}
		for ; spare > 0 && chance(0.45); spare-- {
			if chance(0.25) {
				c.Locations = append(c.Locations, in.Locations[random.IntN(len(in.Locations))].ID)
			} else {
				c.Locations = append(c.Locations, addLocation())
			}
		}
		if !certain {
			c.Probability = []float64{0, 1, random.Float64()}[min(2, random.IntN(10))]
		}
		if fractional {
			c.Demand *= random.Float64()
		}
		in.Customers, total, largest = append(in.Customers, c), total+c.Demand, max(largest, c.Demand)
	}
	vehicles := 1 + random.IntN(min(count, 2+count/4))
	if chance(0.8) {
		in.Fleet.Vehicles, in.Fleet.UseAll = vehicles, chance(0.35)
	}
	if chance(0.7) {
		in.Fleet.Capacity = math.Ceil(max(largest, total/float64(vehicles)*(1+0.4*random.Float64())))
	}
	addDistances(random, in)
	if shape.Rules {
		addRules(random, in, 100+60*float64(count)/float64(vehicles))
	}
	if shape.Days {
		addDays(random, in)
	}
	if shape.Fleet {
		addFleet(random, in, 100+60*float64(count)/float64(vehicles))
	}
	return in
}

// Kinds returns a shape with no rules, with rules, and with rules on days that vary.
func Kinds(customers, nodes int) []Shape {
	return []Shape{{Customers: customers, Nodes: nodes}, {Customers: customers, Nodes: nodes, Rules: true}, {Customers: customers, Nodes: nodes, Rules: true, Days: true}}
}

func addDays(random *rand.Rand, in *model.Instance) {
	features := 1 + random.IntN(15)
	if features&1 != 0 || features&6 == 6 {
		in.DayTypes = []model.DayType{{ID: "light", Share: 0.5, DemandFactor: 0.7}, {ID: "usual", Share: 0.3}, {ID: "heavy", Share: 0.2, DemandFactor: 1 + 0.2*random.Float64()}}
	}
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Probabilities = map[string]float64{}
		for _, t := range in.DayTypes {
			if random.IntN(4) > 0 {
				c.Probabilities[t.ID] = []float64{0, 1, random.Float64()}[min(2, random.IntN(5))]
			}
		}
		if features&2 != 0 && random.IntN(4) > 0 {
			c.DemandSpread = random.Float64()
		}
	}
	if features&4 != 0 {
		in.DaySpread = 0.3 * random.Float64()
	}
	if features&8 != 0 {
		in.Fleet.LateRisk = []float64{0.03, 0.1, 0.3}[random.IntN(3)]
		in.Fleet.MaxDuration *= 0.85
	}
}

func addDistances(random *rand.Rand, in *model.Instance) {
	switch random.IntN(6) {
	case 0:
		in.Metric = model.EuclideanRounded
	case 1:
		in.Distances = matrix(random, len(in.Locations), true)
	case 2:
		in.Distances = matrix(random, len(in.Locations), false)
	}
}

// matrix returns whole numbers that take no notice of the triangle inequality.
func matrix(random *rand.Rand, n int, symmetric bool) model.Matrix {
	m := make(model.Matrix, n)
	for i := range m {
		m[i] = make([]float64, n)
		for j := range i {
			m[i][j], m[j][i] = float64(random.IntN(100)), float64(random.IntN(100))
			if symmetric {
				m[j][i] = m[i][j]
			}
		}
	}
	return m
}

func addRules(random *rand.Rand, in *model.Instance, tour float64) {
	rules := 1 + random.IntN(15)
	window := func() *model.Window {
		start := tour * random.Float64()
		return &model.Window{start, start + tour*(0.1+0.6*random.Float64())}
	}
	if rules&1 != 0 {
		in.Fleet.MaxDistance = tour * (0.7 + 0.5*random.Float64())
	}
	if rules&2 != 0 {
		in.Fleet.MaxDuration = tour * (0.9 + 0.6*random.Float64())
	}
	if rules&4 != 0 {
		for i := range in.Customers {
			in.Customers[i].ServiceTime = 10 * random.Float64()
			if random.IntN(2) == 0 {
				in.Customers[i].Window = window()
			}
		}
		for i := 1; i < len(in.Locations); i += 1 + random.IntN(5) {
			in.Locations[i].Window = window()
		}
		in.Locations[0].Window = &model.Window{5, 2 * tour}
	}
	if rules&6 != 0 && random.IntN(3) == 0 {
		in.Durations = matrix(random, len(in.Locations), false)
	}
	if rules&8 != 0 {
		in.Fleet.OverloadRisk = []float64{0.02, 0.1, 0.3, 0.6}[random.IntN(4)]
		in.Fleet.Capacity = math.Ceil(in.Fleet.Capacity * 0.75)
	}
}

// Plan returns a random plan that serves everyone, and may break any other rule.
func Plan(random *rand.Rand, in *model.Instance) *model.Plan {
	plan := &model.Plan{Routes: make([]model.Route, 1+random.IntN(3))}
	for _, i := range random.Perm(len(in.Customers)) {
		c, route := in.Customers[i], &plan.Routes[random.IntN(len(plan.Routes))]
		route.Stops = append(route.Stops, model.Stop{Customer: c.ID, Location: c.Locations[random.IntN(len(c.Locations))]})
	}
	return plan
}

// Close reports whether two numbers agree to a relative tolerance. Equal infinities do.
func Close(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*(1e-3+min(math.Abs(a), math.Abs(b)))
}

// Town returns a plain instance of any size: customers spread over a square,
// each with two locations, and vehicles that hold about a dozen of them.
func Town(customers int, seed uint64) *model.Instance {
	random := rand.New(rand.NewPCG(seed, 0))
	in := &model.Instance{Name: fmt.Sprint("town-", customers), Depot: "depot", Fleet: model.Fleet{Capacity: 60}, Customers: []model.Customer{}}
	place := func(id string, x, y float64) string {
		in.Locations = append(in.Locations, model.Location{ID: id, X: new(math.Round(100*x) / 100), Y: new(math.Round(100*y) / 100)})
		return id
	}
	place("depot", 50, 50)
	for i := range customers {
		id, x, y := fmt.Sprint("c", i), 100*random.Float64(), 100*random.Float64()
		in.Customers = append(in.Customers, model.Customer{
			ID: id, Probability: float64(10+random.IntN(91)) / 100, Demand: float64(1 + random.IntN(9)),
			Locations: []string{place(id+"a", x, y), place(id+"b", x+3*random.NormFloat64(), y+3*random.NormFloat64())},
		})
	}
	return in
}

// Problem returns the problem of a valid instance.
func Problem(t testing.TB, in *model.Instance) *model.Problem {
	t.Helper()
	problem, err := model.NewProblem(in)
	Must(t, err)
	return problem
}

// Decode returns the instance in some JSON, unchecked.
func Decode(t testing.TB, text string) *model.Instance {
	t.Helper()
	in := &model.Instance{}
	Must(t, json.Unmarshal([]byte(text), in))
	return in
}
