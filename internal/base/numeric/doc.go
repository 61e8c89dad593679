// Package numeric groups arithmetic that knows nothing of instances. The model
// and the solver share it, and so agree on which plans are feasible.
//
//	tolerance  by how much a sum may pass its limit
//	overload   the chance that a day's load is over a capacity
//	presence   the days on which some customers order, listed or drawn
//	shortest   shortest paths from and to the depot
package numeric
