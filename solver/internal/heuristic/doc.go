// Package heuristic groups the search for good plans. Nothing here proves a bound.
// Read route first, since the others use its prices.
//
//	route      one changing route, and what each move on it costs
//	construct  first plans: savings, cheapest insertion and sweep
//	tour       Lin and Kernighan's search, for one long route with everyone present
//	coarse     the smaller network of a multilevel search, in which two neighbours are one customer
//	search     ruin and recreate under simulated annealing, in a population or by decomposition
package heuristic
