package plans

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"priori/internal/text/fault"
	"priori/model"
)

// named returns the routes, each with a name of its own. A route with none takes that of the
// earlier route with which it shares the most customers, or else the lowest number that neither plan uses.
func named(given, earlier []model.Route) ([]model.Route, error) {
	routes, taken := slices.Clone(given), map[string]bool{}
	for r, route := range routes {
		if route.Name != "" && taken[route.Name] {
			return nil, fault.Pointer(fmt.Sprintf("/plan/routes/%d/name", r), "duplicate_route_name", "two routes are called {route:.80q}; give each a name of its own", route.Name)
		}
		taken[route.Name] = true
	}
	for _, o := range overlaps(routes, earlier) {
		if name := earlier[o.earlier].Name; routes[o.route].Name == "" && !taken[name] {
			routes[o.route].Name, taken[name] = name, true
		}
	}
	for _, route := range earlier {
		taken[route.Name] = true
	}
	number := 0
	for r := range routes {
		for routes[r].Name == "" && len(routes[r].Stops) > 0 {
			number++
			if name := strconv.Itoa(number); !taken[name] {
				routes[r].Name = name
			}
		}
	}
	return routes, nil
}

// overlap counts the customers that a route shares with an earlier one.
type overlap struct{ route, earlier, customers int }

// overlaps returns those that are not empty, the largest first.
func overlaps(routes, earlier []model.Route) []overlap {
	earlierOf := map[string]int{}
	for e, route := range earlier {
		for _, stop := range route.Stops {
			earlierOf[stop.Customer] = e
		}
	}
	var all []overlap
	for r, route := range routes {
		shared := map[int]int{}
		for _, stop := range route.Stops {
			if e, known := earlierOf[stop.Customer]; known {
				shared[e]++
			}
		}
		for e, customers := range shared {
			all = append(all, overlap{r, e, customers})
		}
	}
	slices.SortFunc(all, func(a, b overlap) int {
		return cmp.Or(b.customers-a.customers, a.route-b.route, a.earlier-b.earlier)
	})
	return all
}
