package overload

import (
	"math"
	"math/rand/v2"
	"testing"
)

func byEnumeration(orders []Order, room float64) float64 {
	if room < 0 {
		return 1
	}
	if len(orders) == 0 {
		return 0
	}
	o := orders[0]
	return o.Probability*byEnumeration(orders[1:], room-o.Demand) + (1-o.Probability)*byEnumeration(orders[1:], room)
}

func TestChanceMatchesEnumeration(t *testing.T) {
	bracketed := 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		orders, whole, total := make([]Order, 1+seed%20), seed%3 == 0, 0.0
		for i := range orders {
			orders[i] = (Order{10 * random.Float64(), random.Float64()})
			if whole {
				orders[i].Demand = math.Floor(orders[i].Demand)
			}
			total += orders[i].Demand
		}
		capacity := 0.7*total + 0.01
		low, high := Chance(orders, capacity)
		want := byEnumeration(orders, capacity)
		if low > want+1e-12 || high < want-1e-12 || high-low > 0.01 || (whole || len(orders) <= 14) && low != high {
			t.Errorf("seed %d: %v to %v, want %v", seed, low, high, want)
		}
		if low != high {
			bracketed++
		}
	}
	if bracketed == 0 {
		t.Error("no case was fine enough to need the grid")
	}
}
