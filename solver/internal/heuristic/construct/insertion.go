// Package construct builds a plan in one pass. A construction that runs out of
// vehicles or time leaves customers out, and the search repairs the plan. It builds
// for the roomiest vehicle type, and the repair also gives each route its own.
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

// MaxMin always inserts the open customer whose cheapest insertion is dearest.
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
	seedFirst := net.UseAll && net.Problem.Instance.Fleet.Capacity == 0
	var routes []*route.Route
	for len(routes) < net.Vehicles && len(b.open) > 0 {
		r := route.New(&net.VehicleType, nil)
		reserve := 0
		if seedFirst {
			reserve = len(b.open) - 1
		} else if net.UseAll {
			reserve = net.Vehicles - len(routes) - 1
		}
		b.fill(ctx, []*route.Route{r}, reserve)
		if r.Len() == 0 {
			break
		}
		routes = append(routes, r)
	}
	if seedFirst {
		b.fill(ctx, routes, 0)
	}
	plan := make([][]int, len(routes))
	for i, r := range routes {
		plan[i] = r.AppendNodes(nil)
	}
	return net.PlanOf(plan...)
}

// fill inserts open customers into the routes until none fits or only reserve are left.
func (b *inserter) fill(ctx context.Context, routes []*route.Route, reserve int) {
	cheapest := make([]route.Insertion, len(b.open))
	var changed *route.Route
	for len(b.open) > reserve && ctx.Err() == nil {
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
