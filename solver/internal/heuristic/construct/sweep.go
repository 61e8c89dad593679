package construct

import (
	"cmp"
	"context"
	"math"
	"slices"

	"priori/solver/internal/graph"
	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// Sweep takes the customers by their angle around the depot, and puts each at
// its cheapest place on the current vehicle until that is full. It needs coordinates.
func Sweep(ctx context.Context, net *network.Network) network.Plan {
	var plan [][]int
	current, pricer := route.New(&net.VehicleType, nil), route.Pricer{Strict: true}
	order := byAngle(net)
	for i, c := range order {
		if ctx.Err() != nil {
			break
		}
		pricer.Reset(c)
		// With use_all, each vehicle takes no more than its share of the circle.
		if !net.UseAll || i < (len(plan)+1)*len(order)/net.Vehicles {
			pricer.Try(current)
		}
		if pricer.Best.Route == nil && current.Len() > 0 && len(plan)+1 < net.Vehicles {
			plan = append(plan, current.AppendNodes(nil))
			current.Set(nil)
			pricer.Try(current)
		}
		if pricer.Best.Route != nil {
			current.Insert(pricer.Best.Node, pricer.Best.Gap)
			current.Settle()
		}
	}
	if current.Len() > 0 {
		plan = append(plan, current.AppendNodes(nil))
	}
	return net.PlanOf(plan...)
}

// byAngle lists the customers around the depot, starting after the widest empty sector.
func byAngle(net *network.Network) []int {
	x0, y0, _ := net.Problem.Position(net.Problem.Depot())
	order, angle := make([]int, len(net.Customers)), make([]float64, len(net.Customers))
	for c := range order {
		x, y, _ := net.Problem.Position(net.Nodes[nearestNode(net, c)].Location)
		order[c], angle[c] = c, math.Atan2(y-y0, x-x0)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(angle[a], angle[b]) })
	start, widest := 0, 0.0
	for i, c := range order {
		previous := order[(i+len(order)-1)%len(order)]
		if sector := math.Mod(angle[c]-angle[previous]+2*math.Pi, 2*math.Pi); sector > widest {
			start, widest = i, sector
		}
	}
	return slices.Concat(order[start:], order[:start])
}

// nearestNode returns the customer's node with the shortest round trip, among
// those that can be served alone if there are any.
func nearestNode(net *network.Network, customer int) int {
	c := &net.Customers[customer]
	best, shortest := c.First, math.Inf(1)
	for a := c.First; a < c.End; a++ {
		trip := net.RoundTrip(a)
		if trip < shortest && net.Rules.Drivable([]int{graph.Depot, a, graph.Depot}) {
			best, shortest = a, trip
		}
	}
	return best
}
