// Package exact groups the lower bounds and proofs. Read subsets for small
// instances, and variables, cuts and branch, in that order, for the L-shaped method.
//
//	floor      bounds at once, at any size
//	driver     a Lagrangian bound for routes that fill their vehicles
//	levels     how full a route is, in whole numbers
//	lanes      the driver's inner loops, on vectors
//	subsets    dynamic programming over sets of customers
//	variables  the LP's variables, rows and points
//	cuts       the valid inequalities, a family to a file
//	branch     branch-cut-and-price
//	edges      the L-shaped formulation
//	columns    the set-partitioning formulation
//	relaxation a uniform instance that bounds one with a mixed fleet
//	lp, dense  LP libraries; a small simplex method
package exact
