// Package lagrange bounds the cost of routes that fill their vehicles, with no LP library.
//
// A driver phones customers one at a time, and drives to each that is present. A call
// uses up the customer's room, present or not, and the driver may choose the next one from
// where the van stands. A fixed route is one such driver, and the best driver is found by
// a table over (level of load, node). All else that a plan keeps is a linear row on the
// drivers' flows, and is moved into the objective with a multiplier:
//
//	cover   each customer is called once
//	order   at each level, the planned arcs into a node equal its calls
//	mirror  a second driver, who goes backwards, has the same legs, arcs and calls
//	days    the drivers of all types of day have the same arcs and calls
//	cuts    those of package cuts that the mean flows break
//
// Any multipliers give a valid bound. They climb a smoothed version of it, in which each
// node has a short list of calls. Now and then an exact pass over all calls gives the
// bound itself, and renews the lists.
//
// Read table.go, ties.go and exact.go, in that order.
package lagrange
