package cuts

import (
	"math/rand/v2"
	"path"
	"slices"
	"sync"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/exact/variables"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

// randomPoint sets a point to a mix of plans that ignore the rules, with
// subtours among their routes, and with each skip moved about at random.
func randomPoint(p *variables.Point, random *rand.Rand) {
	p.Clear()
	parts := 1 + random.IntN(3)
	share := 1 / float64(parts)
	for range parts {
		for _, route := range nettest.AnyPlan(p.Network, random).Nodes() {
			vars := p.Route(route)
			if len(route) > 2 && random.IntN(3) == 0 {
				vars = append(vars[1:len(vars)-1], p.X(route[len(route)-1], route[0]))
			}
			for _, v := range vars {
				p.Add(v, share)
			}
			p.Legs(route, func(a, b int, chance float64) {
				if other := route[random.IntN(len(route))]; other != a && random.IntN(2) == 0 {
					b = other
				}
				if !p.Certain && len(route) > 1 {
					p.Add(p.S(a, b), share*chance*random.Float64())
				}
			})
		}
	}
	p.Add(p.Theta(), 200*random.Float64())
}

// enumerations holds the feasible plans of each random instance. Every family is
// checked on the same instances, and enumerating takes most of a check's time.
var enumerations sync.Map

// feasiblePlans returns all plans of the instance that [nettest.Each] has made for this subtest and shape.
func feasiblePlans(t *testing.T, shape testkit.Shape, net *network.Network) [][][]int {
	t.Helper()
	type instance struct {
		shape testkit.Shape
		seed  string
	}
	enumerate, _ := enumerations.LoadOrStore(instance{shape, path.Base(t.Name())}, sync.OnceValue(func() (plans [][][]int) {
		nettest.Plans(net, func(plan [][]int, _ float64) { plans = append(plans, slices.Clone(plan)) })
		return plans
	}))
	return enumerate.(func() [][][]int)()
}

// checkValid checks that no feasible plan breaks any row that a family finds, on
// instances of every kind, and that the family does find rows that cut.
func checkValid(t *testing.T, family func(*variables.Space) Separator) {
	t.Helper()
	t.Parallel()
	cutting := 0
	for _, shape := range testkit.Kinds(5, 7) {
		nettest.Each(t, testkit.Seeds(25, 50), shape, func(t *testing.T, net *network.Network, random *rand.Rand) {
			sp := variables.New(net)
			point, separate := sp.NewPoint(), family(sp)
			var rows []*variables.Row
			for range 8 {
				randomPoint(point, random)
				for _, row := range separate(point) {
					rows = append(rows, row)
					if point.Violation(row) > 0 {
						cutting++
					}
				}
			}
			for _, plan := range feasiblePlans(t, shape, net) {
				point.SetPlan(plan)
				for _, row := range rows {
					if by := point.Violation(row); by > 1e-9 {
						t.Fatalf("plan %v breaks %+v by %v", plan, row, by)
					}
				}
			}
		})
	}
	if cutting < 30 {
		t.Errorf("only %d rows cut their point off", cutting)
	}
}

func plain(s Separator) func(*variables.Space) Separator {
	return func(*variables.Space) Separator { return s }
}

func TestSubtour(t *testing.T)          { checkValid(t, plain(Subtour)) }
func TestCapacity(t *testing.T)         { checkValid(t, plain(Capacity)) }
func TestExpectedVehicles(t *testing.T) { checkValid(t, plain(ExpectedVehicles)) }
func TestPresence(t *testing.T)         { checkValid(t, plain(Presence)) }
func TestGrownPresence(t *testing.T)    { checkValid(t, plain(GrownPresence(4))) }
func TestSkipLimits(t *testing.T)       { checkValid(t, plain(SkipLimits)) }
func TestStars(t *testing.T)            { checkValid(t, plain(Stars)) }
func TestPaths(t *testing.T)            { checkValid(t, plain(Paths)) }
func TestInfeasible(t *testing.T)       { checkValid(t, plain(Infeasible)) }
func TestLocal(t *testing.T) {
	checkValid(t, func(sp *variables.Space) Separator {
		if !sp.Independent() {
			return Subtour
		}
		return Local(t.Context(), 5, rand.New(rand.NewPCG(1, 1)))
	})
}

// The degrees are equalities, the depot's is 2K, and a route may have one stop.
func TestBaseRows(t *testing.T) {
	checkValid(t, plain(func(p *variables.Point) []*variables.Row {
		return slices.Concat(Assignment(p.Space), Degrees(p.Space, false), Degrees(p.Space, true))
	}))
}

func TestClassic(t *testing.T) {
	checkValid(t, func(sp *variables.Space) Separator {
		c := NewClassic(t.Context(), sp, 1)
		return func(p *variables.Point) []*variables.Row { return append(c.Rows(), c.Separate(p)...) }
	})
}

func spaceOf(t *testing.T, distances model.Matrix, a, b float64) *variables.Space {
	t.Helper()
	problem, err := model.NewProblem(&model.Instance{
		Depot: "d", Locations: []model.Location{{ID: "d"}, {ID: "a"}, {ID: "b"}}, Distances: distances,
		Customers: []model.Customer{{ID: "a", Locations: []string{"a"}, Probability: a}, {ID: "b", Locations: []string{"b"}, Probability: b}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return variables.New(network.New(problem))
}

// Leaving out the detour from the depot and back would give U = 1 here, against a true saving of 20.
func TestClassicCountsARouteOfOneStop(t *testing.T) {
	if c := NewClassic(t.Context(), spaceOf(t, model.Matrix{{0, 10, 10}, {10, 0, 1}, {10, 1, 0}}, 0.5, 0.5), 1); c.maxSaving != 20 {
		t.Errorf("U = %v, want 20", c.maxSaving)
	}
}

// Without the triangle inequality a skip can lengthen a route, so θ has no sign.
func TestSavingCanBeNegative(t *testing.T) {
	p := spaceOf(t, model.Matrix{{0, 1, 100}, {100, 0, 1}, {1, 100, 0}}, 0.5, 1).NewPoint()
	p.SetPlan([][]int{{1, 2}})
	if p.Value[p.Theta()] != 3-52 {
		t.Errorf("θ = %v, want 3 − 52", p.Value[p.Theta()])
	}
}
