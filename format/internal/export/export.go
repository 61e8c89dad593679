// Package export writes a priced plan for people and their programs: as a sheet or a workbook, as GeoJSON and as a drawing.
package export

import (
	"slices"

	"priori/internal/base/table"
	"priori/model"
)

// served is a stop with the instance's own records for it.
type served struct {
	model.Stop
	customer    *model.Customer
	location    *model.Location
	index       int     // of the location
	probability float64 // over all days
}

func stopsOf(problem *model.Problem, route model.Route) []served {
	stops := make([]served, len(route.Stops))
	for i, stop := range route.Stops {
		c, _ := problem.Customer(stop.Customer)
		l, _ := problem.Location(stop.Location)
		stops[i] = served{stop, &problem.Instance.Customers[c], &problem.Instance.Locations[l], l, problem.MeanProbability(c)}
	}
	return stops
}

// unserved returns a customer who is left out as if it were a stop, at its first location.
func unserved(problem *model.Problem, left model.Unserved) served {
	c, _ := problem.Customer(left.Customer)
	stop := model.Stop{Customer: left.Customer, Location: problem.Instance.Customers[c].Locations[0]}
	return stopsOf(problem, model.Route{Stops: []model.Stop{stop}})[0]
}

func vehicleOf(problem *model.Problem, route *model.Route) *model.Vehicle {
	index, _ := problem.Vehicle(route.VehicleType)
	return problem.Vehicles()[index]
}

// pathOf returns the locations that a route passes, from its start to its end, if it has one.
func pathOf(problem *model.Problem, route *model.Route) []int {
	v := vehicleOf(problem, route)
	path := []int{v.From}
	for _, s := range stopsOf(problem, *route) {
		path = append(path, s.index)
	}
	if v.To != model.Nowhere {
		path = append(path, v.To)
	}
	return path
}

// terminals returns the locations where vehicles start or end.
func terminals(problem *model.Problem) []int {
	var all []int
	for _, v := range problem.Vehicles() {
		for _, l := range []int{v.From, v.To} {
			if l != model.Nowhere && !slices.Contains(all, l) {
				all = append(all, l)
			}
		}
	}
	return all
}

func onMap(problem *model.Problem) bool {
	return slices.ContainsFunc(problem.Instance.Locations, func(l model.Location) bool { return l.Lat != nil })
}

func timeCell(seconds float64, geographic bool) string {
	return table.Text(timeOf(seconds, geographic))
}
