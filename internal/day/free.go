package day

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"priori/internal/base/routenames"
	"priori/model"
)

// A free day's search takes freeSteps for each stop, unless freeTime is over first.
const freeSteps, freeTime = 250, 5 * time.Second

// planAfresh is the repair [Free]. It starts from the routes of a minimal repair, so it serves more orders, or costs no more.
func (d *Day) planAfresh(ctx context.Context, fleet fleet, options Options) error {
	minimal, spares := slices.Clone(d.Vans), make([]int, len(fleet.idle))
	for kind, idle := range fleet.idle {
		spares[kind] = max(0, min(idle, fleet.spares, len(d.Stops)))
	}
	first := allowed{d.stopsToSearch(), true, spares, max(0, fleet.spares), cmp.Or(options.TimeLimit, freeTime), options.Iterations}
	second, deadline := first, time.Now().Add(first.time)
	second.stops, second.partial, second.spares = d.servedStops(), false, d.countSpares(minimal)

	// The solver cannot be told two things: to leave out other stops before a pinned one, and a limit on the
	// spares of several types together. If it gets either wrong, a second search starts again with less freedom.
	pins := slices.DeleteFunc(slices.Clone(second.stops), func(s int) bool { return !d.pinned(s) })
	if len(pins) > 0 && len(d.LostStops()) > 0 || sum(spares) > first.allSpares {
		first.time /= 2
	}
	err := d.search(ctx, first)
	dropsPin := slices.ContainsFunc(pins, func(s int) bool { return d.Stops[s].Van == NoVan })
	if err != nil || !dropsPin && sum(d.countSpares(d.Vans)) <= first.allSpares {
		return err
	}
	d.addBusiestSpares(second.spares, first.allSpares)
	d.Vans, second.time = minimal, max(time.Millisecond, time.Until(deadline))
	d.locateStops()
	return d.search(ctx, second)
}

// countSpares counts the spares among some vans, by vehicle type.
func (d *Day) countSpares(vans []Van) []int {
	counts := make([]int, len(d.Problem.Vehicles()))
	for _, van := range vans {
		if van.Spare {
			counts[slices.Index(d.Problem.Vehicles(), van.Vehicle)]++
		}
	}
	return counts
}

// addBusiestSpares raises some counts of spares towards the day's own, up to a limit on their sum. Those with the most stops come first.
func (d *Day) addBusiestSpares(counts []int, limit int) {
	busiest := slices.SortedStableFunc(slices.Values(d.Vans), func(a, b Van) int { return len(b.Visits) - len(a.Visits) })
	for i := 0; i < len(busiest) && sum(counts) < limit; i++ {
		for kind, count := range d.countSpares(busiest[:i+1]) {
			counts[kind] = max(counts[kind], count)
		}
	}
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

// stopsToSearch returns all but the pinned stops for which their van has no place.
func (d *Day) stopsToSearch() []int {
	return d.stopsWhere(func(s int) bool { return d.Stops[s].Van != NoVan || !d.pinned(s) })
}

func (d *Day) servedStops() []int {
	return d.stopsWhere(func(s int) bool { return d.Stops[s].Van != NoVan })
}

// pinned reports whether a stop must stay on its regular van. A pin means nothing if the plan gives it none.
func (d *Day) pinned(stop int) bool {
	return d.Problem.Instance.Customers[stop].Pinned && d.Stops[stop].RegularVan != NoVan
}

// handOut gives the vans new routes. Each goes to the driver whose regular stops it has most of, among those who have its type of vehicle.
func (d *Day) handOut(tours []*model.Tour) {
	d.clearRoutes()
	routes, names := make([]routenames.Route, len(tours)), make([]string, len(d.Vans))
	for van := range names {
		names[van] = strconv.Itoa(van)
	}
	for i, tour := range tours {
		routes[i].Shared = map[int]int{}
		for _, visit := range tour.Visits {
			if van := d.Stops[visit.Customer].RegularVan; d.pinned(visit.Customer) {
				routes[i].Shared[van] += len(d.Stops) // A pin outweighs all other stops together.
			} else if van != NoVan {
				routes[i].Shared[van]++
			}
		}
	}
	vans := routenames.Match(routes, names, func(route, van int) bool { return d.Vans[van].Vehicle == tours[route].Vehicle && !d.Vans[van].Out })
	for i, van := range vans {
		if van != routenames.None {
			d.Vans[van].Visits = tours[i].Visits
		}
	}
	for i, van := range vans {
		if van == routenames.None {
			d.idleVan(tours[i].Vehicle).Visits = tours[i].Visits
		}
	}
	d.locateStops()
}
