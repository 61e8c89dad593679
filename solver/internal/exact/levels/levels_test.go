package levels

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/model"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
	"priori/solver/internal/rules"
)

func sizeOf(set uint, sizes []int) (total int) {
	for ; set != 0; set &= set - 1 {
		total += sizes[bits.TrailingZeros(set)]
	}
	return total
}

func TestNoRouteExceedsTheCapacity(t *testing.T) {
	binding := 0
	for _, shape := range testkit.Kinds(5, 6) {
		nettest.Each(t, 60, shape, func(t *testing.T, net *network.Network, random *rand.Rand) {
			net.UseAll = false
			l := New(t.Context(), net, 3+random.IntN(60))
			for set := range nettest.Routes(net) {
				if size := sizeOf(set, l.Sizes); size > l.MaxCapacity() {
					t.Fatalf("set %b has size %d in %+v", set, size, l)
				}
			}
			if l.Vehicles() > 1 {
				binding++
			}
		})
	}
	if binding < 60 {
		t.Errorf("only %d capacities bind", binding)
	}
}

func TestOverloadCapacityHoldsForAnySizes(t *testing.T) {
	reached := 0
	nettest.Each(t, 250, testkit.Shape{Customers: 8, Nodes: 8, Rules: true, Days: true}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		day := newHeaviestDay(net)
		if day == nil {
			return
		}
		l := Levels{}
		for range net.Customers {
			l.Sizes = append(l.Sizes, 1+random.IntN(9))
		}
		capacity, most := day.capacityInLevels(t.Context(), net.Vehicle.Limits[0], l.Sizes, l.Total()), 0
		for set := range uint(1) << len(l.Sizes) {
			var customers []int
			for rest := set; rest != 0; rest &= rest - 1 {
				customers = append(customers, bits.TrailingZeros(rest))
			}
			if size := sizeOf(set, l.Sizes); size > most && net.Rules.CheckLoad(customers) != rules.Broken {
				most = size
			}
		}
		if most > capacity {
			t.Fatalf("capacity %d, but a route has %d", capacity, most)
		}
		if most == capacity && capacity < l.Total() {
			reached++
		}
	})
	if reached < 10 {
		t.Errorf("only %d capacities are reached", reached)
	}
}

func TestTimeGivesTheLevelsWhereItBindsMost(t *testing.T) {
	in := testkit.Town(40, 1)
	in.Fleet = model.Fleet{Capacity: 1000, MaxDuration: 1000}
	for c := range in.Customers {
		in.Customers[c].ServiceTime = 200
	}
	if l := New(t.Context(), network.New(testkit.Problem(t, in)), 100); l.Vehicles() < 8 || slices.Min(l.Sizes) < 1 {
		t.Errorf("got %+v, want at least 8 vehicles", l)
	}
}
