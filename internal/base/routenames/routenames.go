// Package routenames gives a plan's routes the names of the earlier plan's routes that they continue.
// So a driver keeps their route's name through an edit or a re-plan.
package routenames

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
)

// None stands for no route.
const None = -1

// Route is a route of the new plan.
type Route struct {
	// Name may be empty.
	Name string
	// Shared says how much it has in common with earlier routes, by their indices. It may count customers, or weigh them.
	Shared map[int]int
}

// Match returns, for each route, the index of the earlier route that it continues, or [None]. No earlier route is continued twice.
// A route with a name continues only the route of that name. The others are matched greedily, those that share most first.
//
// earlier has the earlier routes' names, which all differ and are not empty. allowed, if it is set, can refuse a pair.
func Match(routes []Route, earlier []string, allowed func(route, earlier int) bool) []int {
	matches, taken := slices.Repeat([]int{None}, len(routes)), make([]bool, len(earlier))
	type pair struct{ route, earlier int }
	try := func(p pair) {
		if p.earlier != None && matches[p.route] == None && !taken[p.earlier] && (allowed == nil || allowed(p.route, p.earlier)) {
			matches[p.route], taken[p.earlier] = p.earlier, true
		}
	}
	indexOf, shared := indices(earlier), map[pair]int{}
	for r, route := range routes {
		if e, known := indexOf[route.Name]; known {
			try(pair{r, e})
		}
		if route.Name == "" {
			for e, amount := range route.Shared {
				shared[pair{r, e}] = amount
			}
		}
	}
	mostFirst := func(a, b pair) int { return cmp.Or(shared[b]-shared[a], a.route-b.route, a.earlier-b.earlier) }
	for _, p := range slices.SortedFunc(maps.Keys(shared), mostFirst) {
		try(p)
	}
	return matches
}

func indices(names []string) map[string]int {
	indexOf := make(map[string]int, len(names))
	for i, name := range names {
		indexOf[name] = i
	}
	return indexOf
}

// Inherit returns a different name for each route, given its own name and its match. A matched route has the earlier route's name.
// Any other keeps its own, unless that is empty or taken: it then gets the lowest number that neither plan uses.
func Inherit(own, earlier []string, matches []int) []string {
	names, indexOf := make([]string, len(own)), indices(earlier)
	for r, match := range matches {
		if match != None {
			names[r] = earlier[match]
		} else if _, used := indexOf[own[r]]; !used {
			names[r] = own[r]
		}
	}
	fill(names, earlier, func(int) int { return 1 })
	return names
}

// Number gives a number to each route whose name is empty or repeats an earlier one: its place from 1, or the next that is free.
func Number(names []string) {
	fill(names, nil, func(route int) int { return route + 1 })
}

// fill replaces empty and repeated names with rising numbers that are not in use or reserved, each at least the lowest for its route.
func fill(names, reserved []string, lowest func(route int) int) {
	taken := map[string]bool{"": true}
	for r, name := range names {
		if taken[name] {
			names[r] = ""
		}
		taken[name] = true
	}
	for _, name := range reserved {
		taken[name] = true
	}
	number := 1
	for r := range names {
		for number = max(number, lowest(r)); names[r] == ""; number++ {
			if name := strconv.Itoa(number); !taken[name] && !taken["Route "+name] { // Sheets put "Route" before a number.
				names[r] = name
			}
		}
	}
}
