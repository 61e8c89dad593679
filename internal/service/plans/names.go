package plans

import (
	"fmt"
	"slices"

	"priori/internal/base/routenames"
	"priori/internal/text/fault"
	"priori/model"
)

// nameRoutes returns the routes, each with a name of its own unless it is empty. A route with none takes that of the
// earlier route with which it shares the most customers, or else the lowest number that neither plan uses.
func nameRoutes(given, earlier []model.Route) ([]model.Route, error) {
	earlierNames, earlierOf := make([]string, len(earlier)), map[string]int{}
	for e, route := range earlier {
		earlierNames[e] = route.Name
		for _, stop := range route.Stops {
			earlierOf[stop.Customer] = e
		}
	}
	// These three have an entry for each route that has a name or a stop.
	var indices []int
	var own []string
	var toMatch []routenames.Route
	taken := map[string]bool{}
	for r, route := range given {
		if route.Name != "" && taken[route.Name] {
			return nil, fault.Pointer(fmt.Sprintf("/plan/routes/%d/name", r), "duplicate_route_name", "two routes are called {route:.80q}; give each a name of its own", route.Name)
		}
		taken[route.Name] = true
		if route.Name != "" || len(route.Stops) > 0 {
			indices, own = append(indices, r), append(own, route.Name)
			toMatch = append(toMatch, routenames.Route{Name: route.Name, Shared: sharedCustomers(route, earlierOf)})
		}
	}
	routes := slices.Clone(given)
	for i, name := range routenames.Inherit(own, earlierNames, routenames.Match(toMatch, earlierNames, nil)) {
		routes[indices[i]].Name = name
	}
	return routes, nil
}

// sharedCustomers counts a route's customers by the earlier route that had them.
func sharedCustomers(route model.Route, earlierOf map[string]int) map[int]int {
	shared := map[int]int{}
	for _, stop := range route.Stops {
		if e, known := earlierOf[stop.Customer]; known {
			shared[e]++
		}
	}
	return shared
}
