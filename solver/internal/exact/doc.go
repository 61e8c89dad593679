// Package exact groups the lower bounds and the proofs of optimality; docs/exact.md
// explains the methods. For small instances, read subsets. For the integer L-shaped
// method, read variables, cuts, edges and branch, in that order.
//
//	quickbound  combinatorial bounds that are quick at any size
//	subsets     dynamic programming over sets of customers
//	lagrange    a Lagrangian bound, for routes that fill their vehicles
//	levels      loads as whole numbers, for the dynamic programme of lagrange
//	simd        the inner loops of lagrange, on vectors
//	variables   the LP's variables, rows and points
//	cuts        the valid inequalities and their separation, a family to a file
//	edges       the edge formulation of the L-shaped method
//	columns     the set-partitioning formulation, and its column generation
//	branch      branch-cut-and-price on either formulation
//	relaxation  a uniform instance whose optimum bounds that of a mixed fleet
//	lp          the LP libraries, and a first-order method
//	simplex     a small dense simplex method that needs no library
package exact
