package coarse

import (
	"maps"
	"math"
	"slices"

	"priori/model"
	"priori/solver/internal/network"
)

const (
	// mostPairLoad is the greatest share of a vehicle that a pair may take. Larger ones would be hard to pack.
	mostPairLoad = 0.2
	// detourShare is the share of the drive between a pair's two customers that counts as a detour. The route would
	// have covered the rest anyway.
	detourShare = 0.2
)

// compatible reports whether two customers can be merged. Each must have one node, both must have the same window and
// skills, and together they must be small.
func compatible(net *network.Network, a, b int) bool {
	x, y := &net.Customers[a], &net.Customers[b]
	given, sizes := net.Problem.Instance.Customers, net.Knapsack.Sizes
	return x.End-x.First == 1 && y.End-y.First == 1 &&
		net.Nodes[x.First].Window == net.Nodes[y.First].Window &&
		sizes[a]+sizes[b] <= mostPairLoad*net.Knapsack.Capacity &&
		slices.Equal(given[x.Index].Skills, given[y.Index].Skills)
}

// either returns the chance that at least one of two customers orders.
func either(p, q float64) float64 { return 1 - (1-p)*(1-q) }

// merge returns the customer who stands for a group. It is at the first member's location, and orders whenever either
// member does.
//
// Under a rule that must hold with everyone present, their amounts add up. Under a risk, the merged amount has the mean
// of their sum, and for a load also its variance.
func merge(net *network.Network, group []int) model.Customer {
	in, x, y := net.Problem.Instance, &net.Customers[group[0]], &net.Customers[group[len(group)-1]]
	a, b := in.Customers[x.Index], in.Customers[y.Index]
	if len(group) == 1 {
		return a
	}
	both := a
	both.Probability, both.Probabilities = either(x.P, y.P), map[string]float64{}
	for t, dayType := range in.DayTypes {
		both.Probabilities[dayType.ID] = either(net.Problem.Probability(x.Index, t), net.Problem.Probability(y.Index, t))
	}
	// shares returns the weight of each member's amounts, given that the pair orders.
	shares := func(risk float64) (float64, float64) {
		if risk == 0 || both.Probability == 0 {
			return 1, 1
		}
		return x.P / both.Probability, y.P / both.Probability
	}

	u, v := shares(in.Fleet.LateRisk)
	both.ServiceTime = u*a.ServiceTime + v*b.ServiceTime
	if there := net.Nodes[y.First].Location; there != net.Nodes[x.First].Location {
		both.ServiceTime += v * (in.Locations[there].ServiceTime + detourShare*net.Duration(x.First, y.First))
	}

	u, v = shares(in.Fleet.OverloadRisk)
	both.Demand, both.Pickup, both.Loads = u*a.Demand+v*b.Demand, u*a.Pickup+v*b.Pickup, map[string]float64{}
	for _, kind := range slices.Concat(slices.Collect(maps.Keys(a.Loads)), slices.Collect(maps.Keys(b.Loads))) {
		both.Loads[kind] = u*a.Loads[kind] + v*b.Loads[kind]
	}
	if in.Fleet.OverloadRisk > 0 && both.Demand > 0 {
		square := u*meanSquare(&a) + v*meanSquare(&b) + 2*u*y.P*a.Demand*b.Demand
		both.DemandSpread = math.Sqrt(max(0, square/(both.Demand*both.Demand)-1))
	}
	return both
}

// meanSquare returns the mean of the square of a customer's demand.
func meanSquare(c *model.Customer) float64 {
	return c.Demand * c.Demand * (1 + c.DemandSpread*c.DemandSpread)
}

// centred returns the locations, with each pair's moved to the mean of its two, weighted by their probabilities. A
// location stays where it is if others use it too, and all stay if a matrix gives the distances.
func centred(net *network.Network, groups [][]int) []model.Location {
	given := net.Problem.Instance.Locations
	if net.Problem.Instance.Distances != nil {
		return given
	}
	users := make([]int, len(given))
	for _, node := range net.Nodes {
		users[node.Location]++
	}
	moved := slices.Clone(given)
	for _, group := range groups {
		x, y := net.Nodes[net.Customers[group[0]].First], net.Nodes[net.Customers[group[len(group)-1]].First]
		if x == y || users[x.Location] > 1 || y.P == 0 {
			continue
		}
		towards := func(from, to *float64) *float64 {
			if from == nil {
				return nil
			}
			return new(*from + (*to-*from)*y.P/(x.P+y.P))
		}
		a, b := &moved[x.Location], &given[y.Location]
		a.X, a.Y, a.Lat, a.Lon = towards(a.X, b.X), towards(a.Y, b.Y), towards(a.Lat, b.Lat), towards(a.Lon, b.Lon)
	}
	return moved
}
