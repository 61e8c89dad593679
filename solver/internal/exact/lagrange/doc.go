// Package lagrange computes a lower bound by Lagrangian relaxation. It needs no LP library, and is strongest where
// routes fill their vehicles. docs/exact.md explains why the bound is valid.
//
// The subproblem replaces a fixed route by an adaptive policy. The policy probes one customer at a time: it learns
// whether the customer is present, and drives there if so. It may choose whom to probe next from where the vehicle
// stands. A probe uses up the customer's size in the vehicle, whether the customer is present or not. As in a
// q-route, the policy does not remember whom it has probed, so the best one is found by dynamic programming over
// (load level, node). A fixed route is one such policy.
//
// A policy's flows are the expected numbers of its probes, driven legs and planned arcs. Everything else that a
// plan must satisfy is a linear row on those flows, and is moved into the objective with a multiplier:
//
//	cover     each customer is probed once
//	order     at each level, the planned arcs into a node equal its probes
//	reversal  the route solved backwards has the same legs, arcs and probes
//	days      all types of day have the same arcs and probes
//	cuts      those inequalities of package cuts that the mean flows violate
//
// Any multipliers give a valid bound, if those of the cuts are not negative. Good ones are found by gradient
// ascent on a smoothed bound, in which each minimum is a soft minimum over a short list of candidate probes. From
// time to time an exact pass over all probes gives the bound itself, and updates the candidate lists.
//
// Read table.go, coupling.go and exact.go, in that order.
package lagrange
