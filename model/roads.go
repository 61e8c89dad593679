package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"priori/internal/base/message"
)

// noRoad reports whether either matrix lacks the way between two locations, where to may be [Nowhere].
func (in *Instance) noRoad(from, to int) bool {
	missing := func(m Matrix) bool { return m != nil && from != to && to != Nowhere && math.IsNaN(m[from][to]) }
	return missing(in.Distances) || missing(in.Durations)
}

// ends are the locations where a vehicle type's routes start and end.
type ends struct{ from, to int }

func (p *Problem) endsOf(t *VehicleType) ends {
	from := cmp.Or(t.Start, p.Instance.Depot)
	if t.Open {
		return ends{p.locations[from], Nowhere}
	}
	return ends{p.locations[from], p.locations[cmp.Or(t.End, from)]}
}

// reaches reports whether roads lead from a route's start to a location, and on to its end.
func (p *Problem) reaches(e ends, location int) bool {
	return !p.Instance.noRoad(e.from, location) && !p.Instance.noRoad(location, e.to)
}

func (v *Vehicle) reaches(location int) bool { return v.p.reaches(ends{v.From, v.To}, location) }

// roadRepair deals with the gaps in a problem's matrices.
type roadRepair struct {
	*Problem
	given Instance
	types []VehicleType
	ends  []ends // by type
	// depots are the depot, and then every other start and end.
	depots []int
	// reached and kept are by location.
	reached, kept []bool
	faults        Faults
}

// repairRoads sends each missing road by way of the depots, and drops the locations that no vehicle
// can reach. The gaps that remain are on no feasible route. Repairing the result changes nothing.
func (p *Problem) repairRoads() Faults {
	in := p.Instance
	hasGap := func(row []float64) bool { return slices.ContainsFunc(row, math.IsNaN) }
	if !slices.ContainsFunc(in.Distances, hasGap) && !slices.ContainsFunc(in.Durations, hasGap) {
		return nil
	}
	r := newRoadRepair(p)
	r.bridge()
	for l := range in.Locations {
		r.reached = append(r.reached, slices.ContainsFunc(r.ends, func(e ends) bool { return p.reaches(e, l) }))
		r.kept = append(r.kept, r.reached[l] || slices.Contains(r.depots, l))
	}
	r.placeCustomers()
	r.checkOneWayRoutes()
	r.dropLocations()
	p.index()
	return r.faults
}

func newRoadRepair(p *Problem) *roadRepair {
	r := &roadRepair{Problem: p, given: *p.Instance, types: p.Instance.VehicleTypes, depots: []int{p.depot}}
	if len(r.types) == 0 {
		r.types = []VehicleType{{}}
	}
	for i := range r.types {
		e := p.endsOf(&r.types[i])
		r.ends = append(r.ends, e)
		for _, l := range []int{e.from, e.to} {
			if l != Nowhere && !slices.Contains(r.depots, l) {
				r.depots = append(r.depots, l)
			}
		}
	}
	return r
}

// bridge fills the gaps in copies of the matrices. It is Floyd and Warshall's closure, through the depots alone.
func (r *roadRepair) bridge() {
	in := r.Instance
	in.Distances, in.Durations = in.Distances.clone(), in.Durations.clone()
	for _, via := range r.depots {
		for from := range in.Locations {
			if in.noRoad(from, via) {
				continue
			}
			for _, m := range []Matrix{in.Distances, in.Durations} {
				for to := range m {
					if math.IsNaN(m[from][to]) && !in.noRoad(via, to) {
						m[from][to] = min(m[from][via]+m[via][to], maxMagnitude)
					}
				}
			}
		}
	}
}

// clone copies a matrix, with 0 on its diagonal.
func (m Matrix) clone() Matrix {
	out := slices.Clone(m)
	for i, row := range m {
		out[i] = slices.Clone(row)
		out[i][i] = 0
	}
	return out
}

// placeCustomers leaves each customer the locations at which it can be served. One
// who has none keeps them all, to be named as unserved if it may be.
func (r *roadRepair) placeCustomers() {
	in := r.Instance
	in.Customers = slices.Clone(in.Customers)
	var narrowed []string
	for i := range in.Customers {
		c := &in.Customers[i]
		left := slices.DeleteFunc(slices.Clone(c.Locations), func(id string) bool { return !r.reached[r.locations[id]] })
		switch {
		case len(left) > 0:
			c.Locations = r.onOneNetwork(c, left)
			if len(c.Locations) < len(left) {
				narrowed = append(narrowed, c.ID)
			}
		case in.Partial || c.SkipCost != nil:
			for _, id := range c.Locations {
				r.kept[r.locations[id]] = true
			}
		default:
			r.faults.add(fmt.Sprintf("/customers/%d/locations", i), "customer_unreachable", "customer {customer:q} cannot be reached: {cause}", c.ID, r.cutOff(c.Locations))
		}
	}
	if len(narrowed) > 0 {
		r.warn("locations_narrowed", "different vehicle types reach the locations of {customers:some}: only those that the most types reach are used", narrowed)
	}
}

