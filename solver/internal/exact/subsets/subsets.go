// Package subsets solves small instances exactly, with no LP, by working over
// every subset of the customers.
//
// A table bounds the cost of each subset as one route. A partition of the
// customers is then searched on those bounds, and only the subsets that could
// be in a better plan have their best order found, by labels.
package subsets

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// set is a subset of the customers.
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

// maxCustomers keeps an array over all subsets within reason.
const maxCustomers = 25

// ErrMemory means that the search would need more memory than it was given.
var ErrMemory = errors.New("subsets: out of memory")

// Effort estimates the seconds and bytes. Both are infinite if the instance is too large.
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
	// A set takes steps for its row of each table, for its prices and, if its risk is to be worked out, for that.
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

// over is check for inner loops: it looks only now and then.
func (l *limits) over() bool {
	l.calls++
	return l.err != nil || l.calls%256 == 0 && l.check()
}

func (l *limits) check() bool {
	if l.err == nil {
		l.pause()
		if l.err = l.ctx.Err(); l.memory < 0 {
			l.err = ErrMemory
		}
	}
	return l.err != nil
}

// Solve puts the best plan and a bound that proves it in the incumbent, or a bound
// of +Inf if there is no plan. After an error the incumbent holds what was reached.
// It calls pause often, to let others have the core.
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
