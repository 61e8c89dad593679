package search

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
)

// places puts customers on a plane, with the depot at the origin. A letter is a
// customer who is always present and has a demand of 1. Its capital is its second location.
type places map[string][2]float64

var (
	street = places{"a": {10, 0}, "b": {20, 0}, "c": {30, 0}, "d": {40, 0}}
	square = places{"a": {0, 10}, "b": {10, 10}, "c": {10, 0}}
)

// fixture tries out single moves. It spells a plan as a word for each route, such as "ab cd".
type fixture struct {
	*searcher
	t *testing.T
}

func newFixture(t *testing.T, at places, fleet model.Fleet) fixture {
	t.Helper()
	in := &model.Instance{Depot: "hub", Fleet: fleet, Locations: []model.Location{{ID: "hub", X: new(0.0), Y: new(0.0)}}}
	for _, id := range slices.Sorted(maps.Keys(at)) {
		in.Locations = append(in.Locations, model.Location{ID: id, X: new(at[id][0]), Y: new(at[id][1])})
		if id != strings.ToLower(id) {
			continue
		}
		c := model.Customer{ID: id, Locations: []string{id}, Probability: 1, Demand: 1}
		if _, ok := at[strings.ToUpper(id)]; ok {
			c.Locations = append(c.Locations, strings.ToUpper(id))
		}
		in.Customers = append(in.Customers, c)
	}
	return fixture{newSearcher(network.New(testkit.Problem(t, in)), Options{Check: func(err error) { t.Error(err) }}), t}
}

func (f fixture) plan(spelt string) network.Plan {
	named := &model.Plan{}
	for word := range strings.FieldsSeq(spelt) {
		var stops []model.Stop
		for letter := range strings.SplitSeq(word, "") {
			stops = append(stops, model.Stop{Customer: strings.ToLower(letter), Location: letter})
		}
		named.Routes = append(named.Routes, model.Route{Stops: stops})
	}
	return f.net.Import(named)
}

func (f fixture) node(letter string) int     { return f.plan(letter)[0].Nodes[0] }
func (f fixture) customer(letter string) int { return f.net.Nodes[f.node(letter)].Customer }

func (f fixture) spell(plan network.Plan) string {
	words := make([]string, len(plan))
	for r, route := range plan.Nodes() {
		for _, node := range route {
			words[r] += f.net.Problem.Instance.Locations[f.net.Nodes[node].Location].ID
		}
	}
	return strings.Join(words, " ")
}

func (f fixture) spellCustomers(customers []int) (letters string) {
	for _, c := range customers {
		letters += f.net.Problem.Instance.Customers[f.net.Customers[c].Index].ID
	}
	return letters
}

// start returns the annealer at a plan, with a fresh seed. It overlooks no gap.
func (f fixture) start(spelt string) *annealer {
	an := f.repairer
	an.pricer.Blink = nil
	an.load(f.newTask(f.plan(spelt), f.net.Vehicles, 0, 1, 1))
	return an
}

// current spells the annealer's plan.
func (f fixture) current() string {
	var now solution
	f.repairer.snapshot(&now)
	return f.spell(now.plan)
}

func (f fixture) expect(want string) {
	f.t.Helper()
	if got := f.current(); got != want {
		f.t.Errorf("the plan is %q, want %q", got, want)
	}
}

// expectOutcomes draws a random move often, and checks that it gives all of these outcomes and no other.
func (f fixture) expectOutcomes(draw func() string, want ...string) {
	f.t.Helper()
	seen := map[string]bool{}
	for range 200 {
		seen[draw()] = true
	}
	slices.Sort(want)
	if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, want) {
		f.t.Errorf("the outcomes are %q, want %q", got, want)
	}
}
