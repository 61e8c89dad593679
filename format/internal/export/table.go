package export

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"priori/internal/base/table"
	"priori/internal/base/units"
	"priori/model"
)

// column is one of the table of stops. A cell is as in a [table.Table].
type column struct {
	name string
	cell func(row) any
}

// row is a stop with its route or, if that is nil, a customer who is left out.
type row struct {
	served
	route         *model.Route
	number, order int // of the route, and of the stop on it
	reason        string
}

// stopRows returns the header, a row for each stop, and one for each customer who is left out.
func stopRows(problem *model.Problem, plan *model.Plan, isReserved func(string) bool) [][]any {
	var rows []row
	for r := range plan.Routes {
		for i, s := range stopsOf(problem, plan.Routes[r]) {
			rows = append(rows, row{served: s, route: &plan.Routes[r], number: r + 1, order: i + 1})
		}
	}
	for _, left := range plan.Unserved {
		rows = append(rows, row{served: unserved(problem, left), reason: left.Reason})
	}
	columns := slices.Concat(planColumns(problem, plan), fleetColumns(problem, plan), metadataColumns(rows, isReserved))
	all := make([][]any, 1+len(rows))
	for _, c := range columns {
		all[0] = append(all[0], c.name)
		for i, r := range rows {
			all[1+i] = append(all[1+i], c.cell(r))
		}
	}
	return all
}

// onRoute returns a column that is empty for those who are left out.
func onRoute(name string, cell func(row) any) column {
	return column{name, func(r row) any {
		if r.route == nil {
			return nil
		}
		return cell(r)
	}}
}

// routeName is the user's name for a route, or its number.
func routeName(route *model.Route, number int) string {
	return cmp.Or(route.Name, strconv.Itoa(number))
}

// planColumns are those that any instance can have. Programs read them by position, so all others come after them.
func planColumns(problem *model.Problem, plan *model.Plan) []column {
	geographic := onMap(problem)
	columns := []column{
		onRoute("route", func(r row) any { return routeCell(r.route, r.number) }),
		onRoute("stop", func(r row) any { return float64(r.order) }),
		{"customer", func(r row) any { return r.Customer }},
		{"location", func(r row) any { return r.Location }},
		{"x", func(r row) any { return table.Optional(r.location.X) }},
		{"y", func(r row) any { return table.Optional(r.location.Y) }},
		{"probability", func(r row) any { return r.probability }},
		{"demand", func(r row) any { return r.customer.Demand }},
	}
	if geographic {
		columns[4] = column{"lat", func(r row) any { return table.Optional(r.location.Lat) }}
		columns[5] = column{"lon", func(r row) any { return table.Optional(r.location.Lon) }}
	}
	if len(plan.Routes) == 0 || plan.Routes[0].Duration == nil {
		return columns
	}
	columns = append(columns,
		onRoute("arrival", func(r row) any { return timeOf(*r.Arrival, geographic) }),
		onRoute("wait", func(r row) any { return timeOf(r.Wait, geographic) }))
	if first := plan.Routes[0].Stops; len(first) == 0 || first[0].UsualArrival == nil || !daysVary(problem.Instance) {
		return columns
	}
	return append(columns,
		onRoute("usual_from", func(r row) any { return timeOf(r.UsualArrival[0], geographic) }),
		onRoute("usual_until", func(r row) any { return timeOf(r.UsualArrival[1], geographic) }))
}

func routeCell(route *model.Route, number int) any {
	if route.Name == "" {
		return float64(number)
	}
	return route.Name
}

func daysVary(in *model.Instance) bool {
	return in.DayTypes != nil || in.DaySpread+in.Fleet.LateRisk > 0 || slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.DemandSpread > 0 })
}

// fleetColumns are those that vehicle types, further loads and customers who are left out call for.
func fleetColumns(problem *model.Problem, plan *model.Plan) []column {
	var columns []column
	in := problem.Instance
	if in.VehicleTypes != nil {
		columns = append(columns,
			onRoute("vehicle_type", func(r row) any { return r.route.VehicleType }),
			onRoute("route_start", func(r row) any { return vehicleOf(problem, r.route).Start }),
			onRoute("route_end", func(r row) any { return vehicleOf(problem, r.route).End }),
			onRoute("route_cost", func(r row) any { return table.Rounded(r.route.ExpectedCost) }))
	}
	if slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Pickup > 0 }) {
		columns = append(columns, column{"pickup", func(r row) any { return r.customer.Pickup }})
	}
	kinds := map[string]bool{}
	for _, c := range in.Customers {
		for kind := range c.Loads {
			kinds[kind] = true
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(kinds))[:min(len(kinds), mostColumns)] {
		columns = append(columns, column{"loads." + kind, func(r row) any { return r.customer.Loads[kind] }})
	}
	if plan.Unserved != nil {
		columns = append(columns, column{"unserved", func(r row) any { return r.reason }})
	}
	return columns
}

// routeRows returns the header and a row for each route.
func routeRows(problem *model.Problem, plan *model.Plan) [][]any {
	geographic, distance, unit := onMap(problem), "expected_distance", 1.0
	if geographic {
		distance, unit = "expected_distance (km)", 1000
	}
	all := [][]any{{"route", "vehicle_type", "start", "end", "stops", "load", distance, "expected_cost", "departure", "duration", "break", "overload_risk", "late_risk"}}
	for r, route := range plan.Routes {
		v := vehicleOf(problem, &route)
		cells := []any{routeCell(&route, r+1), route.VehicleType, v.Start, v.End, float64(len(route.Stops)), route.Load, table.Rounded(route.ExpectedDistance / unit), table.Rounded(route.ExpectedCost)}
		for _, seconds := range []*float64{route.Departure, route.Duration, route.Break} {
			if cells = append(cells, nil); seconds != nil {
				cells[len(cells)-1] = timeOf(*seconds, geographic)
			}
		}
		all = append(all, append(cells, table.Optional(route.OverloadRisk), table.Optional(route.LateRisk)))
	}
	return all
}

// timeOf returns seconds as a clock time on a real map, where they are within
// two days of zero. Elsewhere a second may be any unit, and stays a number.
func timeOf(seconds float64, geographic bool) any {
	if (units.Scale{OnMap: geographic}).OnClock(seconds) {
		return table.Time(seconds)
	}
	return table.Rounded(seconds)
}