// onOneNetwork returns those of a customer's locations that the same vehicle types reach, as
// many types as can be. So whether a vehicle may serve a customer does not depend on where.
func (r *roadRepair) onOneNetwork(c *Customer, locations []string) []string {
	typesAt := func(id string) (able []int) {
		for i, e := range r.ends {
			lacks := func(skill string) bool { return !slices.Contains(r.types[i].Skills, skill) }
			if r.reaches(e, r.locations[id]) && !slices.ContainsFunc(c.Skills, lacks) {
				able = append(able, i)
			}
		}
		return able
	}
	most := typesAt(slices.MaxFunc(locations, func(a, b string) int { return len(typesAt(a)) - len(typesAt(b)) }))
	return slices.DeleteFunc(slices.Clone(locations), func(id string) bool { return !slices.Equal(typesAt(id), most) })
}

func (r *roadRepair) cutOff(locations []string) message.Message {
	if len(r.Instance.VehicleTypes) == 0 {
		return message.New("no_road_to_depot", "no road joins the depot and {locations:some} both ways", locations)
	}
	return message.New("no_road_from_any_start", "no road leads from a vehicle's start to {locations:some} and on to its end", locations)
}

// checkOneWayRoutes refuses a gap between two stops that one vehicle reaches. Only a vehicle
// with no way back to its start can meet one, and skipping stops can call for any leg.
func (r *roadRepair) checkOneWayRoutes() {
	in, used := r.Instance, make([]bool, len(r.kept))
	for _, c := range in.Customers {
		for _, id := range c.Locations {
			used[r.locations[id]] = true
		}
	}
	for i, e := range r.ends {
		if slices.Index(r.ends, e) < i || e.to != Nowhere && !in.noRoad(e.to, e.from) {
			continue
		}
		var stops []int
		for l := range used {
			if used[l] && r.reaches(e, l) {
				stops = append(stops, l)
			}
		}
		if gaps, first := r.countLegs(stops, in.noRoad); gaps > 0 {
			r.faults.add(fmt.Sprintf("/vehicle_types/%d", i),
				"leg_without_road", "vehicle type {vehicle_type:q} reaches both ends of the leg {leg}, which has no road, not even by way of a depot; give it a length, however great", r.types[i].ID, first)
		}
	}
}

// countLegs counts the legs among some locations that pass a test, and describes the first.
func (r *roadRepair) countLegs(among []int, test func(from, to int) bool) (count int, first message.Shown) {
	for _, from := range among {
		for _, to := range among {
			if !test(from, to) {
				continue
			}
			count++
			if count == 1 {
				ids := []string{r.given.Locations[from].ID, r.given.Locations[to].ID}
				first = message.As(ids, fmt.Sprintf("from %q to %q", ids[0], ids[1]))
			}
		}
	}
	return count, first
}

func (r *roadRepair) dropLocations() {
	in := r.Instance
	var kept []int
	var dropped []string
	for i, l := range in.Locations {
		if r.kept[i] {
			kept = append(kept, i)
		} else {
			dropped = append(dropped, l.ID)
		}
	}
	if len(dropped) > 0 {
		r.warn("locations_dropped", "{cause}: dropped from the locations", r.cutOff(dropped))
	}
	r.warnOfDetours(kept)
	in.Locations = keepOnly(slices.Clone(in.Locations), kept)
	in.Distances, in.Durations = in.Distances.keepOnly(kept), in.Durations.keepOnly(kept)
}

// keepOnly moves the items at some rising indices to the front, and returns them.
func keepOnly[T any](items []T, kept []int) []T {
	for i, at := range kept {
		items[i] = items[at]
	}
	clear(items[len(kept):])
	return items[:len(kept)]
}

func (m Matrix) keepOnly(kept []int) Matrix {
	if m == nil {
		return nil
	}
	m = keepOnly(m, kept)
	for i, row := range m {
		m[i] = keepOnly(row, kept)
	}
	return m
}

func (r *roadRepair) warnOfDetours(kept []int) {
	via := message.As(nil, "the depot")
	if len(r.depots) > 1 {
		via.Text = "a depot"
	}
	gaps, first := r.countLegs(kept, func(from, to int) bool { return r.given.noRoad(from, to) && !r.Instance.noRoad(from, to) })
	if gaps == 1 {
		r.warn("leg_by_way_of_depot", "there is no road {leg}: that leg goes by way of {via}", first, via)
	} else if gaps > 1 {
		r.warn("legs_by_way_of_depot", "there is no road {leg}, nor for {more} more legs: they go by way of {via}", first, gaps-1, via)
	}
}

// roads is a matrix that measures every leg, so that any plan has a price and a reload has a way back.
type roads struct {
	Matrix
	longest func() float64
}

func newRoads(m Matrix) roads {
	return roads{m, sync.OnceValue(func() (longest float64) {
		for _, row := range m {
			for _, length := range row {
				if length > longest {
					longest = length
				}
			}
		}
		return longest
	})}
}

// leg takes a missing road to be as long as the opposite one, or else as twice the longest.
func (r *roads) leg(from, to int) float64 {
	if length := r.Matrix[from][to]; !math.IsNaN(length) {
		return length
	}
	if opposite := r.Matrix[to][from]; !math.IsNaN(opposite) {
		return opposite
	}
	return min(2*r.longest(), maxMagnitude)
}
