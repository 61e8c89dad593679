package coarse

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

// town has one location for each customer, and vehicles that hold a few dozen.
func town(customers int, seed uint64, change func(*model.Instance)) *model.Instance {
	in := testkit.Town(customers, seed)
	in.Fleet.Capacity = 200
	for c := range in.Customers {
		in.Customers[c].Locations = in.Customers[c].Locations[:1]
	}
	change(in)
	return in
}

func both(t *testing.T, in *model.Instance) (*network.Network, *Network) {
	t.Helper()
	fine := network.New(testkit.Problem(t, in))
	return fine, New(t.Context(), fine)
}

var changes = map[string]func(*model.Instance){
	"plain": func(*model.Instance) {},
	"second locations": func(in *model.Instance) {
		for c := 0; c < len(in.Customers); c += 5 {
			in.Customers[c].Locations = append(in.Customers[c].Locations, in.Customers[c].ID+"b")
		}
	},
	"windows": func(in *model.Instance) {
		for c := range in.Customers {
			in.Customers[c].Window = &model.Window{0, float64(900 + c%2*100)}
		}
	},
	"a mixed fleet": func(in *model.Instance) {
		in.Fleet.Capacity = 0
		in.VehicleTypes = []model.VehicleType{{ID: "van", Capacity: 100, Start: "c1b"}, {ID: "lorry", Capacity: 200, Skills: []string{"cold"}}}
		for c := 0; c < len(in.Customers); c += 3 {
			in.Customers[c].Skills = []string{"cold"}
		}
	},
	"a matrix": func(in *model.Instance) {
		for i, a := range in.Locations {
			in.Distances = append(in.Distances, nil)
			for _, b := range in.Locations {
				in.Distances[i] = append(in.Distances[i], max(*a.X-*b.X, 2*(*b.X-*a.X))+max(*a.Y-*b.Y, *b.Y-*a.Y))
			}
		}
	},
}

func TestARefinedPlanServesEveryoneOnceAndKeepsTheLoads(t *testing.T) {
	for name, change := range changes {
		t.Run(name, func(t *testing.T) {
			in := town(80, 1, change)
			fine, coarser := both(t, in)
			if coarser == nil || len(coarser.Customers) > 60 {
				t.Fatal("too few customers were paired")
			}
			if !reflect.DeepEqual(in, town(80, 1, change)) {
				t.Error("the instance was changed")
			}
			for seed := range uint64(20) {
				plan := nettest.AnyPlan(coarser.Network, rand.New(rand.NewPCG(seed, 1)))
				refined := coarser.Refine(plan)
				if nodes := slices.Concat(refined.Nodes()...); len(nodes) != len(fine.Customers) || slices.Contains(fine.Served(nodes), false) {
					t.Fatalf("the plan has the nodes %v", nodes)
				}
				if back := coarser.Coarsen(refined); !slices.EqualFunc(back.Nodes(), plan.Nodes(), slices.Equal) {
					t.Errorf("%v came back as %v", plan, back)
				}
				if got, want := brokenOn(fine, refined), brokenOn(coarser.Network, plan); !slices.Equal(got, want) {
					t.Errorf("the fine plan breaks %v, and the coarse one %v", got, want)
				}
			}
		})
	}
}

// brokenOn lists the routes that break a rule on loads or skills.
func brokenOn(net *network.Network, plan network.Plan) (broken []string) {
	for _, v := range net.Evaluate(plan).Violations {
		if v.Rule == model.RuleCapacity || v.Rule == model.RuleSkills {
			broken = append(broken, fmt.Sprint(*v.Route, v.Rule))
		}
	}
	return slices.Compact(broken)
}

func TestUnderARiskAPairHasTheMomentsOfItsSum(t *testing.T) {
	in := town(60, 2, func(in *model.Instance) {
		in.Fleet.OverloadRisk = 0.05
		for c := range in.Customers {
			in.Customers[c].DemandSpread = 0.1 * float64(c%7)
		}
	})
	_, coarser := both(t, in)
	moments := func(customers []model.Customer) (mean, variance float64) {
		for _, c := range customers {
			share := c.Probability * c.Demand
			mean, variance = mean+share, variance+share*c.Demand*(1+c.DemandSpread*c.DemandSpread)-share*share
		}
		return mean, variance
	}
	mean, variance := moments(coarser.Problem.Instance.Customers)
	if wantMean, wantVariance := moments(in.Customers); !testkit.Close(mean, wantMean, 1e-9) || !testkit.Close(variance, wantVariance, 1e-9) {
		t.Errorf("the day's load has mean %v and variance %v, want %v and %v", mean, variance, wantMean, wantVariance)
	}
}

func TestAPairStandsAtTheCentreOfItsOrders(t *testing.T) {
	_, coarser := both(t, testkit.Decode(t, `{"depot": "hub",
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 10, "y": 0}, {"id": "b", "x": 10, "y": 4}],
		"customers": [{"id": "a", "locations": ["a"], "probability": 0.2}, {"id": "b", "locations": ["b"], "probability": 0.6}]}`))
	pair := coarser.Customers[0]
	at := coarser.Problem.Instance.Locations[coarser.Nodes[pair.First].Location]
	if !testkit.Close(pair.P, 0.68, 1e-12) || *at.X != 10 || !testkit.Close(*at.Y, 3, 1e-12) {
		t.Errorf("the pair orders with a chance of %v at (%v, %v), want 0.68 at (10, 3)", pair.P, *at.X, *at.Y)
	}
}

func TestSomeNetworksHaveNoCoarseForm(t *testing.T) {
	for name, change := range map[string]func(*model.Instance){
		"small vehicles":   func(in *model.Instance) { in.Fleet.Capacity = 20 },
		"a partial plan":   func(in *model.Instance) { in.Partial = true },
		"no idle vehicles": func(in *model.Instance) { in.Fleet.Vehicles, in.Fleet.UseAll = 50, true },
		"moves that cost": func(in *model.Instance) {
			in.InitialPlan, in.MoveCost = testkit.Plan(rand.New(rand.NewPCG(1, 1)), in), 1
		},
		"windows that differ": func(in *model.Instance) {
			for c := range in.Customers {
				in.Customers[c].Window = &model.Window{0, float64(900 + c)}
			}
		},
	} {
		if _, coarser := both(t, town(80, 3, change)); coarser != nil {
			t.Errorf("%s: %d coarse customers", name, len(coarser.Customers))
		}
	}
}

func TestAPairCostsAVehicleWhatItsMembersDo(t *testing.T) {
	fine := network.NewWithCosts(t.Context(), testkit.Problem(t, town(80, 1, changes["a mixed fleet"])), func(g *graph.Graph) network.Costs {
		return network.Costs{Assignment: network.AssignmentCosts(g, func(c int) float64 { return g.Vehicle.Capacity + float64(c*c) })}
	})
	coarser := New(t.Context(), fine)
	plan := nettest.AnyPlan(coarser.Network, rand.New(rand.NewPCG(1, 1)))
	for i, r := range coarser.Refine(plan) {
		coarseType, fineType := coarser.Fleet[r.Type], fine.Fleet[r.Type]
		got, want := coarseType.Costs.BesideLegs(coarseType.Stops(plan[i].Nodes)), fineType.Costs.BesideLegs(fineType.Stops(r.Nodes))
		if got != want || want == 0 {
			t.Errorf("route %d costs %v beside its legs, and %v once it is refined", i, got, want)
		}
	}
}
