// Package tolerance says by how much a sum may pass its limit and still count as
// within it, so that demands of 0.1 and 0.2 fit a capacity of 0.3. The model
// and the solver share it, and so agree on which plans are feasible.
package tolerance

import "math"

// Limit returns the most that fits a limit on load, distance, duration or risk.
// A limit of zero is no limit.
func Limit(limit float64) float64 {
	if limit == 0 {
		return math.Inf(1)
	}
	return limit * (1 + 5e-10)
}

// Instant is the least time by which a route must leave after a break's window has
// opened, or be back before it closes, not to be out during all of it.
const Instant = 1e-3

// Deadline returns the last moment that is on time. The margin is mostly
// absolute, because a clock may count from 1970.
func Deadline(latest float64) float64 {
	return latest + 1e-7 + 1e-14*math.Abs(latest)
}
