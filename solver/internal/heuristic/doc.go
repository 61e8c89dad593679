// Package heuristic groups the search for good plans. Nothing here proves
// anything. Read route first: the others rest on its prices.
//
//	route      one changing route, and what each move on it costs
//	construct  a plan in one pass
//	tour       chains of reversals, for one long route with everyone present
//	coarse     a smaller network, in which neighbours stand as one customer
//	search     ruin and recreate under annealing, with a population
package heuristic
