// Package construct builds a first plan. A construction that runs out of vehicles or time leaves customers out, and the
// search's repair inserts them. Constructions use only the vehicle type with the largest capacity, and the repair gives
// each route a type of its own.
package construct

import (
	"context"
	"slices"

	"priori/solver/internal/heuristic/route"
	"priori/solver/internal/network"
)

// MinMin always carries out the cheapest insertion of any open customer.
func MinMin(ctx context.Context, net *network.Network) network.Plan {
	return insertion(ctx, net, func(a, b float64) bool { return a < b })
}

// MaxMin always inserts the open customer whose cheapest insertion costs most.
func MaxMin(ctx context.Context, net *network.Network) network.Plan {
	return insertion(ctx, net, func(a, b float64) bool { return a > b })
}

type inserter struct {
	net    *network.Network
	prefer func(a, b float64) bool
	pricer route.Pricer
	open   []int
}

func insertion(ctx context.Context, net *network.Network, prefer func(a, b float64) bool) network.Plan {
	b := &inserter{net: net, prefer: prefer, pricer: route.Pricer{Strict: true}}
	for c := range net.Customers {
		b.open = append(b.open, c)
	}
	// With use_all and no capacity every vehicle first gets one customer.
	// Otherwise one vehicle is filled before the next is opened.
	oneEachFirst := net.UseAll && net.Problem.Instance.Fleet.Capacity == 0
	var routes []*route.Route
	for len(routes) < net.Vehicles && len(b.open) > 0 {
		r := route.New(&net.VehicleType, nil)
		keepOpen := 0
		if oneEachFirst {
			keepOpen = len(b.open) - 1
		} else if net.UseAll {
			keepOpen = net.Vehicles - len(routes) - 1
		}
		b.fill(ctx, []*route.Route{r}, keepOpen)
		if r.Len() == 0 {
			break
		}
		routes = append(routes, r)
	}
	if oneEachFirst {
		b.fill(ctx, routes, 0)
	}
	plan := make([][]int, len(routes))
	for i, r := range routes {
		plan[i] = r.AppendNodes(nil)
	}
	return net.PlanOf(plan...)
}

// fill inserts open customers into the routes until none fits or only keepOpen are left.
func (b *inserter) fill(ctx context.Context, routes []*route.Route, keepOpen int) {
	cheapest := make([]route.Insertion, len(b.open))
	var changed *route.Route
	for len(b.open) > keepOpen && ctx.Err() == nil {
		pick := -1
		for i, c := range b.open {
			cheapest[i] = b.reprice(c, cheapest[i], routes, changed)
			if cheapest[i].Route != nil && (pick < 0 || b.prefer(cheapest[i].Cost, cheapest[pick].Cost)) {
				pick = i
			}
		}
		if pick < 0 {
			return
		}
		changed = cheapest[pick].Route
		changed.Insert(cheapest[pick].Node, cheapest[pick].Gap)
		changed.Settle()
		b.open, cheapest = slices.Delete(b.open, pick, pick+1), slices.Delete(cheapest, pick, pick+1)
	}
}

// reprice returns a customer's cheapest insertion, given what it was before one route changed.
func (b *inserter) reprice(customer int, was route.Insertion, routes []*route.Route, changed *route.Route) route.Insertion {
	b.pricer.Reset(customer)
	if changed != nil {
		if was.Route != changed {
			b.pricer.Best = was
		}
		b.pricer.Try(changed)
		if b.pricer.Best.Cost <= was.Cost {
			return b.pricer.Best
		}
	}
	for _, r := range routes {
		if r != changed {
			b.pricer.Try(r)
		}
	}
	return b.pricer.Best
}
