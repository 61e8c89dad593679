// Package subsets solves small instances exactly, by dynamic programming over the subsets of the customers. It
// needs no LP library.
//
// A table (table.go) gives a lower bound on the cost of each subset as one route. A branch and bound then
// partitions the customers, using those bounds (partition.go, or fleet.go for a mixed fleet). Only for the subsets
// that could be in a better plan is the best order found, by a labelling algorithm (order.go).
package subsets

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// set is a subset of the customers, with a bit for each.
type set uint32

func (s set) has(customer int) bool { return s>>customer&1 != 0 }
func (s set) first() int            { return bits.TrailingZeros32(uint32(s)) }
func (s set) without(c int) set     { return s &^ (1 << c) }

func (s set) members() []int {
	var customers []int
	for ; s != 0; s &= s - 1 {
		customers = append(customers, s.first())
	}
	return customers
}

// maxCustomers limits the size of an array over all subsets.
const maxCustomers = 25

// ErrMemory means that the search would need more memory than it was given.
var ErrMemory = errors.New("subsets: out of memory")

// Effort estimates the time and memory that [Solve] takes. Both are infinite if the instance is too large.
func Effort(net *network.Network) (seconds, bytes float64) {
	if net.Uniform() {
		return tableEffort(&net.VehicleType)
	}
	seconds, bytes = fleetEffort(net)
	for _, t := range net.Fleet {
		tableSeconds, tableBytes := tableEffort(t)
		seconds, bytes = seconds+tableSeconds, bytes+tableBytes
	}
	return seconds, bytes
}

// stepsPerSecond is the speed of the inner loops.
const stepsPerSecond = 8e8

func tableEffort(net *network.VehicleType) (seconds, bytes float64) {
	n := len(net.Customers)
	if n > maxCustomers {
		return math.Inf(1), math.Inf(1)
	}
	// Count the subsets that fit a vehicle, with sizes rounded down to a grid.
	const cells = 256
	ways := [cells + 1]float64{1}
	for _, exact := range net.Knapsack.Sizes {
		for load, size := cells, int(cells*exact/net.Knapsack.Capacity); load >= size; load-- {
			ways[load] += ways[load-size]
		}
	}
	fitting, all, nodes := 0.0, math.Exp2(float64(n)), float64(len(net.Nodes))
	for _, count := range ways {
		fitting += count
	}
	// Each set takes steps for its row of each table, for pricing and, if the overload risk must be computed, for
	// that.
	types, perSet := float64(len(net.DayTypes)), 300.0
	if net.Rules.Estimated() && !net.Rules.Linear() {
		const perRisk = 20_000
		perSet += perRisk * float64(len(net.Problem.DayTypes()))
	}
	steps := fitting*(types*(nodes*nodes/4+nodes*float64(n)/2)+perSet) + 20*all
	return steps / stepsPerSecond, fitting*(4*nodes*types+40) + 4*all
}

// limits ends the search when its time or memory does.
type limits struct {
	ctx    context.Context
	pause  func()
	memory int64 // left
	calls  int
	err    error
}

// over is a cheap form of check for inner loops: it checks on only one call in 256.
func (l *limits) over() bool {
	l.calls++
	return l.err != nil || l.calls%256 == 0 && l.check()
}

// check pauses, and reports whether the time or the memory has run out.
func (l *limits) check() bool {
	if l.err == nil {
		l.pause()
		if l.err = l.ctx.Err(); l.memory < 0 {
			l.err = ErrMemory
		}
	}
	return l.err != nil
}

// Solve gives the incumbent the best plan and a bound that proves it, or a bound of +Inf if there is no plan.
// After an error the incumbent holds what was reached. It calls pause often, so that other work can use the core.
func Solve(ctx context.Context, net *network.Network, best *incumbent.Incumbent, pause func(), memory int64) error {
	_, bytes := Effort(net)
	if bytes > float64(memory) {
		return ErrMemory
	}
	l := &limits{ctx: ctx, pause: pause, memory: memory - int64(bytes)}
	if !net.Uniform() {
		solveFleet(net, best, l)
		return l.err
	}
	t := newTable(net, l)
	if l.err != nil {
		return l.err
	}
	newPartition(t, best.State().Cost, l).search(best)
	return l.err
}
